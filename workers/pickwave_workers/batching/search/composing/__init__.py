"""Composing a plan: column generation by local search, then a beam search."""
