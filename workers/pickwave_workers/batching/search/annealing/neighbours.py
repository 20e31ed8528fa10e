"""Neighbour lists: for each order, the orders whose picks lie most like its own."""

from collections.abc import Callable

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.lanes import count_bits
from pickwave_workers.lengths.protocol import REGION_WORDS, SKETCH_WORDS

# An order is compared with a random sample of the others, which keeps the time linear.
_CANDIDATES = 2_500
_ORDERS_AT_ONCE = 256

_FIELD_BITS = 20
"""A sort key holds, from the top: the dissimilarity, a tie-break and the candidate."""

_AFTER_ALL_OTHERS = 1 << 3 * _FIELD_BITS


def neighbours_of(
    sketches: np.ndarray,
    count: int,
    rng: np.random.Generator,
    clash: Callable[[np.ndarray, np.ndarray], np.ndarray] | None = None,
) -> np.ndarray:
    """A row of `count` orders for each order, or of all orders if there are no more.

    `clash(some, others)` marks, in a row for each of some orders, the others that come last.
    """
    orders = np.arange(len(sketches))
    if count >= len(orders):
        return np.tile(orders.astype(np.int32), (len(orders), 1))
    lists = []
    for first in range(0, len(orders), _ORDERS_AT_ONCE):
        some = sketches[first : first + _ORDERS_AT_ONCE]
        candidates = rng.permutation(orders)[:_CANDIDATES]
        keys = np.empty((len(some), len(candidates)), np.int64)
        _set_sort_keys(some, sketches[candidates], candidates, keys)
        if clash:
            keys += clash(orders[first : first + _ORDERS_AT_ONCE], candidates) * _AFTER_ALL_OTHERS
        keys.partition(count)
        most_alike = keys[:, :count] % (1 << _FIELD_BITS)
        lists.append(np.sort(most_alike).astype(np.int32))
    return np.vstack(lists)


@inline
def _dissimilarity(sketch: np.ndarray, other: np.ndarray) -> int:
    """A weighted Hamming distance. It is least where the other order's picks cover this one's."""
    total = 0
    for word in range(SKETCH_WORDS):
        uncovered = count_bits(sketch[word] & ~other[word])
        unneeded = count_bits(other[word] & ~sketch[word])
        weight = 4 if word < REGION_WORDS else 1
        total += weight * (2 * uncovered + unneeded)
    return total


@kernel
def _set_sort_keys(
    sketches: np.ndarray, their_sketches: np.ndarray, candidates: np.ndarray, keys: np.ndarray
) -> None:
    """Set `keys[i, j]` so that sorting row i puts the candidates most like order i first."""
    for row in range(len(keys)):
        for column in range(len(candidates)):
            dissimilarity = _dissimilarity(sketches[row], their_sketches[column])
            # A hash, so that orders which are all alike do not all get the same neighbours.
            tie_break = (row * 7919 + column) * 40503 % 65521
            key = (dissimilarity << _FIELD_BITS) | tie_break
            keys[row, column] = (key << _FIELD_BITS) | candidates[column]
