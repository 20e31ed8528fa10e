"""Shrinking a walkway graph to a small core, as contraction hierarchies do (Geisberger 2008).

A node with few neighbours is taken out, and shortcuts among those neighbours keep every distance.
A shortest walk then climbs from its source to the core, crosses that, and descends to its target.
"""

import math
from typing import NamedTuple

import numpy as np

from pickwave_common.floor.walkways import Walkways

_MOST_NEIGHBOURS = 8
"""Taking out a node with more would add far more arcs than it removes."""

_Neighbours = dict[int, float]


class Hierarchy(NamedTuple):
    """Nodes are numbered by `rank`: first those taken out, in that order, and then the core.

    When node v was taken out, its neighbours were `uppers[first[v] : first[v + 1]]`, at the lengths
    `up` from v and `down` to v, infinite where there was no arc.
    """

    rank: np.ndarray
    first: np.ndarray
    uppers: np.ndarray
    up: np.ndarray
    down: np.ndarray


class CoreArcs(NamedTuple):
    """The arcs that are left, with the core's nodes numbered from zero."""

    tails: np.ndarray
    heads: np.ndarray
    lengths: np.ndarray


def contract(walkways: Walkways, core_size: float) -> tuple[Hierarchy, CoreArcs]:
    """Take nodes out until about `core_size` are left, or all have many neighbours."""
    if walkways.num_nodes <= core_size:
        ranks, no_nodes = np.arange(walkways.num_nodes), np.zeros(0, np.int64)
        flat = Hierarchy(ranks, np.zeros(1, np.int64), no_nodes, np.zeros(0), np.zeros(0))
        return flat, CoreArcs(walkways.tails, walkways.heads, walkways.lengths)

    graph = _adjacency(walkways)
    removed: dict[int, list[tuple[int, float, float]]] = {}
    for most_neighbours in range(2, _MOST_NEIGHBOURS + 1):
        while len(graph) > core_size and (nodes := _independent_nodes(graph, most_neighbours)):
            for node in nodes:
                removed[node] = _take_out(graph, node)

    rank = np.empty(walkways.num_nodes, np.int64)
    rank[[*removed, *graph]] = np.arange(walkways.num_nodes)
    upward = np.array([arc for arcs in removed.values() for arc in arcs]).reshape(-1, 3)
    first = np.cumsum([0, *map(len, removed.values())])
    uppers = rank[upward[:, 0].astype(np.int64)]
    hierarchy = Hierarchy(rank, first, uppers, upward[:, 1].copy(), upward[:, 2].copy())
    return hierarchy, _core_arcs(graph, rank - len(removed))


def _adjacency(walkways: Walkways) -> dict[int, _Neighbours]:
    """Each node's neighbours in either direction; the way against an arrow is infinitely long."""
    graph: dict[int, _Neighbours] = {node: {} for node in range(walkways.num_nodes)}
    arcs = walkways.tails.tolist(), walkways.heads.tolist(), walkways.lengths.tolist()
    for tail, head, length in zip(*arcs, strict=True):
        graph[tail][head] = length
        graph[head].setdefault(tail, math.inf)
    return graph


def _independent_nodes(graph: dict[int, _Neighbours], most_neighbours: int) -> list[int]:
    """No two are neighbours, so a long aisle halves each time and the climb stays short."""
    chosen: list[int] = []
    beside_chosen: set[int] = set()
    for node, neighbours in graph.items():
        if len(neighbours) <= most_neighbours and node not in beside_chosen:
            chosen.append(node)
            beside_chosen.update(neighbours)
    return chosen


def _take_out(graph: dict[int, _Neighbours], node: int) -> list[tuple[int, float, float]]:
    """Returns each neighbour, with the lengths to it and from it."""
    outward = graph.pop(node)
    arcs = [(other, length, graph[other].pop(node)) for other, length in outward.items()]
    for tail, _, into_node in arcs:
        from_tail = graph[tail]
        for head, out_of_node in outward.items():
            if head != tail:
                from_tail[head] = min(from_tail.get(head, math.inf), into_node + out_of_node)
    return arcs


def _core_arcs(graph: dict[int, _Neighbours], number: np.ndarray) -> CoreArcs:
    arcs = [
        (tail, head, length)
        for tail, neighbours in graph.items()
        for head, length in neighbours.items()
        if length < math.inf
    ]
    tails, heads, lengths = np.array(arcs).reshape(-1, 3).T
    return CoreArcs(number[tails.astype(np.int64)], number[heads.astype(np.int64)], lengths)
