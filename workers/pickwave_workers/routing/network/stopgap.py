"""Shortest walks between stops, and a local search for their order."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.floor.walkways import walkways_of


def distances_between(layout: Layout, spots: Sequence[Spot]) -> np.ndarray:
    walkways = walkways_of(layout, spots)
    shape = (walkways.num_nodes, walkways.num_nodes)
    graph = csr_array((walkways.lengths, walkways.heads, walkways.first_arcs), shape=shape)
    nodes = [walkways.node_of[spot] for spot in spots]
    from_each = dijkstra(graph, indices=[walkways.start, *nodes])
    return from_each[:, [walkways.finish, *nodes]]


def good_walk(distances: np.ndarray, start: list[int]) -> list[int]:
    """Move each stop in turn to where it costs least."""
    order = list(start)
    for stop in start * 4:
        order.remove(stop)
        tails, heads = [0, *order], [*order, 0]
        added = distances[tails, stop] + distances[stop, heads] - distances[tails, heads]
        order.insert(int(added.argmin()), stop)
    return order
