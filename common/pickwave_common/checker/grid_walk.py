"""Where the picker walks on a grid: from start to finish, on its open lines, past every pick."""

import math
from collections.abc import Iterator
from itertools import pairwise

from pickwave_common.checker.grid_lines import GridLines, spell_leg, spell_place
from pickwave_common.checker.numbers import ROUNDING, at_most, spell
from pickwave_common.floor.geometry import Point
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.plan import Route


class GridWalkCheck:
    """Follows a route's path, leg by leg."""

    def __init__(self, layout: Layout, reversal: bool) -> None:
        self.layout = layout
        self.reversal = reversal
        self.lines = GridLines(layout)
        self.start = self.lines.snap(layout.start_point)
        self.finish = self.lines.snap(layout.finish_point)
        self.start_links = layout.start_links()
        self.finish_links = layout.finish_links()
        self._link_legs: dict[tuple[Point, Point], list[float]] = {}

    def check(self, route: Route, bins: list[Bin]) -> Iterator[str]:
        if not all(math.isfinite(x) and math.isfinite(y) for x, y in route.path):
            yield "its path has a coordinate that is not a finite number"
            return
        points = [self.lines.snap(point) for point in route.path]
        if not points or points[0] != self.start or points[-1] != self.finish:
            if self.start == self.finish:
                yield "its path does not start and end at the depot"
            else:
                yield "its path does not start at the depot and end at the finish"
            return
        path = [self.start, *(end for start, end in pairwise(points) if start != end)]
        yield from self._check_legs(path, route.distance)
        if not self.reversal:
            yield from self._check_turns(path)
        yield from self._check_stops(path, bins)

    def _check_legs(self, path: list[Point], distance: float) -> Iterator[str]:
        """A leg with a link in it may have several lengths, so the total is a (narrow) range."""
        least = most = 0.0
        last = len(path) - 2
        for number, (start, end) in enumerate(pairwise(path)):
            lengths = self._lengths(start, end, is_first=number == 0, is_last=number == last)
            if not lengths:
                yield f"its path {spell_leg(start, end)} {self._fault(start, end)}"
                return
            least, most = least + lengths[0], most + lengths[-1]
        slack = ROUNDING * len(path)
        if not (at_most(least, distance, slack) and at_most(distance, most, slack)):
            yield f"it states a distance of {spell(distance)}, but its path is {spell(least)} long"

    def _lengths(self, start: Point, end: Point, is_first: bool, is_last: bool) -> list[float]:
        """The lengths that this leg may have, shortest first; none if it cannot be walked."""
        must_use_link = (is_first and self.start_links) or (is_last and self.finish_links)
        if not must_use_link and self._is_open(start, end):
            return [abs(end[0] - start[0]) + abs(end[1] - start[1])]
        if (start, end) not in self._link_legs:
            self._link_legs[start, end] = sorted(self._lengths_by_link(start, end))
        # On a plain grid a walk may also call at the depot on its way.
        is_allowed = must_use_link or self.layout.is_plain_grid
        return self._link_legs[start, end] if is_allowed else []

    def _lengths_by_link(self, start: Point, end: Point) -> Iterator[float]:
        """The ways to read a leg as a link and a straight walk that is in line with it."""
        if start == self.start:
            for head, link in self.start_links.items():
                if head == end or (_lies_on(head, start, end) and self._is_open(head, end)):
                    yield link + math.dist(head, end)
        if end == self.finish:
            for head, link in self.finish_links.items():
                if head == start or (_lies_on(head, start, end) and self._is_open(start, head)):
                    yield math.dist(start, head) + link

    def _is_open(self, start: Point, end: Point) -> bool:
        return self.lines.has_leg(start, end) and not self.lines.obstacle(start, end)

    def _fault(self, start: Point, end: Point) -> str:
        is_straight = start[0] == end[0] or start[1] == end[1]
        obstacle = self.lines.obstacle(start, end) if is_straight else None
        return obstacle or "follows no aisle, cross-aisle or depot link"

    def _check_turns(self, path: list[Point]) -> Iterator[str]:
        for before, here, after in zip(path, path[1:], path[2:], strict=False):
            y = here[1]
            turns_round = (before[1] < y) == (after[1] < y)
            if turns_round and self.lines.is_inside_block(y):
                place = spell_place(here)
                yield f"its path turns round inside a subaisle at {place}, under no-reversal"

    def _check_stops(self, path: list[Point], bins: list[Bin]) -> Iterator[str]:
        """Take each pick at the first chance: if any timing fits the list, this one does."""
        ahead = iter(path)
        here = corner = self.start
        for place in bins:
            stop = self.layout.point_of(place.spot)
            while not _lies_on(stop, here, corner):
                following = next(ahead, None)
                if following is None:
                    yield f"its path does not pass bin {place.name!r} in the order of the picks"
                    return
                here, corner = corner, following
            here = stop


def _lies_on(point: Point, start: Point, end: Point) -> bool:
    """A slanting leg is a link, which meets the racks only at its ends."""
    (x, y), (x1, y1), (x2, y2) = point, start, end
    if x1 == x2:
        return x == x1 and min(y1, y2) - ROUNDING <= y <= max(y1, y2) + ROUNDING
    if y1 == y2:
        return abs(y - y1) <= ROUNDING and min(x1, x2) <= x <= max(x1, x2)
    return point in (start, end)
