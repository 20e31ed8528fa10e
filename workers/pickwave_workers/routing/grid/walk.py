"""From a tour to the walk that a picker follows: an Euler circuit from the depot."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from pickwave_common.floor.grid import Point, Spot
from pickwave_common.messages.routing import Takes, Walk
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.grid.tour import Tour

Corner = tuple[int, int]
"""An intersection: an aisle and a cross-aisle."""

_Waiting = dict[Subaisle, list[tuple[float, Spot]]]
"""The spots not yet passed, with their offsets, from front to back."""


def walk_of(grid: Grid, tour: Tour, spots: Iterable[Spot], takes: tuple[Takes, ...] = ()) -> Walk:
    """The tour's path, and each of the spots where it is first passed."""
    waiting: _Waiting = {}
    for spot in set(spots):
        subaisle, offset = grid.locate(spot)
        waiting.setdefault(subaisle, []).append((offset, spot))
    if not waiting:
        return Walk(0.0, (grid.layout.depot, grid.layout.depot), (), takes)
    for row in waiting.values():
        row.sort()

    corners = _euler_circuit(tour)
    points: list[Point] = []
    stops: list[Spot] = []
    seen = set()
    for corner, (next_aisle, next_cross) in pairwise([*corners, corners[-1]]):
        aisle, cross = corner
        here = (grid.x[aisle], grid.y[cross])
        points.append(here)
        if corner not in seen:
            seen.add(corner)
            for passed in _side_trips(grid, tour, corner, waiting):
                stops += passed
                points += [(here[0], passed[-1][1]), here]
        if next_aisle == aisle and next_cross != cross:
            row = waiting.pop((aisle, min(cross, next_cross)), [])
            stops += [spot for _, spot in (row if cross < next_cross else reversed(row))]
    if any(waiting.values()):
        raise ValueError("the tour misses a pick")
    return Walk(tour.length(grid), _path(grid, points), tuple(stops), takes)


def _euler_circuit(tour: Tour) -> list[Corner]:
    """The intersections from the first depot link to the second, by Hierholzer's method.

    The picker takes an aisle when there is one, and else moves on to the right before turning
    back, so that the walk sweeps the floor from left to right.
    """
    exits: dict[Corner, list[Corner]] = defaultdict(list)
    # The last exit listed is the first taken.
    stretches = [((a, c), (a + 1, c), times) for (a, c), times in sorted(tour.across.items())]
    stretches += [((a, b), (a, b + 1), times) for (a, b), times in sorted(tour.through.items())]
    for one, other, times in stretches:
        exits[one] += [other] * times
        exits[other] += [one] * times

    trail, corners = [(min(tour.links.elements()), 0)], []
    while trail:
        here = trail[-1]
        if exits[here]:
            there = exits[here].pop()
            exits[there].remove(here)
            trail.append(there)
        else:
            corners.append(trail.pop())
    return corners[::-1]


def _side_trips(grid: Grid, tour: Tour, corner: Corner, waiting: _Waiting) -> list[list[Spot]]:
    """The spots of each trip into a subaisle that turns round and comes back to this corner."""
    aisle, cross = corner
    trips = []
    if row := waiting.get(behind := (aisle, cross - 1)):
        limit = grid.block_length(cross - 1) - tour.from_back.get(behind, 0) - _slack(grid)
        trips.append([spot for offset, spot in reversed(row) if offset >= limit])
        del row[len(row) - len(trips[-1]) :]
    if row := waiting.get(corner):
        limit = tour.from_front.get(corner, 0) + _slack(grid)
        trips.append([spot for offset, spot in row if offset <= limit])
        del row[: len(trips[-1])]
    return [trip for trip in trips if trip]


def _slack(grid: Grid) -> float:
    return 1e-12 * grid.depths[-1]


def _path(grid: Grid, points: list[Point]) -> tuple[Point, ...]:
    """The turns among the points, between the depot's links. Each link stays a segment."""
    turns = points[:1]
    heading = None
    for (x, y), point in pairwise(points):
        step = ((point[0] > x) - (point[0] < x), (point[1] > y) - (point[1] < y))
        if step == heading:
            turns[-1] = point
        elif step != (0, 0):
            turns.append(point)
            heading = step
    depot = grid.layout.depot
    return (*[depot] * (turns[0] != depot), *turns, *[depot] * (turns[-1] != depot))
