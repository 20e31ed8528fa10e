"""Which parts of the floor the orders need, without compiled code: the pipeline asks too."""

from collections.abc import Callable
from functools import cache
from typing import Any

from pickwave_common.floor.grid import EXACT_BLOCKS, Layout, Spot
from pickwave_common.options import Rules
from pickwave_common.problem import Problem
from pickwave_workers.lengths.grid.regions import subaisle_finder
from pickwave_workers.lengths.network.regions import cell_finder


def is_swept(layout: Layout, rules: Rules) -> bool:
    """Whether the grid's own providers measure these routes, rather than those for any floor.

    Past `EXACT_BLOCKS` stored walks beat the narrowed DP, but they cannot forbid reversal.
    """
    if not layout.is_plain_grid:
        return False
    return layout.num_blocks <= EXACT_BLOCKS or rules.routing != "reversal"


def _region_finder(problem: Problem) -> Callable[[Spot], tuple[Any, float]]:
    if problem.layout.network is None:
        return cache(subaisle_finder(problem.layout))
    spots = {spot for order in problem.orders for spot in order.spots}
    return cache(cell_finder(problem.layout, spots))


def far_first(problem: Problem) -> list[int]:
    """The orders by their farthest region, then their next farthest, and so on."""
    locate = _region_finder(problem)

    def reach(order: int) -> tuple[list[object], float]:
        places = sorted(map(locate, problem.orders[order].spots), reverse=True)
        regions: list[object] = list(dict(places))
        farthest_depth = places[0][1] if places else 0
        return regions, farthest_depth

    return sorted(range(len(problem.orders)), key=reach, reverse=True)


def region_sets(problem: Problem) -> list[int]:
    """For each order, the regions that hold its picks as a bit set."""
    locate = _region_finder(problem)
    region_bits: dict[object, int] = {}
    sets = []
    for order in problem.orders:
        regions = 0
        for spot in order.spots:
            region, _ = locate(spot)
            regions |= region_bits.setdefault(region, 1 << len(region_bits))
        sets.append(regions)
    return sets
