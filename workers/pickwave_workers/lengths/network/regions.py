"""Regions on a floor that has no subaisles to go by: the cells of a coarse grid laid over it."""

import math
from collections.abc import Callable, Collection

from pickwave_common.floor.grid import Layout, Spot

_CELLS_A_SIDE = 12


def cell_finder(
    layout: Layout, spots: Collection[Spot]
) -> Callable[[Spot], tuple[tuple[bool, float, int], float]]:
    """A function from a spot to its cell and its depth from the start, as `subaisle_finder`."""
    start_x, start_y = layout.start_point
    xs, ys = zip(*map(layout.point_of, spots), strict=True)
    cell_width = (max(xs) - min(xs)) / _CELLS_A_SIDE or 1
    cell_depth = (max(ys) - min(ys)) / _CELLS_A_SIDE or 1

    def locate(spot: Spot) -> tuple[tuple[bool, float, int], float]:
        x, y = layout.point_of(spot)
        column, row = math.floor((x - start_x) / cell_width), math.floor((y - start_y) / cell_depth)
        return (column >= 0, abs(column), row), abs(y - start_y)

    return locate
