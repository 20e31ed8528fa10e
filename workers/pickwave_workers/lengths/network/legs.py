"""Distances between stops in whole units, as the kernels read them."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pickwave_common.floor.grid import Layout, Spot
from pickwave_workers.lengths.network.distances import bare_floor, shortest_walks

START, FINISH, FIRST_STOP = 0, 1, 2

NO_WALK = 2**28
"""The length of a leg that cannot be walked. Every real route is shorter."""

LONGEST = 2**31 - 1
"""Lengths are reported in 32 bits, and stop rising here."""

_ROUND_TRIPS = 1_000
"""No route is reckoned to be longer than so many trips to the farthest point and back."""


class Legs(NamedTuple):
    """`out_of[a, b]` and `into[b, a]` are both the walk from stop a to stop b.

    No walk enters `START` or leaves `FINISH`, so those entries repeat the opposite ones. Unless
    the floor has arrows the table is then `symmetric`, and the two arrays are one.
    """

    out_of: np.ndarray
    into: np.ndarray
    symmetric: bool


@lru_cache(4)
def units_a_length(layout: Layout) -> float:
    """A power of ten. It depends on the floor alone, so all jobs of a wave round alike."""
    walkways = bare_floor(layout).walkways
    shape = walkways.num_nodes, walkways.num_nodes
    graph = csr_array((walkways.lengths, walkways.heads, walkways.first_arcs), shape=shape)
    round_trips = dijkstra(graph, indices=walkways.start) + dijkstra(
        graph.T, indices=walkways.finish
    )
    # A dead end may have no node of its own, but is no longer than the longest arc.
    farthest = round_trips[np.isfinite(round_trips)].max(initial=0)
    farthest += 2 * walkways.lengths.max(initial=0)
    return scale_for(_ROUND_TRIPS * farthest)


def scale_for(longest_route: float) -> float:
    return 10.0 ** math.floor(math.log10(NO_WALK / max(longest_route, 1e-9)))


def whole_units(distances: np.ndarray, scale: float) -> np.ndarray:
    """Rounded up, so that a tour which the search finds in time really is."""
    return np.minimum(np.ceil(distances * scale - 1e-4), NO_WALK).astype(np.int32)


def legs_between(layout: Layout, spots: Sequence[Spot]) -> Legs:
    """Spot i is stop `FIRST_STOP + i`."""
    walks, nodes = shortest_walks(layout, spots)
    nodes = [walks.walkways.start, walks.walkways.finish, *nodes]
    table, row = np.empty((len(nodes), len(nodes)), np.int32), 0
    for distances in walks.rows_between(nodes, nodes):
        table[row : row + len(distances)] = whole_units(distances, units_a_length(layout))
        row += len(distances)
    return legs_of(table)


def legs_of(table: np.ndarray) -> Legs:
    """From a table whose row `START` and column `FINISH` are right, which this completes."""
    table[:, START] = table[START]
    table[FINISH] = table[:, FINISH]
    table[START, START] = table[FINISH, FINISH] = 0
    rows = range(0, len(table), 256)
    symmetric = all(np.array_equal(table[r : r + 256], table[:, r : r + 256].T) for r in rows)
    return Legs(table, table if symmetric else table.T.copy(), symmetric)
