"""What is known of every plan's length without any search."""

import numpy as np

from pickwave_common.problem import Problem
from pickwave_common.wave import TOLERANCE


def farthest_orders_bound(problem: Problem, alone: np.ndarray) -> int:
    """A bound from each order's route length alone.

    Once the longest orders overfill k trolleys, k + 1 routes are as long as the last of them.
    """
    longest_first = np.argsort(-alone, kind="stable")
    loads = np.array([order.load for order in problem.orders])[longest_first] / problem.capacity
    needed = np.ceil(loads.cumsum(axis=0).max(axis=1) / (1 + 2 * TOLERANCE)).clip(min=1)
    return int(np.diff(needed, prepend=0).astype(np.int64) @ alone[longest_first])
