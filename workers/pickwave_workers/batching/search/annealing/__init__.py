"""Simulated annealing: moving orders between trolleys."""
