"""A grid's closed stretches as walls, and its one-way stretches as arrows."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from pickwave._reports.drawing.grid_canvas import GridCanvas
from pickwave._reports.drawing.svg import WALL, chevrons, rectangles
from pickwave_common.floor.geometry import Box, Point, Stretch

_ARROW_SPACING = 55
_SHORTEST_WALL = 4


def draw_stretches(canvas: GridCanvas) -> str:
    closed = _in_pixels(canvas, canvas.layout.closed)
    walls = [wall for stretch in closed for wall in _walls(canvas, stretch)]
    one_way = _in_pixels(canvas, canvas.layout.one_way)
    arrows = [arrow for stretch in one_way for arrow in _arrows(canvas, stretch)]
    return chevrons(arrows, size=min(4.5, canvas.corridor * 0.4)) + rectangles(
        walls, WALL, ' class="walls"'
    )


def _in_pixels(canvas: GridCanvas, stretches: Iterable[Stretch]) -> Iterator[Stretch]:
    """Those parts of the stretches that lie on the aisles drawn, or between them."""
    xs = [aisle.x for aisle in canvas.aisles]
    drawn = set(xs)
    for (x1, y1), (x2, y2) in stretches:
        if x1 == x2 and x1 not in drawn:
            continue
        start, end = ((min(max(x, xs[0]), xs[-1]), y) for x, y in ((x1, y1), (x2, y2)))
        if start != end:
            yield canvas.point(start), canvas.point(end)


def _pieces(canvas: GridCanvas, stretch: Stretch) -> Iterator[tuple[float, float]]:
    """The stretch's spans between the walkways that cross it, rising."""
    (x1, y1), (x2, y2) = sorted(stretch)
    is_aisle = x1 == x2
    low, high = (y1, y2) if is_aisle else (x1, x2)
    crossings = canvas.rows if is_aisle else canvas.columns
    return pairwise([low, *sorted(at for at in crossings if low < at < high), high])


def _walls(canvas: GridCanvas, stretch: Stretch) -> Iterator[Box]:
    """A walkway that crosses a closed stretch stays open, so the wall leaves it free."""
    (x, y), (other_x, _) = stretch
    is_aisle = x == other_x
    crossings = canvas.rows if is_aisle else canvas.columns
    half_width, clearance = canvas.corridor / 2, canvas.crossing / 2
    if not is_aisle:
        half_width, clearance = clearance, half_width
    for low, high in _pieces(canvas, stretch):
        low += clearance if low in crossings else 0
        high -= clearance if high in crossings else 0
        if high - low < _SHORTEST_WALL:
            middle = (low + high) / 2
            low, high = middle - _SHORTEST_WALL / 2, middle + _SHORTEST_WALL / 2
        if is_aisle:
            yield x - half_width, low, x + half_width, high
        else:
            yield low, y - half_width, high, y + half_width


def _arrows(canvas: GridCanvas, stretch: Stretch) -> Iterator[tuple[Point, Point]]:
    (x1, y1), (x2, y2) = stretch
    is_aisle = x1 == x2
    heading = (0.0, math.copysign(1, y2 - y1)) if is_aisle else (math.copysign(1, x2 - x1), 0.0)
    for low, high in _pieces(canvas, stretch):
        count = max(1, round((high - low) / _ARROW_SPACING))
        for number in range(count):
            along = low + (high - low) * (number + 0.5) / count
            yield ((x1, along) if is_aisle else (along, y1)), heading
