"""The floor as the solvers see it: the depot always on cross-aisle 0."""

import math
from bisect import bisect_right
from collections.abc import Iterable

from pickwave_common.floor.grid import Layout, Spot

Subaisle = tuple[int, int]
"""An aisle and a block. Block b lies between cross-aisles b (its front) and b + 1 (its back)."""


class Grid:
    """A layout with its cross-aisles and blocks numbered away from the depot."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.num_aisles = len(layout.aisles)
        self.num_blocks = layout.num_blocks
        self.x = [aisle.x for aisle in layout.aisles]
        front = layout.depot_y
        self.y = sorted(layout.cross_aisles, key=lambda y: abs(y - front))
        self.depths = [abs(y - front) for y in self.y]
        self.links = [math.inf if link is None else link for link in layout.links()]

    def block_length(self, block: int) -> float:
        return self.depths[block + 1] - self.depths[block]

    def locate(self, spot: Spot) -> tuple[Subaisle, float]:
        """The spot's subaisle, and its offset from that subaisle's front."""
        aisle, y = spot
        depth = abs(y - self.y[0])
        block = min(bisect_right(self.depths, depth), self.num_blocks) - 1
        return (aisle, block), depth - self.depths[block]

    def offsets(self, spots: Iterable[Spot]) -> dict[Subaisle, list[float]]:
        """The distinct offsets of these spots, rising, by subaisle."""
        found: dict[Subaisle, list[float]] = {}
        for subaisle, offset in sorted(map(self.locate, set(spots))):
            found.setdefault(subaisle, []).append(offset)
        return found
