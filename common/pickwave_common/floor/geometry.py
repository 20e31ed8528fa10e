"""Places on a floor of any kind. All lengths are in the layout file's one unit."""

from collections.abc import Iterable

from pickwave_common.errors import InputError

MAX_COORDINATE = 1e9

Point = tuple[float, float]
"""An (x, y) on the floor."""

Stretch = tuple[Point, Point]
"""A straight part of one aisle or cross-aisle, from its first point to its second."""

Box = tuple[float, float, float, float]
"""A rectangle: its least x and y, and its greatest x and y."""

Spot = tuple[int, float]
"""Where a picker stands to reach a bin.

On a grid it is the aisle's index and a y. On a network it is the point's index and 0.0.
"""


def check_coordinates(values: Iterable[float]) -> None:
    for value in values:
        if not abs(value) <= MAX_COORDINATE:
            raise InputError(f"coordinate {value} is not within {MAX_COORDINATE:g} of zero")


def spell_point(point: Point) -> str:
    """The point as a layout file writes it."""
    return f"[{point[0]:.10g}, {point[1]:.10g}]"
