"""The directed graph of walkways that every floor gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pickwave_common.floor.geometry import Point, Spot
from pickwave_common.floor.graph import Graph, grid_graph, network_graph
from pickwave_common.floor.grid import Layout


class Trace(NamedTuple):
    """A walk as a plan states it; the fields are those of `Route`."""

    distance: float
    path: tuple[Point, ...]
    points: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Walkways:
    """Nodes and directed arcs. Every walk from `start` to `finish` is a tour that is allowed.

    `points` has a row (x, y) for each node. The arcs are sorted by tail and then by head; no two
    join the same nodes in the same direction, none is a loop, and some may have length zero.
    `start` and `finish` may be one node. A depot with links is two: a `start` that no arc enters
    and a `finish` that none leaves. Nodes in closed parts of the floor have no arcs.
    """

    layout: Layout
    points: NDArray[np.float64]
    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    lengths: NDArray[np.float64]
    start: int
    finish: int
    node_of: dict[Spot, int]

    @property
    def num_nodes(self) -> int:
        return len(self.points)

    @cached_property
    def first_arcs(self) -> NDArray[np.int64]:
        """The arcs out of node n are those from `first_arcs[n]` up to `first_arcs[n + 1]`."""
        return np.searchsorted(self.tails, np.arange(self.num_nodes + 1))

    def trace(self, nodes: Sequence[int] | NDArray[np.integer]) -> Trace:
        """The walk along these nodes, from `start` to `finish`. A node may repeat at once.

        Raises ValueError if no arc leads from one node to the next.
        """
        walk = np.asarray(nodes, dtype=np.int64)
        walk = walk[np.append(True, walk[1:] != walk[:-1])]
        distance = float(self.lengths[self._arcs_along(walk)].sum())
        if self.layout.network is None:
            return Trace(distance, self._turns(walk), ())
        names, points = self.layout.network.names, self.layout.network.points
        passed = walk.tolist()
        return Trace(distance, tuple(points[n] for n in passed), tuple(names[n] for n in passed))

    @cached_property
    def _arc_keys(self) -> NDArray[np.int64]:
        """A rising number for each arc, and a last one that is above them all."""
        return np.append(self.tails * self.num_nodes + self.heads, self.num_nodes**2)

    @cached_property
    def _has_links(self) -> tuple[bool, bool]:
        return bool(self.layout.start_links()), bool(self.layout.finish_links())

    def _arcs_along(self, walk: NDArray[np.int64]) -> NDArray[np.int64]:
        keys = walk[:-1] * self.num_nodes + walk[1:]
        arcs = np.searchsorted(self._arc_keys, keys)
        if (self._arc_keys[arcs] != keys).any():
            raise ValueError("the walk leaves the walkways")
        return arcs

    def _turns(self, walk: NDArray[np.int64]) -> tuple[Point, ...]:
        """The ends of a walk on a grid and the points where it turns. A link stays a leg."""
        points = self.points[walk]
        headings = np.sign(np.diff(points, axis=0))
        is_turn = np.ones(len(walk), dtype=bool)
        is_turn[1:-1] = (headings[1:] != headings[:-1]).any(axis=1)
        if len(walk) > 2:
            starts_by_link, ends_by_link = self._has_links
            is_turn[1] |= starts_by_link
            is_turn[-2] |= ends_by_link
        turns = points[is_turn]
        has_moved = np.append(True, (turns[1:] != turns[:-1]).any(axis=1))
        path = tuple((x, y) for x, y in turns[has_moved].tolist())
        return path if len(path) > 1 else path * 2


def walkways_of(layout: Layout, spots: Iterable[Spot] = ()) -> Walkways:
    """The floor's walkways, with a node at each of these spots."""
    distinct = list(dict.fromkeys(spots))
    if layout.network is None:
        graph = grid_graph(layout, distinct)
    else:
        graph = network_graph(layout.network, distinct)
    arcs = _shortest_of_parallel_arcs(graph)
    return Walkways(
        layout=layout,
        points=graph.points,
        tails=graph.tails[arcs],
        heads=graph.heads[arcs],
        lengths=graph.lengths[arcs],
        start=graph.start,
        finish=graph.finish,
        node_of=dict(zip(distinct, graph.spot_nodes, strict=True)),
    )


def _shortest_of_parallel_arcs(graph: Graph) -> NDArray[np.int64]:
    """The indices of the arcs to keep, sorted by tail and head."""
    keys = graph.tails * len(graph.points) + graph.heads
    order = np.lexsort((graph.lengths, keys))
    _, firsts = np.unique(keys[order], return_index=True)
    arcs = order[firsts]
    return arcs[graph.tails[arcs] != graph.heads[arcs]]
