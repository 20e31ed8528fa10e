"""Distances from many nodes to many, over a contracted graph: up, across the core, and down."""

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.network.contraction import Hierarchy


@kernel
def mark_ancestors(hierarchy: Hierarchy, marked: np.ndarray) -> None:
    """Mark every node that a climb from a marked node can pass."""
    for node in range(len(hierarchy.first) - 1):
        if marked[node]:
            for arc in range(hierarchy.first[node], hierarchy.first[node + 1]):
                marked[hierarchy.uppers[arc]] = True


@inline
def _climb(hierarchy: Hierarchy, below_core: np.ndarray, reached: np.ndarray) -> None:
    for node in below_core:
        if reached[node] < np.inf:
            for arc in range(hierarchy.first[node], hierarchy.first[node + 1]):
                upper = np.uintp(hierarchy.uppers[arc])
                reached[upper] = min(reached[upper], reached[node] + hierarchy.up[arc])


@inline
def _cross(core: np.ndarray, table: np.ndarray, reached: np.ndarray, across: np.ndarray) -> None:
    for index in range(len(core)):
        across[index] = np.inf
    for entry in range(len(core)):
        to_entry = reached[core[entry]]
        if to_entry < np.inf:
            for index in range(len(core)):
                across[index] = min(across[index], to_entry + table[entry, index])
    for index in range(len(core)):
        reached[core[index]] = across[index]


@inline
def _descend(hierarchy: Hierarchy, below_core: np.ndarray, reached: np.ndarray) -> None:
    for index in range(len(below_core) - 1, -1, -1):
        node = np.uintp(below_core[index])
        shortest = reached[node]
        for arc in range(np.uintp(hierarchy.first[node]), np.uintp(hierarchy.first[node + 1])):
            upper = np.uintp(hierarchy.uppers[arc])
            shortest = min(shortest, reached[upper] + hierarchy.down[arc])
        reached[node] = shortest


@kernel
def fill_distances(
    hierarchy: Hierarchy,
    below_core: np.ndarray,
    core: np.ndarray,
    table: np.ndarray,
    sources: np.ndarray,
    targets: np.ndarray,
    work: np.ndarray,
    distances: np.ndarray,
) -> None:
    """Set `distances[i, j]` to the shortest walk from `sources[i]` to `targets[j]`.

    `below_core` and `core` list the ancestors of all those nodes, rising, and `table` has the
    distances within `core`. `work` is two rows of memory, with a column for each node.
    """
    reached, across = work[0], work[1]
    for row in range(len(sources)):
        for node in below_core:
            reached[node] = np.inf
        for node in core:
            reached[node] = np.inf
        reached[sources[row]] = 0
        _climb(hierarchy, below_core, reached)
        _cross(core, table, reached, across)
        _descend(hierarchy, below_core, reached)
        for column in range(len(targets)):
            distances[row, column] = reached[targets[column]]
