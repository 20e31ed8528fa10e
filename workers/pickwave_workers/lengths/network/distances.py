"""The lengths of the shortest walks between spots, on any floor."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from threading import Lock

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.floor.walkways import Walkways, walkways_of
from pickwave_workers.lengths.network.climbing import fill_distances, mark_ancestors
from pickwave_workers.lengths.network.contraction import contract

_CORE_SIZE = 400
"""Dijkstra's algorithm is quick enough on so many nodes."""

_SPOTS_WORTH_CONTRACTING = 200
"""A grid's graph changes with its spots, so it is contracted only for many of them."""

_ROWS_AT_ONCE = 256
_MOST_KEPT_DISTANCES = 50_000_000
"""Between the nodes of one floor's core: 400 MB."""

_FLOORS_KEPT = 4
_PREPARING = Lock()


class ShortestWalks:
    """Distances between the nodes of one walkway graph. Threads may share it."""

    def __init__(self, walkways: Walkways, core_size: float = _CORE_SIZE) -> None:
        self.walkways = walkways
        self._hierarchy, arcs = contract(walkways, core_size)
        self._num_removed = len(self._hierarchy.first) - 1
        size = walkways.num_nodes - self._num_removed
        self._core = csr_array((arcs.lengths, (arcs.tails, arcs.heads)), shape=(size, size))
        self._core_rows: dict[int, np.ndarray] = {}

    def between(self, sources: Sequence[int], targets: Sequence[int]) -> np.ndarray:
        """A row for each source node; infinite where there is no walk."""
        return np.vstack(list(self.rows_between(sources, targets)))

    def rows_between(self, sources: Sequence[int], targets: Sequence[int]) -> Iterator[np.ndarray]:
        """The same, a few rows at a time."""
        hierarchy = self._hierarchy
        from_ranks, to_ranks = hierarchy.rank[list(sources)], hierarchy.rank[list(targets)]
        marked = np.zeros(len(hierarchy.rank), bool)
        marked[from_ranks] = marked[to_ranks] = True
        mark_ancestors(hierarchy, marked)
        ancestors = np.flatnonzero(marked)
        below_core, core = np.split(ancestors, [ancestors.searchsorted(self._num_removed)])
        table = self._core_table(core - self._num_removed)
        work = np.empty((2, len(marked)))
        for first in range(0, len(from_ranks), _ROWS_AT_ONCE):
            some = from_ranks[first : first + _ROWS_AT_ONCE]
            rows = np.empty((len(some), len(to_ranks)))
            fill_distances(hierarchy, below_core, core, table, some, to_ranks, work, rows)
            yield rows

    def _core_table(self, nodes: np.ndarray) -> np.ndarray:
        table = np.empty((len(nodes), len(nodes)))
        for first in range(0, len(nodes), _ROWS_AT_ONCE):
            some = nodes[first : first + _ROWS_AT_ONCE].tolist()
            for index, row in enumerate(self._rows_from(some), first):
                row.take(nodes, out=table[index])
        return table

    def _rows_from(self, nodes: list[int]) -> list[np.ndarray]:
        kept = self._core_rows
        unknown = [node for node in nodes if node not in kept]
        rows = dijkstra(self._core, indices=unknown) if unknown else ()
        found = dict(zip(unknown, rows, strict=True))
        if len(kept) * self._core.shape[0] < _MOST_KEPT_DISTANCES:
            kept.update(found)
        return [found[node] if node in found else kept[node] for node in nodes]


def shortest_walks(layout: Layout, spots: Sequence[Spot]) -> tuple[ShortestWalks, list[int]]:
    """The floor's shortest walks, and the node of each spot."""
    if layout.network is not None:
        return bare_floor(layout), [point for point, _ in spots]
    walkways = walkways_of(layout, spots)
    core_size = _CORE_SIZE if len(spots) > _SPOTS_WORTH_CONTRACTING else math.inf
    return ShortestWalks(walkways, core_size), [walkways.node_of[spot] for spot in spots]


def bare_floor(layout: Layout) -> ShortestWalks:
    """The shortest walks of a floor with no spots added. A process works them out once."""
    with _PREPARING:
        return _bare_floor(layout)


@lru_cache(_FLOORS_KEPT)
def _bare_floor(layout: Layout) -> ShortestWalks:
    return ShortestWalks(walkways_of(layout))


def distances_between(layout: Layout, spots: Sequence[Spot]) -> np.ndarray:
    """Spot i has index i + 1. Row 0 leads from the start, and column 0 to the finish."""
    walks, nodes = shortest_walks(layout, spots)
    return walks.between([walks.walkways.start, *nodes], [walks.walkways.finish, *nodes])
