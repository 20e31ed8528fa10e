"""Loads as shares of a trolley's limits, which is how the kernels compare them."""

import numpy as np

from pickwave_common.problem import Problem
from pickwave_common.wave import TOLERANCE

FULL = 1 + TOLERANCE
"""The largest share of a limit that a trolley may carry."""


def load_shares(problem: Problem) -> np.ndarray:
    """A row for each order, and a column for each of the trolley's limits."""
    return np.array([order.load for order in problem.orders]) / problem.capacity


def most_orders_a_trolley(shares: np.ndarray) -> int:
    """No trolley holds more orders than this."""
    smallest_first = np.sort(shares, axis=0)
    return int((smallest_first.cumsum(axis=0) <= FULL).sum(axis=0).min())
