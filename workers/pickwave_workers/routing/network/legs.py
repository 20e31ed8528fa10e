"""The nodes of a walk from stop to stop, by A* search (Hart, Nilsson and Raphael 1968).

SciPy's Dijkstra cannot stop at its target, and a wave has tens of thousands of short legs.
"""

from typing import NamedTuple

import numpy as np

from pickwave_common.floor.walkways import Walkways
from pickwave_workers.jit import inline, kernel

_NO_WAY, _NO_ROOM = -1, -2


class _LegSearch(NamedTuple):
    """The walkways, and the working memory of one thread.

    No walk is shorter than the straight line between two `points`. `reached_on` and `settled_on`
    hold the number of the last leg on which a node was reached or settled, so that nothing needs
    clearing between legs. `heap_keys` and `heap_nodes` are a binary heap.
    """

    first_arcs: np.ndarray
    heads: np.ndarray
    lengths: np.ndarray
    points: np.ndarray
    distances: np.ndarray
    parents: np.ndarray
    reached_on: np.ndarray
    settled_on: np.ndarray
    heap_keys: np.ndarray
    heap_nodes: np.ndarray


class LegTracer:
    """Finds shortest walks on one graph. Threads may share it."""

    def __init__(self, walkways: Walkways) -> None:
        self.walkways = walkways
        points = walkways.points
        straight = np.hypot(*(points[walkways.heads] - points[walkways.tails]).T)
        apart = straight > 0
        # A link may be stated shorter than it is drawn, and the estimate must never be too long.
        shrink = (walkways.lengths[apart] / straight[apart]).min(initial=1.0)
        self._points = points * shrink * (1 - 1e-9)

    def nodes_along(self, stops: list[int]) -> np.ndarray:
        """Every node of the shortest walk from the start by these nodes, in turn, to the finish."""
        ends = np.array([self.walkways.start, *stops, self.walkways.finish], np.int64)
        room = 2 * self.walkways.num_nodes
        while True:
            walk = np.empty(room, np.int64)
            count = _trace_walk(self._new_search(), ends, walk)
            if count == _NO_WAY:
                raise ValueError("no walk passes the stops in this order")
            if count != _NO_ROOM:
                return walk[:count]
            room *= 4

    def _new_search(self) -> _LegSearch:
        walkways = self.walkways
        nodes, arcs = walkways.num_nodes, len(walkways.heads)
        return _LegSearch(
            first_arcs=walkways.first_arcs,
            heads=walkways.heads,
            lengths=walkways.lengths,
            points=self._points,
            distances=np.empty(nodes),
            parents=np.empty(nodes, np.int64),
            reached_on=np.zeros(nodes, np.int32),
            settled_on=np.zeros(nodes, np.int32),
            heap_keys=np.empty(arcs + 1),
            heap_nodes=np.empty(arcs + 1, np.int64),
        )


@inline
def _push(search: _LegSearch, size: int, key: float, node: int) -> None:
    """Add a node to a heap that has `size` entries."""
    keys, nodes = search.heap_keys, search.heap_nodes
    place = size
    while place > 0 and keys[(place - 1) // 2] > key:
        above = (place - 1) // 2
        keys[place], nodes[place] = keys[above], nodes[above]
        place = above
    keys[place], nodes[place] = key, node


@inline
def _pop(search: _LegSearch, size: int) -> int:
    """Take the node with the least key from a heap that has `size` entries."""
    keys, nodes = search.heap_keys, search.heap_nodes
    least, last = nodes[0], size - 1
    place = 0
    while 2 * place + 1 < last:
        below = 2 * place + 1
        if below + 1 < last and keys[below + 1] < keys[below]:
            below += 1
        if keys[below] >= keys[last]:
            break
        keys[place], nodes[place] = keys[below], nodes[below]
        place = below
    keys[place], nodes[place] = keys[last], nodes[last]
    return least


@inline
def _straight_line(points: np.ndarray, one: int, other: int) -> float:
    across, along = points[one, 0] - points[other, 0], points[one, 1] - points[other, 1]
    return np.sqrt(across * across + along * along)


@inline
def _search_leg(search: _LegSearch, leg: int, source: int, target: int) -> bool:
    """Set `parents` along a shortest walk, and return whether there is one."""
    search.distances[source], search.reached_on[source] = 0.0, leg
    search.heap_keys[0], search.heap_nodes[0] = 0.0, source
    size = 1
    while size > 0:
        node = _pop(search, size)
        size -= 1
        if node == target:
            return True
        if search.settled_on[node] == leg:
            continue
        search.settled_on[node] = leg
        for arc in range(search.first_arcs[node], search.first_arcs[node + 1]):
            head = search.heads[arc]
            distance = search.distances[node] + search.lengths[arc]
            if search.settled_on[head] == leg:
                continue
            if search.reached_on[head] != leg or distance < search.distances[head]:
                search.distances[head], search.reached_on[head] = distance, leg
                search.parents[head] = node
                _push(search, size, distance + _straight_line(search.points, head, target), head)
                size += 1
            elif distance == search.distances[head]:
                # A fixed rule for ties keeps a walk across open floor from zigzagging.
                search.parents[head] = min(search.parents[head], node)
    return False


@kernel
def _trace_walk(search: _LegSearch, ends: np.ndarray, walk: np.ndarray) -> int:
    """Fill `walk` with the nodes from each of `ends` to the next, and return their number."""
    walk[0] = ends[0]
    count = 1
    for leg in range(1, len(ends)):
        source, target = ends[leg - 1], ends[leg]
        if not _search_leg(search, leg, source, target):
            return _NO_WAY
        node = target
        while node != source:
            node = search.parents[node]
            count += 1
        if count > len(walk):
            return _NO_ROOM
        node, place = target, count - 1
        while node != source:
            walk[place] = node
            node = search.parents[node]
            place -= 1
    return count
