"""A walk as a line to draw: where it covers a stretch twice, each pass keeps to one side."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, count, pairwise, product

from pickwave._reports.drawing.svg import WALK, coordinates, px
from pickwave_common.floor.geometry import Point

Leg = tuple[Point, Point, Point, float]
"""A straight part of a walk: its start, its end, its heading of length one, and its length."""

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
    legs = in_lanes(legs_of(path), offset)
    line = coordinates(corners(legs) if legs else path)
    heads = [f"M{px(x)} {px(y)}{_arrowhead(heading)}" for x, y, heading in arrows(legs, stops)]
    return (
        f'<polyline points="{line}" fill="none" stroke="{WALK}" stroke-width="2" '
        f'stroke-linejoin="round"/><path d="{"".join(heads)}" fill="{WALK}"/>'
    )


def legs_of(path: Sequence[Point]) -> list[Leg]:
    legs = []
    for start, end in pairwise(path):
        if length := math.dist(start, end):
            heading = (end[0] - start[0]) / length, (end[1] - start[1]) / length
            legs.append((start, end, heading, length))
    return legs


def in_lanes(legs: Sequence[Leg], offset: float) -> list[Leg]:
    """The legs, moved sideways so that none hides another."""
    rising = [start < end for start, end, _, _ in legs]
    shift = offset * _usual_turn(legs)
    lane_of: dict[int, int] = {}
    moved = list(legs)
    for number, sharing in sorted(_overlaps(legs).items()):
        alike = [lane_of.get(other) for other in sharing if rising[other] == rising[number]]
        lane_of[number] = _free_lane(alike, len(alike) < len(sharing)) if alike else 1
        moved[number] = _shifted(legs[number], lane_of[number] * shift)
    return moved


def corners(legs: Sequence[Leg]) -> list[Point]:
    """The points of one unbroken line along these legs."""
    points = [legs[0][0]]
    for (_, (x1, y1), (ax, ay), _), ((x2, y2), _, (bx, by), _) in pairwise(legs):
        sine = ax * by - ay * bx
        if abs(sine) < 0.5:  # Nearly parallel, so step from one lane to the other.
            points += (x1, y1), (x2, y2)
        else:
            to_crossing = ((x2 - x1) * by - (y2 - y1) * bx) / sine
            points.append((x1 + ax * to_crossing, y1 + ay * to_crossing))
    return [*points, legs[-1][1]]


def arrows(legs: Sequence[Leg], stops: Iterable[Point]) -> Iterator[tuple[float, float, Point]]:
    """The x, y and heading of arrows along the legs, each moved a little to keep off the stops."""
    stop_cells = {(x // _CELL, y // _CELL) for x, y in stops}
    covered = {(column + i, row + j) for column, row in stop_cells for i, j in _AROUND}
    since_arrow = 0.0
    for leg in legs:
        _, end, heading, length = leg
        if length >= _SHORTEST_WITH_ARROW:
            since_arrow = 0.0
            num_arrows = math.ceil(length / _ARROW_SPACING)
            for number in range(num_arrows):
                # Past the middle, so that the arrows of opposite lanes do not meet.
                along = length * (number + 0.5) / num_arrows + _ARROW
                x, y = _clear_place(leg, along, covered)
                yield x, y, heading
        elif (since_arrow := since_arrow + length) > _ARROW_SPACING / 2:
            since_arrow = 0.0  # A winding walk has no long leg.
            yield end[0], end[1], heading


def _clear_place(leg: Leg, along: float, covered: set[tuple[float, float]]) -> Point:
    """The nearest place to `along` that is not covered, or that very place if all are."""
    (start_x, start_y), _, (dx, dy), length = leg
    for step in _SIDESTEPS:
        if 8 < along + step < length - 4:
            x, y = start_x + dx * (along + step), start_y + dy * (along + step)
            if (x // _CELL, y // _CELL) not in covered:
                return x, y
    return start_x + dx * along, start_y + dy * along


@lru_cache(maxsize=1 << 10)
def _arrowhead(heading: Point) -> str:
    """The commands that draw a triangle round the present point."""
    dx, dy = heading[0] * _ARROW, heading[1] * _ARROW
    to_tip, to_one_corner, to_other = (dx, dy), (-2 * dx - dy, dx - 2 * dy), (2 * dy, -2 * dx)
    return f"m{coordinates((to_tip, to_one_corner, to_other))}z"


def _usual_turn(legs: Sequence[Leg]) -> int:
    """1 for right, -1 for left. Keeping to that side, side trips seldom cross the other lane."""
    headings = [heading for _, _, heading, _ in legs]
    turns = sum([ax * by - ay * bx for (ax, ay), (bx, by) in pairwise(headings)])
    return 1 if turns >= 0 else -1


def _free_lane(taken: list[int | None], has_oncoming: bool) -> int:
    """Two passes in one direction share the corridor, unless a third comes the other way."""
    choices = count(1, 2) if has_oncoming else chain((1, -1), count(3, 2))
    return next(choice for choice in choices if choice not in taken)


def _overlaps(legs: Sequence[Leg]) -> dict[int, list[int]]:
    """For each leg that shares a stretch with others, those others."""
    on_line: dict[Hashable, list[tuple[Point, Point, int]]] = defaultdict(list)
    for number, (start, end, _, _) in enumerate(legs):
        low, high = (start, end) if start < end else (end, start)
        if low[0] == high[0]:
            on_line["x", low[0]].append((low, high, number))
        else:
            on_line[("y", low[1]) if low[1] == high[1] else (low, high)].append((low, high, number))
    sharing: dict[int, list[int]] = defaultdict(list)
    for spans in on_line.values():
        spans.sort()
        for position, (_, high, number) in enumerate(spans, 1):
            for later in range(position, len(spans)):
                later_low, _, other = spans[later]
                if later_low >= high:
                    break
                sharing[number].append(other)
                sharing[other].append(number)
    return sharing


def _shifted(leg: Leg, by: float) -> Leg:
    (x1, y1), (x2, y2), heading, length = leg
    across, down = -heading[1] * by, heading[0] * by
    return (x1 + across, y1 + down), (x2 + across, y2 + down), heading, length
