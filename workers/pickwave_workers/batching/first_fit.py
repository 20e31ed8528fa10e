"""Filling trolleys in one pass, without measuring a walk."""

from bisect import bisect
from collections.abc import Sequence
from functools import cache

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Batches, Problem
from pickwave_common.wave import TOLERANCE


def first_fit(problem: Problem, orders: Sequence[int], open_trolleys: int) -> Batches:
    """Put each order on the first of the last `open_trolleys` trolleys that can take it."""
    batches: Batches = []
    room = np.empty((len(problem.capacity), len(orders) + 1))
    room[:] = np.array(problem.capacity)[:, None] * (1 + TOLERANCE)
    loads = np.array([problem.orders[order].load for order in orders])[..., None]
    for order, load in zip(orders, loads, strict=True):
        # The window ends with an empty trolley, which any order fits.
        first = max(0, len(batches) - open_trolleys)
        trolley = first + int((room[:, first : len(batches) + 1] >= load).all(axis=0).argmax())
        if trolley == len(batches):
            batches.append([])
        batches[trolley].append(order)
        room[:, trolley] -= load[:, 0]
    return batches


def largest_first(problem: Problem) -> list[int]:
    def share(order: int) -> float:
        loads = zip(problem.orders[order].load, problem.capacity, strict=True)
        return max(load / limit for load, limit in loads)

    return sorted(far_first(problem), key=share, reverse=True)


def far_first(problem: Problem) -> list[int]:
    """The orders by their farthest subaisle, then their next farthest, and so on."""
    layout = problem.layout
    depot_x, depot_y = layout.depot
    depths = sorted(abs(y - depot_y) for y in layout.cross_aisles)

    @cache
    def locate(spot: Spot) -> tuple[tuple[bool, float, int], float]:
        across, depth = layout.aisles[spot[0]].x - depot_x, abs(spot[1] - depot_y)
        return (across > 0, abs(across), bisect(depths, depth)), depth

    def reach(order: int) -> tuple[list[tuple[bool, float, int]], float]:
        places = sorted(map(locate, problem.orders[order].spots), reverse=True)
        return list(dict(places)), places[0][1] if places else 0

    return sorted(range(len(problem.orders)), key=reach, reverse=True)
