"""Where the picker walks on a network: from start to finish, along its links, past every pick."""

import math
from collections.abc import Iterator
from itertools import pairwise

from pickwave_common.checker.numbers import ROUNDING, same, spell
from pickwave_common.floor.grid import Bin
from pickwave_common.floor.network import Network
from pickwave_common.plan import Route


class NetworkWalkCheck:
    """Points may coincide, so a walk is followed by its points' names and not by its path."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.index_of = {name: index for index, name in enumerate(network.names)}
        self.lengths: dict[tuple[int, int], float] = {}
        for link in network.links:
            self._allow(link.tail, link.head, link.length)
            if not link.one_way:
                self._allow(link.head, link.tail, link.length)

    def check(self, route: Route, bins: list[Bin]) -> Iterator[str]:
        if unknown := [name for name in route.points if name not in self.index_of]:
            yield f"it passes point {unknown[0]!r}, which the network does not have"
            return
        walk = [self.index_of[name] for name in route.points]
        start, finish = self.network.start, self.network.finish
        if not walk or walk[0] != start or walk[-1] != finish:
            yield f"its points do not run from {self._name(start)} to {self._name(finish)}"
            return
        yield from self._check_path(route, walk)
        yield from self._check_links(walk, route.distance)
        yield from self._check_stops(walk, bins)

    def _allow(self, tail: int, head: int, length: float) -> None:
        self.lengths[tail, head] = min(length, self.lengths.get((tail, head), math.inf))

    def _check_path(self, route: Route, walk: list[int]) -> Iterator[str]:
        """The path is what gets drawn, so it must show the same walk."""
        if len(route.path) != len(walk):
            yield f"its path has {len(route.path)} entries for {len(walk)} points"
            return
        for stated, index in zip(route.path, walk, strict=True):
            place = self.network.points[index]
            if stated != place and not all(map(same, stated, place)):
                yield f"its path puts point {self._name(index)} in the wrong place"
                return

    def _check_links(self, walk: list[int], distance: float) -> Iterator[str]:
        total = 0.0
        for tail, head in pairwise(walk):
            if (tail, head) in self.lengths:
                total += self.lengths[tail, head]
            elif tail != head:
                is_reversed = (head, tail) in self.lengths
                cause = "goes against a one-way link" if is_reversed else "follows no link"
                yield f"its step from {self._name(tail)} to {self._name(head)} {cause}"
                return
        if not same(distance, total, 2 * ROUNDING):
            yield f"it states a distance of {spell(distance)}, but its path is {spell(total)} long"

    def _check_stops(self, walk: list[int], bins: list[Bin]) -> Iterator[str]:
        """Take each pick at the first chance: if any timing fits the list, this one does."""
        step = 0
        for place in bins:
            point, _ = place.spot
            try:
                step = walk.index(point, step)
            except ValueError:
                yield f"its path does not pass bin {place.name!r} in the order of the picks"
                return

    def _name(self, index: int) -> str:
        return repr(self.network.names[index])
