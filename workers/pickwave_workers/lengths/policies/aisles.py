"""A plain grid as the routing policies see it: whole aisles between a front and a back."""

import math
from itertools import pairwise

from pickwave_common.floor.grid import Layout

_ROUNDING = 1e-9
"""A pick this share of the aisle beyond its middle is taken to lie at the middle."""


class WholeAisles:
    """The front is the depot's cross-aisle. Lengths are in the layout's units.

    `to_head[a]` is the shortest walk from the depot to the front end of aisle a, which takes the
    depot's link to `link_aisles[a]`. Tours work from the side of the floor nearer the depot: the
    left, unless `from_right`. A pick no deeper than `middle` lies in the front half.
    """

    def __init__(self, layout: Layout) -> None:
        first, last = layout.cross_aisles[0], layout.cross_aisles[-1]
        self.front_y = layout.depot_y
        self.back_y = last if self.front_y == first else first
        self.length = last - first
        self.middle = self.length * (0.5 + _ROUNDING)
        self.x = [aisle.x for aisle in layout.aisles]
        self.links = [math.inf if link is None else link for link in layout.links()]
        self.to_head, self.link_aisles = list(self.links), list(range(len(self.x)))
        aisles = range(len(self.x))
        for here, there in (*pairwise(aisles), *pairwise(reversed(aisles))):
            by_neighbour = self.to_head[here] + abs(self.x[there] - self.x[here])
            if by_neighbour < self.to_head[there]:
                self.to_head[there], self.link_aisles[there] = by_neighbour, self.link_aisles[here]
        self.from_right = self.to_head[-1] < self.to_head[0] * (1 - _ROUNDING)

    def rank(self, aisle: int) -> int:
        """An aisle's place in the order in which tours take them."""
        return len(self.x) - 1 - aisle if self.from_right else aisle

    def depth_of(self, y: float) -> float:
        return abs(y - self.front_y)
