"""A walk as a line to draw: where it covers a stretch twice, each pass keeps to one side."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise, product

from pickwave._reports.drawing.svg import WALK, coordinates
from pickwave_common.floor.geometry import Point

Leg = tuple[Point, Point]

_ARROW = 4
"""Half an arrowhead's length."""
_ARROW_SPACING = 130
_SHORTEST_WITH_ARROW = 20
_SIDESTEPS = (0, 8, -8, 16, -16, 24, -24, 32, -32, 40, -40)
"""How far along its leg an arrow is tried, from where it belongs."""
_CELL = 7
"""An arrow keeps out of the squares of this side that hold a stop, and of those around them."""
_AROUND = tuple(product((-1, 0, 1), repeat=2))


def draw_walk(path: Sequence[Point], stops: Iterable[Point], offset: float) -> str:
    """The path as a line with arrows; `offset` is how far a lane lies from the middle."""
    legs = lanes(path, offset)
    heads = "".join(f"M{coordinates(head)}z" for head in arrowheads(legs, stops))
    return (
        f'<polyline points="{coordinates(corners(legs) if legs else path)}" fill="none" stroke="{WALK}" '
        f'stroke-width="2" stroke-linejoin="round"/><path d="{heads}" fill="{WALK}"/>'
    )


def lanes(path: Sequence[Point], offset: float) -> list[Leg]:
    """The path's legs in pixels, moved sideways so that none hides another."""
    legs = [(start, end) for start, end in pairwise(path) if start != end]
    rising = [start < end for start, end in legs]
    lane = [0] * len(legs)
    for number, sharing in sorted(_overlaps(legs).items()):
        alike = [lane[other] for other in sharing if rising[other] == rising[number]]
        # Two passes in one direction share the corridor, unless a third comes the other way.
        choices = count(1, 2) if len(alike) < len(sharing) else chain((1, -1), count(3, 2))
        lane[number] = next(choice for choice in choices if choice not in alike)
    side = _usual_turn(legs)
    return [_shift(leg, n * side * offset) for leg, n in zip(legs, lane, strict=True)]


def corners(legs: Sequence[Leg]) -> Iterator[Point]:
    """The points of one unbroken line along these legs."""
    if legs:
        yield legs[0][0]
        for before, after in pairwise(legs):
            yield from _join(before, after)
        yield legs[-1][1]


def arrowheads(legs: Sequence[Leg], stops: Iterable[Point]) -> Iterator[tuple[Point, ...]]:
    """Triangles along the legs, each moved a little where a stop would cover it."""
    covered = {(x // _CELL + i, y // _CELL + j) for x, y in stops for i, j in _AROUND}
    since_arrow = 0.0
    for leg in legs:
        length = math.dist(*leg)
        since_arrow += length
        if length >= _SHORTEST_WITH_ARROW:
            places = _arrow_places(leg, length, covered)
        elif length and since_arrow > _ARROW_SPACING / 2:
            places = [leg[1]]  # A winding walk has no long leg.
        else:
            continue
        since_arrow = 0.0
        dx, dy = (_ARROW * part for part in _heading(leg))
        for x, y in places:
            yield (x + dx, y + dy), (x - dx - dy, y - dy + dx), (x - dx + dy, y - dy - dx)


def _arrow_places(leg: Leg, length: float, covered: set[tuple[float, float]]) -> list[Point]:
    (x, y), (dx, dy) = leg[0], _heading(leg)
    num_arrows = math.ceil(length / _ARROW_SPACING)
    places = []
    for number in range(num_arrows):
        # Past the middle, so that the arrows of opposite lanes do not meet.
        middle = length * (number + 0.5) / num_arrows + _ARROW
        alongs = [middle + step for step in _SIDESTEPS if 8 < middle + step < length - 4]
        for along in (*alongs, alongs[0]):  # If all are covered, the first will do.
            place = x + dx * along, y + dy * along
            if (place[0] // _CELL, place[1] // _CELL) not in covered:
                break
        places.append(place)
    return places


def _usual_turn(legs: Sequence[Leg]) -> int:
    """1 for right, -1 for left. Keeping to that side, side trips seldom cross the other lane."""
    turns = sum(ax * by - ay * bx for (ax, ay), (bx, by) in pairwise(map(_heading, legs)))
    return 1 if turns >= 0 else -1


def _overlaps(legs: Sequence[Leg]) -> dict[int, list[int]]:
    """For each leg that shares a stretch with others, those others."""
    on_line: dict[Hashable, list[tuple[Point, Point, int]]] = defaultdict(list)
    for number, (start, end) in enumerate(legs):
        low, high = (start, end) if start < end else (end, start)
        line = ("x", low[0]) if low[0] == high[0] else ("y", low[1])
        slanted = low[0] != high[0] and low[1] != high[1]
        on_line[(low, high) if slanted else line].append((low, high, number))
    sharing: dict[int, list[int]] = defaultdict(list)
    for spans in on_line.values():
        reaching: list[tuple[Point, int]] = []
        for low, high, number in sorted(spans):
            reaching = [span for span in reaching if span[0] > low]
            for _, other in reaching:
                sharing[number].append(other)
                sharing[other].append(number)
            reaching.append((high, number))
    return sharing


def _heading(leg: Leg) -> Point:
    (x1, y1), (x2, y2) = leg
    length = math.dist(*leg) or 1
    return (x2 - x1) / length, (y2 - y1) / length


def _shift(leg: Leg, by: float) -> Leg:
    ((x1, y1), (x2, y2)), (dx, dy) = leg, _heading(leg)
    return (x1 - dy * by, y1 + dx * by), (x2 - dy * by, y2 + dx * by)


def _join(before: Leg, after: Leg) -> tuple[Point, ...]:
    """Where two lanes cross, or a step from one to the other if they run nearly parallel."""
    (ax, ay), (bx, by) = _heading(before), _heading(after)
    (x1, y1), (x2, y2) = before[1], after[0]
    sine = ax * by - ay * bx
    if abs(sine) < 0.5:
        return before[1], after[0]
    along = ((x2 - x1) * by - (y2 - y1) * bx) / sine
    return ((x1 + ax * along, y1 + ay * along),)
