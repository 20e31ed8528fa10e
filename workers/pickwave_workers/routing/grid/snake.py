"""The baseline's walk on a grid: the bins in snake order."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from pickwave_common.floor.grid import Layout, Spot


class _AislePass(NamedTuple):
    """The depths at which the picking in an aisle starts and ends."""

    aisle: int
    start: float
    end: float


class Snake:
    """Up the first aisle that has a pick, down the next, and the shortest way from stop to stop.

    It starts at the side of the floor nearer the depot. A place is an aisle and a depth, the
    distance from the depot's cross-aisle.
    """

    def __init__(self, layout: Layout, reversal: bool) -> None:
        self.reversal = reversal
        self.front = layout.depot_y
        self.x = [aisle.x for aisle in layout.aisles]
        self.crossings = sorted(abs(y - self.front) for y in layout.cross_aisles)
        self.to_head = _walks_to_heads(layout)
        self.from_right = self.to_head[-1] < self.to_head[0]

    def length(self, spots: Iterable[Spot]) -> float:
        places = [(aisle, abs(y - self.front)) for aisle, y in spots]
        passes = list(self._passes(places))
        if not passes:
            return 0.0
        first, last = passes[0], passes[-1]
        way_in = self.to_head[first.aisle] + first.start
        picking = sum(abs(end - start) for _, start, end in passes)
        changing = sum(self._change(done, following) for done, following in pairwise(passes))
        way_out = last.end + self.to_head[last.aisle]
        return way_in + picking + changing + way_out

    def _passes(self, places: list[Spot]) -> Iterator[_AislePass]:
        """One for each aisle with a pick, in walking order."""
        aisles = groupby(sorted(places, reverse=self.from_right), key=itemgetter(0))
        for number, (aisle, group) in enumerate(aisles):
            depths = [depth for _, depth in group]
            near, far = min(depths), max(depths)
            if not self.reversal:
                near, far = self._block(near)[0], self._block(far)[1]
            yield _AislePass(aisle, far, near) if number % 2 else _AislePass(aisle, near, far)

    def _block(self, depth: float) -> tuple[float, float]:
        back = min(bisect_right(self.crossings, depth), len(self.crossings) - 1)
        return self.crossings[back - 1], self.crossings[back]

    def _change(self, done: _AislePass, following: _AislePass) -> float:
        """The shortest walk to another aisle goes by one end of the block that it starts in."""
        ends = self._block(done.end)
        along = min(abs(done.end - end) + abs(following.start - end) for end in ends)
        return along + abs(self.x[following.aisle] - self.x[done.aisle])


def _walks_to_heads(layout: Layout) -> list[float]:
    """From the depot to each aisle's head, by way of another aisle's link where that is shorter."""
    walks = [math.inf if link is None else link for link in layout.links()]
    aisles = range(len(walks))
    for here, there in (*pairwise(aisles), *pairwise(reversed(aisles))):
        step = abs(layout.aisles[there].x - layout.aisles[here].x)
        walks[there] = min(walks[there], walks[here] + step)
    return walks
