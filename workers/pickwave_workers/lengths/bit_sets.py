"""Orders as bit sets of the places that they need; a trolley's set is the union of its orders'."""

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.queue import Queue

WORD_BITS = 32


def order_rows(num_orders: int, num_words: int, orders: np.ndarray, bits: np.ndarray) -> np.ndarray:
    """A row for each order, with `bits[i]` set for `orders[i]`, and an empty one for no order."""
    num_vectors = max(1, -(-num_words // LANES))
    rows = lanes.zeros(num_orders + 1, num_vectors * LANES)
    masks = (1 << bits % WORD_BITS).astype(np.int32)
    np.bitwise_or.at(rows, (orders, bits // WORD_BITS), masks)
    return rows


@inline
def unite_lanes(queue: Queue, count: int, rows: np.ndarray, picks: np.ndarray) -> None:
    """Set the first `count` rows of `picks` to the union of the `rows` of their lanes' orders."""
    num_vectors = picks.shape[1] // LANES
    for vector in range(num_vectors):
        shared = lanes.splat(0)
        for place in range(queue.starts[0]):
            order = queue.orders[np.uintp(place)]
            shared = lanes.union(shared, lanes.load(rows, order * num_vectors + vector))
        for lane in range(count):
            united = shared
            for place in range(queue.starts[lane], queue.starts[lane + 1]):
                order = queue.orders[np.uintp(place)]
                united = lanes.union(united, lanes.load(rows, order * num_vectors + vector))
            lanes.store(picks, lane * num_vectors + vector, united)
