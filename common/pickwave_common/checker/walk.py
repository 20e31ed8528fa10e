"""Where the picker walks: from the depot and back, on the floor's own lines, past every pick."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pickwave_common.checker.numbers import ROUNDING, at_most, spell
from pickwave_common.floor.grid import Bin, Layout, Point
from pickwave_common.plan import Route


class Snapped(dict[float, float]):
    """Maps a coordinate to the mark that it stands for, if rounding alone parts them."""

    def __init__(self, marks: Sequence[float]) -> None:
        self.marks = sorted(marks)
        self.update(zip(marks, marks, strict=True))

    def __missing__(self, value: float) -> float:
        index = bisect_left(self.marks, value - ROUNDING)
        near = index < len(self.marks) and self.marks[index] <= value + ROUNDING
        self[value] = self.marks[index] if near else value
        return self[value]


class Floor:
    """The lines that may be walked."""

    def __init__(self, layout: Layout, reversal: bool) -> None:
        self.reversal = reversal
        self.depot = layout.depot[0], layout.depot[1]
        self.front = layout.depot_y
        self.xs = [aisle.x for aisle in layout.aisles]
        self.ys = layout.cross_aisles
        self.aisles, self.cross_aisles = set(self.xs), set(self.ys)
        self.snap_x = Snapped([*self.xs, self.depot[0]])
        self.snap_y = Snapped([*self.ys, self.depot[1]])
        links = zip(self.xs, layout.links(), strict=True)
        self.links = {x: link for x, link in links if link is not None}
        self.depot_legs: dict[Point, list[float]] = {}

    def check(self, route: Route, bins: list[Bin]) -> Iterator[str]:
        if not all(math.isfinite(x) and math.isfinite(y) for x, y in route.path):
            yield "its path has a coordinate that is not a finite number"
            return
        points = [(self.snap_x[x], self.snap_y[y]) for x, y in route.path]
        if not points or points[0] != self.depot or points[-1] != self.depot:
            yield "its path does not start and end at the depot"
            return
        path = [self.depot, *(end for start, end in pairwise(points) if start != end)]
        yield from self._check_legs(path, route.distance)
        if not self.reversal:
            yield from self._check_turns(path)
        yield from self._check_stops(path, bins)

    def _check_legs(self, path: list[Point], distance: float) -> Iterator[str]:
        """A leg at the depot may have several lengths, so the total is a (narrow) range."""
        least = most = 0.0
        last = len(path) - 2
        for number, (start, end) in enumerate(pairwise(path)):
            if 0 < number < last and self._on_grid(start, end):
                length = abs(end[0] - start[0]) + abs(end[1] - start[1])
                least, most = least + length, most + length
            elif lengths := self._link_lengths(start, end):
                least, most = least + lengths[0], most + lengths[-1]
            else:
                yield (
                    f"its path from {_spell(start)} to {_spell(end)} follows no aisle, "
                    "cross-aisle or depot link"
                )
                return
        slack = ROUNDING * len(path)
        if not (at_most(least, distance, slack) and at_most(distance, most, slack)):
            yield f"it states a distance of {spell(distance)}, but its path is {spell(least)} long"

    def _on_grid(self, start: Point, end: Point) -> bool:
        (x1, y1), (x2, y2) = start, end
        if x1 == x2 and x1 in self.aisles:
            return self.ys[0] <= y1 <= self.ys[-1] and self.ys[0] <= y2 <= self.ys[-1]
        if y1 == y2 and y1 in self.cross_aisles:
            return self.xs[0] <= x1 <= self.xs[-1] and self.xs[0] <= x2 <= self.xs[-1]
        return False

    def _link_lengths(self, start: Point, end: Point) -> list[float]:
        """The ways to read a leg as a depot link and then straight on, shortest first."""
        if self.depot not in (start, end):
            return []
        point = end if start == self.depot else start
        if point not in self.depot_legs:
            self.depot_legs[point] = sorted(
                link + math.dist(head, point)
                for x, link in self.links.items()
                if (head := (x, self.front)) == point
                or (self._on_grid(head, point) and _lies_on(head, self.depot, point))
            )
        return self.depot_legs[point]

    def _check_turns(self, path: list[Point]) -> Iterator[str]:
        for before, here, after in zip(path, path[1:], path[2:], strict=False):
            y = here[1]
            inside = self.ys[0] < y < self.ys[-1] and y not in self.cross_aisles
            if inside and (before[1] < y) == (after[1] < y):
                yield f"its path turns round inside a subaisle at {_spell(here)}, under no-reversal"

    def _check_stops(self, path: list[Point], bins: list[Bin]) -> Iterator[str]:
        """Take each pick at the first chance: if any timing fits the list, this one does."""
        ahead = iter(path)
        here = corner = self.depot
        for place in bins:
            stop = self.xs[place.aisle], place.y
            while not _lies_on(stop, here, corner):
                following = next(ahead, None)
                if following is None:
                    yield f"its path does not pass bin {place.name!r} in the order of the picks"
                    return
                here, corner = corner, following
            here = stop


def _lies_on(point: Point, start: Point, end: Point) -> bool:
    """A slanting leg is a depot link, which meets the racks only at its ends."""
    (x, y), (x1, y1), (x2, y2) = point, start, end
    if x1 == x2:
        return x == x1 and (
            y1 - ROUNDING <= y <= y2 + ROUNDING or y2 - ROUNDING <= y <= y1 + ROUNDING
        )
    if y1 == y2:
        return abs(y - y1) <= ROUNDING and (x1 <= x <= x2 or x2 <= x <= x1)
    return point in (start, end)


def _spell(point: Point) -> str:
    return f"({spell(point[0])}, {spell(point[1])})"
