"""Sketches of where an order's picks lie, and the neighbour lists made from them."""

import numpy as np

from pickwave_workers.batching.search.annealing.neighbours import rank_candidates
from pickwave_workers.batching.search.annealing.state import SIGN_WORDS
from pickwave_workers.lengths.grid.provider import Meter

SIGN_BITS = 64 * SIGN_WORDS // 2
_CANDIDATES = 2_500
_ROWS_AT_ONCE = 256


def signs_of(meter: Meter) -> np.ndarray:
    """For each order, the bit sets of its subaisles and of its way to them.

    The way is a comb: along the front from the depot, and into each subaisle as far as the picks,
    cut into cells of about equal length. On a large floor several places share a bit.
    """
    grid, home = meter.floor.grid, meter.floor.home
    subaisles = grid.num_aisles * grid.num_blocks
    width = grid.x[-1] - grid.x[0]
    cell = (grid.num_aisles * grid.depths[-1] + width) / SIGN_BITS
    front_cells = min(int(width / cell), SIGN_BITS // 4)
    cells = max(1, (SIGN_BITS - front_cells) // subaisles)

    aisles = meter.pick_subaisles // grid.num_blocks
    columns = np.rint((np.array(grid.x) - grid.x[0]) * front_cells / (width or 1)).astype(int)
    first = front_cells + meter.pick_subaisles * cells % (SIGN_BITS - front_cells - cells + 1)
    way = _span(first, first + 1 + (meter.pick_depths * cells).astype(int))
    way |= _span(*np.sort([columns[aisles], np.full_like(aisles, columns[home])], axis=0))
    bits = meter.pick_subaisles % SIGN_BITS

    signs = np.zeros((len(meter.rows), SIGN_WORDS), np.int64)
    np.bitwise_or.at(signs, meter.pick_orders, np.hstack([_span(bits, bits + 1), way]))
    return signs


def neighbours_of(signs: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """For each order `count` orders like it, or all if there are no more."""
    orders = np.arange(len(signs))
    if count >= len(orders):
        return np.tile(orders.astype(np.int32), (len(orders), 1))
    lists = []
    for start in range(0, len(orders), _ROWS_AT_ONCE):
        rows = signs[start : start + _ROWS_AT_ONCE]
        candidates = rng.permutation(orders)[:_CANDIDATES]
        ranks = np.empty((len(rows), len(candidates)), np.int64)
        rank_candidates(rows, signs[candidates], candidates, ranks)
        ranks.partition(count)
        lists.append(np.sort(ranks[:, :count] & 0xFFFFF).astype(np.int32))
    return np.vstack(lists)


def _span(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Rows of words with the bits from each start up to its end set."""
    below = np.tri(SIGN_BITS + 1, SIGN_BITS, -1, dtype=np.uint8)
    words = np.packbits(below, axis=1, bitorder="little").view(np.int64)
    return words[starts] ^ words[ends]
