"""Choosing bins inside the search, on top of any provider of route lengths."""
