"""A walk as a line to draw: where it covers a stretch twice, each pass keeps to its right."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from pickwave_common.layout import Point

Leg = tuple[Point, Point]

_ARROW_SPACING = 130
_SHORTEST_WITH_ARROW = 20


def lanes(path: Sequence[Point], offset: float) -> list[Leg]:
    """The path's legs in pixels, moved sideways so that none hides another."""
    legs = [(start, end) for start, end in pairwise(path) if start != end]
    on_line: dict[Hashable, list[int]] = defaultdict(list)
    for number, leg in enumerate(legs):
        on_line[_line(leg)].append(number)
    lane: list[int] = []
    for number, leg in enumerate(legs):
        rivals = [n for n in on_line[_line(leg)] if n != number and _overlap(leg, legs[n])]
        taken = {lane[n] for n in rivals if n < number and _rising(legs[n]) == _rising(leg)}
        opposed = any(_rising(legs[n]) != _rising(leg) for n in rivals)
        # Two passes in one direction share the corridor, unless a third comes the other way.
        choices = range(1, 2 * len(rivals) + 2, 2) if opposed else (1, -1, *range(3, 99, 2))
        lane.append(next((n for n in choices if n not in taken), 1) if rivals else 0)
    return [_shift(leg, n * offset) for leg, n in zip(legs, lane, strict=True)]


def corners(legs: Sequence[Leg]) -> Iterator[Point]:
    """The points of one unbroken line along these legs."""
    if legs:
        yield legs[0][0]
        for before, after in pairwise(legs):
            yield from _join(before, after)
        yield legs[-1][1]


def arrowheads(legs: Sequence[Leg], size: float) -> Iterator[tuple[Point, Point, Point]]:
    """Triangles along the legs, past the middle so that those of opposite lanes do not meet."""
    for leg in legs:
        length = math.dist(*leg)
        if length < _SHORTEST_WITH_ARROW:
            continue
        count, (dx, dy) = math.ceil(length / _ARROW_SPACING), _heading(leg)
        for number in range(count):
            along = length * (number + 0.5) / count + size * 2.2
            x, y = leg[0][0] + dx * along, leg[0][1] + dy * along
            base_x, base_y = x - dx * size * 2, y - dy * size * 2
            wing_x, wing_y = -dy * size, dx * size
            yield (x, y), (base_x + wing_x, base_y + wing_y), (base_x - wing_x, base_y - wing_y)


def _line(leg: Leg) -> Hashable:
    (x1, y1), (x2, y2) = leg
    return ("x", x1) if x1 == x2 else ("y", y1) if y1 == y2 else frozenset(leg)


def _rising(leg: Leg) -> bool:
    return leg[0] < leg[1]


def _overlap(one: Leg, other: Leg) -> bool:
    """For legs on one line, where points sort by their place along it."""
    return max(min(one), min(other)) < min(max(one), max(other))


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
