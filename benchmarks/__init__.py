"""Measurements against published results. Run one with `python -m benchmarks.NAME`."""
