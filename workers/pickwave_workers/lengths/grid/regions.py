"""A grid's regions are its subaisles."""

from bisect import bisect
from collections.abc import Callable

from pickwave_common.floor.grid import Layout, Spot


def subaisle_finder(layout: Layout) -> Callable[[Spot], tuple[tuple[bool, float, int], float]]:
    """A function from a spot to its subaisle and its depth from the depot.

    Subaisles sort by their side of the depot, and then by their distance across and along.
    """
    depot_x, depot_y = layout.depot
    cross_aisle_depths = sorted(abs(y - depot_y) for y in layout.cross_aisles)

    def locate(spot: Spot) -> tuple[tuple[bool, float, int], float]:
        aisle, y = spot
        across = layout.aisles[aisle].x - depot_x
        depth = abs(y - depot_y)
        return (across > 0, abs(across), bisect(cross_aisle_depths, depth)), depth

    return locate
