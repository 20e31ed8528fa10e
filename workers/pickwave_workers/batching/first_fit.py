"""Filling trolleys in one pass, without measuring a walk."""

from collections.abc import Sequence

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.loads import FULL
from pickwave_workers.lengths.regions import far_first

OPEN_TROLLEYS = 32
"""Enough for a tight packing, and few enough to keep the time linear in the orders."""


def first_fit(problem: Problem, orders: Sequence[int], open_trolleys: int) -> Batches:
    """Put each order on the first of the last `open_trolleys` trolleys that can take it."""
    batches: Batches = []
    room = np.empty((len(problem.capacity), len(orders) + 1))
    room[:] = np.array(problem.capacity)[:, None] * FULL
    loads = np.array([problem.orders[order].load for order in orders])[..., None]
    for order, load in zip(orders, loads, strict=True):
        # The window ends with an empty trolley, which any order fits.
        first = max(0, len(batches) - open_trolleys)
        fits = (room[:, first : len(batches) + 1] >= load).all(axis=0)
        trolley = first + int(fits.argmax())
        if trolley == len(batches):
            batches.append([])
        batches[trolley].append(order)
        room[:, trolley] -= load[:, 0]
    return batches


def largest_first(problem: Problem) -> list[int]:
    """The orders by their largest share of any of the trolley's limits; among equals, far first."""

    def share(order: int) -> float:
        loads = zip(problem.orders[order].load, problem.capacity, strict=True)
        return max(load / limit for load, limit in loads)

    return sorted(far_first(problem), key=share, reverse=True)
