"""Which parts of the floor the orders need, without compiled code: the pipeline asks too."""

from functools import cache

from pickwave_common.problem import Problem
from pickwave_workers.lengths.grid.regions import subaisle_finder


def far_first(problem: Problem) -> list[int]:
    """The orders by their farthest region, then their next farthest, and so on."""
    locate = cache(subaisle_finder(problem.layout))

    def reach(order: int) -> tuple[list[object], float]:
        places = sorted(map(locate, problem.orders[order].spots), reverse=True)
        regions: list[object] = list(dict(places))
        farthest_depth = places[0][1] if places else 0
        return regions, farthest_depth

    return sorted(range(len(problem.orders)), key=reach, reverse=True)


def region_sets(problem: Problem) -> list[int]:
    """For each order, the regions that hold its picks as a bit set."""
    locate = cache(subaisle_finder(problem.layout))
    region_bits: dict[object, int] = {}
    sets = []
    for order in problem.orders:
        regions = 0
        for spot in order.spots:
            region, _ = locate(spot)
            regions |= region_bits.setdefault(region, 1 << len(region_bits))
        sets.append(regions)
    return sets
