"""Compiled inner loops. Every Numba function lives here, so one hash dates their cache."""
