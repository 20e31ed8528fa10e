"""Simulated annealing: moving orders between trolleys.

Read `anneal.py` first: it is the loop, and names the module that does each of its steps.
"""
