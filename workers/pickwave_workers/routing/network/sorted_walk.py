"""The baseline's walk on any floor: down a sorted list, by the shortest way from stop to stop."""

import re
from collections.abc import Collection, Sequence
from itertools import groupby

import numpy as np

from pickwave_common.floor.grid import Bin, Layout, Spot
from pickwave_workers.lengths.network.distances import distances_between
from pickwave_workers.routing.network.ordering import length_of, one_way_groups


class SortedWalk:
    """On a grid the list is in snake order, and on a network in the order of the bins' names.

    A stop to which there is no way back is made before the picker goes on.
    """

    def __init__(self, layout: Layout, bins: Sequence[Bin]) -> None:
        self.layout = layout
        if layout.network is None:
            spots = self._aisle_by_aisle([bin.spot for bin in bins])
        else:
            spots = [bin.spot for bin in sorted(bins, key=lambda bin: _natural(bin.name))]
        self._position = {spot: place for place, spot in enumerate(dict.fromkeys(spots))}

    def length(self, spots: Collection[Spot]) -> float:
        stops = sorted(spots, key=self._position.__getitem__)
        distances = distances_between(self.layout, stops)
        order = [stop for group in one_way_groups(distances) for stop in group]
        if self.layout.network is None:
            order = _snake(distances, order, stops)
        return length_of(distances, order)

    def _aisle_by_aisle(self, spots: list[Spot]) -> list[Spot]:
        """From the side of the floor nearer the depot, and in an aisle from the end nearer it."""
        aisles, cross_aisles = self.layout.aisles, self.layout.cross_aisles
        depot_x, depot_y = self.layout.depot
        from_right = abs(aisles[-1].x - depot_x) < abs(aisles[0].x - depot_x)
        sign = -1 if from_right else 1
        front = min(cross_aisles[0], cross_aisles[-1], key=lambda y: abs(y - depot_y))
        return sorted(spots, key=lambda spot: (sign * spot[0], abs(spot[1] - front)))


def _snake(distances: np.ndarray, order: list[int], stops: list[Spot]) -> list[int]:
    """Turn every second aisle round. One that is shorter the other way is walked that way."""
    snake: list[int] = []
    outwards = True
    for _, group in groupby(order, key=lambda stop: stops[stop - 1][0]):
        in_aisle = list(group)
        out = distances[in_aisle[:-1], in_aisle[1:]].sum()
        back = distances[in_aisle[1:], in_aisle[:-1]].sum()
        if not np.isclose(out, back, rtol=1e-6, atol=0):
            outwards = out < back
        snake += in_aisle if outwards else in_aisle[::-1]
        outwards = not outwards
    return snake


def _natural(name: str) -> list[tuple[int, str]]:
    """A sort key by which A-2 comes before A-10."""
    key = []
    for number, text in re.findall(r"0*([0-9]+)|([^0-9]+)", name):
        key.append((len(number), number or text))
    return key
