"""A grid's closed stretches as walls, and its one-way stretches as arrows."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from pickwave._reports.drawing.grid_canvas import GridCanvas
from pickwave._reports.drawing.svg import WALL, chevrons, rectangles
from pickwave_common.floor.geometry import Box, Point, Stretch

_ARROW_SPACING = 55
_MOST_ARROWS = 5_000
_SHORTEST_WALL = 4


def draw_stretches(canvas: GridCanvas) -> str:
    arrows = [arrow for piece in _pieces(canvas, canvas.layout.one_way) for arrow in _arrows(piece)]
    signs = chevrons(
        arrows[:: len(arrows) // _MOST_ARROWS + 1], size=min(4.5, canvas.corridor * 0.4)
    )
    if not canvas.layout.closed:
        return signs
    closed = {(min(piece), max(piece)) for piece in _pieces(canvas, canvas.layout.closed)}
    walls = [
        *(_wall(canvas, piece) for piece in sorted(closed)),
        *_closed_crossings(canvas, closed),
        *_closed_racks(canvas, closed),
    ]
    # The outline leaves no seam between walls that touch.
    return signs + rectangles(walls, WALL, f' stroke="{WALL}" stroke-width=".5" class="walls"')


def _pieces(canvas: GridCanvas, stretches: Iterable[Stretch]) -> Iterator[Stretch]:
    """The stretches in pixels, cut at each crossing, without what lies beside the aisles drawn."""
    xs = [aisle.x for aisle in canvas.aisles]
    drawn = set(xs)
    for (x1, y1), (x2, y2) in stretches:
        if x1 == x2 and x1 not in drawn:
            continue
        start = canvas.point((min(max(x1, xs[0]), xs[-1]), y1))
        end = canvas.point((min(max(x2, xs[0]), xs[-1]), y2))
        if x1 == x2:
            crossings = [(start[0], row) for row in canvas.rows]
        else:
            crossings = [(column, start[1]) for column in canvas.columns]
        low, high = sorted((start, end))
        marks = {low, high, *(point for point in crossings if low < point < high)}
        yield from pairwise(sorted(marks, reverse=start > end))


def _wall(canvas: GridCanvas, piece: Stretch) -> Box:
    """It stops short of a crossing, as the walkway that crosses may be open."""
    (left, top), (right, bottom) = piece
    half_aisle, half_cross_aisle = canvas.corridor / 2, canvas.crossing / 2
    if left == right:
        top, bottom = _clear_of(canvas.rows, half_cross_aisle, top, bottom)
        return left - half_aisle, top, right + half_aisle, bottom
    left, right = _clear_of(canvas.columns, half_aisle, left, right)
    return left, top - half_cross_aisle, right, bottom + half_cross_aisle


def _clear_of(
    crossings: Sequence[float], room: float, low: float, high: float
) -> tuple[float, float]:
    low += room if low in crossings else 0
    high -= room if high in crossings else 0
    middle = (low + high) / 2
    return min(low, middle - _SHORTEST_WALL / 2), max(high, middle + _SHORTEST_WALL / 2)


def _closed_crossings(canvas: GridCanvas, closed: set[Stretch]) -> Iterator[Box]:
    """Those that no open walkway leads to."""
    closed_arms = Counter(end for piece in closed for end in piece)
    columns, rows = canvas.columns, canvas.rows
    for (x, y), count in sorted(closed_arms.items()):
        arms = 4 - (x == columns[0]) - (x == columns[-1]) - (y == rows[0]) - (y == rows[-1])
        if count == arms and x in columns and y in rows:
            left = canvas.left if x == columns[0] else x - canvas.corridor / 2
            right = canvas.right if x == columns[-1] else x + canvas.corridor / 2
            yield left, y - canvas.crossing / 2, right, y + canvas.crossing / 2


def _closed_racks(canvas: GridCanvas, closed: set[Stretch]) -> Iterator[Box]:
    """Both faces of a subaisle that is closed from end to end, so that a missing wing is solid."""
    backs = [(one + other) / 2 for one, other in pairwise(canvas.columns)]
    faces = dict(zip(canvas.columns, pairwise([canvas.left, *backs, canvas.right]), strict=True))
    for (x, top), (other_x, bottom) in sorted(closed):
        if x == other_x and top in canvas.rows and bottom in canvas.rows:
            left, right = faces[x]
            yield left, top + canvas.crossing / 2, right, bottom - canvas.crossing / 2


def _arrows(piece: Stretch) -> Iterator[tuple[Point, Point]]:
    """Evenly spaced places along the piece, each with its heading."""
    (x1, y1), (x2, y2) = piece
    length = math.dist(*piece)
    count = max(1, round(length / _ARROW_SPACING))
    for number in range(count):
        share = (number + 0.5) / count
        place = x1 + (x2 - x1) * share, y1 + (y2 - y1) * share
        yield place, ((x2 - x1) / length, (y2 - y1) / length)
