"""The yardstick: the walk of a warehouse system that fills trolleys in turn and sorts by bin."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import TYPE_CHECKING

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.plan import Baseline
from pickwave_common.wave import TOLERANCE, Wave

if TYPE_CHECKING:
    from pickwave._pipeline.stock.allocation import Draw


def baseline(wave: Wave, draws: Sequence[Sequence["Draw"]], *, reversal: bool = True) -> Baseline:
    """Orders in file order, the next trolley when one is full, and bins in snake order."""
    snake = Snake(wave.layout, reversal)
    spots = [(place.aisle, place.y) for place in wave.bins]
    walks = [
        snake.length({spots[draw.bin] for order in batch for draw in draws[order]})
        for batch in _fill_in_turn(wave)
    ]
    return Baseline(round(math.fsum(walks), 6), len(walks))


def _fill_in_turn(wave: Wave) -> Iterator[range]:
    limits = wave.trolley.limits()
    carried = dict.fromkeys(limits, 0.0)
    first = 0
    for index, order in enumerate(wave.orders):
        load = wave.trolley.load_of(order)
        carried = {name: carried[name] + load[name] for name in limits}
        if index > first and any(carried[name] > limits[name] * (1 + TOLERANCE) for name in limits):
            yield range(first, index)
            first, carried = index, load
    if wave.orders:
        yield range(first, len(wave.orders))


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
        sweeps = list(self._sweeps(places))
        if not sweeps:
            return 0.0
        (first_aisle, first_depth, _), (last_aisle, _, last_depth) = sweeps[0], sweeps[-1]
        return (
            self.to_head[first_aisle]
            + first_depth
            + sum(abs(end - start) for _, start, end in sweeps)
            + sum(self._change(a, end, b, start) for (a, _, end), (b, start, _) in pairwise(sweeps))
            + last_depth
            + self.to_head[last_aisle]
        )

    def _sweeps(self, places: list[Spot]) -> Iterator[tuple[int, float, float]]:
        """Each aisle with a pick, and the depths at which its picking starts and ends."""
        aisles = groupby(sorted(places, reverse=self.from_right), key=itemgetter(0))
        for number, (aisle, group) in enumerate(aisles):
            depths = [depth for _, depth in group]
            near, far = min(depths), max(depths)
            if not self.reversal:
                near, far = self._block(near)[0], self._block(far)[1]
            yield (aisle, far, near) if number % 2 else (aisle, near, far)

    def _block(self, depth: float) -> tuple[float, float]:
        back = min(bisect_right(self.crossings, depth), len(self.crossings) - 1)
        return self.crossings[back - 1], self.crossings[back]

    def _change(self, aisle: int, depth: float, next_aisle: int, next_depth: float) -> float:
        """The shortest walk to another aisle goes by one end of the block that it starts in."""
        along = min(abs(depth - end) + abs(next_depth - end) for end in self._block(depth))
        return along + abs(self.x[next_aisle] - self.x[aisle])


def _walks_to_heads(layout: Layout) -> list[float]:
    """From the depot to each aisle's head, by way of another aisle's link where that is shorter."""
    walks = [math.inf if link is None else link for link in layout.links()]
    aisles = range(len(walks))
    for here, there in (*pairwise(aisles), *pairwise(reversed(aisles))):
        step = abs(layout.aisles[there].x - layout.aisles[here].x)
        walks[there] = min(walks[there], walks[here] + step)
    return walks
