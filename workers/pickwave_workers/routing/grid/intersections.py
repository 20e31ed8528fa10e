"""The part of the floor that one trolley can need, as a graph on intersections."""

from bisect import bisect_left
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.grid.tour import Tour

DEPOT = 0


class Edge(NamedTuple):
    """A straight stretch between two nodes, the one nearer the depot or the left first."""

    tail: int
    head: int
    length: float


class IntersectionGraph:
    """The depot, and the intersections of the aisles and cross-aisles that touch a pick.

    Between two such intersections some shortest way uses no other aisle or cross-aisle. A link
    stands for the shortest way from the depot to an aisle's head, by whichever link of the layout.
    """

    def __init__(self, grid: Grid, subaisles: Collection[Subaisle]) -> None:
        self.grid = grid
        self.aisles, self.crosses = lines_through(subaisles)
        self.corners = [(-1, -1), *((a, c) for a in self.aisles for c in self.crosses)]
        self.node = {corner: node for node, corner in enumerate(self.corners)}
        self.edges: list[Edge] = []
        self.edge_of: dict[Subaisle, int] = {}
        self._entrances: dict[int, int] = {}
        self._add_links()
        self._add_stretches()
        self.incident: list[list[int]] = [[] for _ in self.corners]
        for index, edge in enumerate(self.edges):
            self.incident[edge.tail].append(index)
            self.incident[edge.head].append(index)

    def link_to(self, aisle: int) -> Edge:
        return self.edges[bisect_left(self.aisles, aisle)]

    def add_to_tour(self, tour: Tour, edge: Edge, times: int) -> None:
        """Record on the whole floor that this edge is walked so many times."""
        (aisle, cross), (far_aisle, far_cross) = self.corners[edge.tail], self.corners[edge.head]
        if edge.tail == DEPOT:
            aisle, cross = self._entrances[far_aisle], 0
            tour.links[aisle] += times
        for left in range(min(aisle, far_aisle), max(aisle, far_aisle)):
            tour.across[left, cross] += times
        for block in range(cross, far_cross):
            tour.through[aisle, block] += times

    def _add_links(self) -> None:
        links, x = np.array(self.grid.links), np.array(self.grid.x)
        for aisle in self.aisles:
            ways = links + np.abs(x - x[aisle])
            entrance = aisle if ways[aisle] <= ways.min() else int(ways.argmin())
            self._entrances[aisle] = entrance
            self.edges.append(Edge(DEPOT, self.node[aisle, 0], float(ways[entrance])))

    def _add_stretches(self) -> None:
        node, x, depths = self.node, self.grid.x, self.grid.depths
        for left, right in pairwise(self.aisles):
            for cross in self.crosses:
                self.edges.append(Edge(node[left, cross], node[right, cross], x[right] - x[left]))
        for aisle in self.aisles:
            for near, far in pairwise(self.crosses):
                self.edge_of[aisle, near] = len(self.edges)
                length = depths[far] - depths[near]
                self.edges.append(Edge(node[aisle, near], node[aisle, far], length))


def lines_through(subaisles: Collection[Subaisle]) -> tuple[list[int], list[int]]:
    """The aisles of these subaisles, and the cross-aisles at their ends and at the depot."""
    blocks = {block for _, block in subaisles}
    crosses = {0, *blocks, *(block + 1 for block in blocks)}
    return sorted({aisle for aisle, _ in subaisles}), sorted(crosses)
