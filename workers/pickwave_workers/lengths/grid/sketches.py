"""Sketches of where an order's picks lie on a grid."""

import numpy as np

from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.picks import GridPicks
from pickwave_workers.lengths.protocol import REGION_BITS, SKETCH_WORDS


def grid_sketches(grid: Grid, home: int, picks: GridPicks, num_orders: int) -> np.ndarray:
    """The regions are the subaisles. `home` is the aisle nearest the depot.

    On a large floor several places share a bit.
    """
    regions = picks.subaisles % REGION_BITS
    region_words = _bit_ranges(regions, regions + 1)
    sketches = np.zeros((num_orders, SKETCH_WORDS), np.int64)
    pick_sketches = np.hstack([region_words, _approaches(grid, home, picks)])
    np.bitwise_or.at(sketches, picks.orders, pick_sketches)
    return sketches


def _approaches(grid: Grid, home: int, picks: GridPicks) -> np.ndarray:
    """For each pick: the cells along the front to its aisle, and those of its subaisle up to it."""
    width = grid.x[-1] - grid.x[0]
    cell_length = (grid.num_aisles * grid.depths[-1] + width) / REGION_BITS
    front_cells = min(int(width / cell_length), REGION_BITS // 4)
    subaisle_cells = max(1, (REGION_BITS - front_cells) // (grid.num_aisles * grid.num_blocks))

    aisle_cells = np.rint((np.array(grid.x) - grid.x[0]) * front_cells / (width or 1)).astype(int)
    turn_cells = aisle_cells[picks.subaisles // grid.num_blocks]
    along_front = _bit_ranges(
        np.minimum(turn_cells, aisle_cells[home]), np.maximum(turn_cells, aisle_cells[home])
    )

    first_cell_choices = REGION_BITS - front_cells - subaisle_cells + 1
    first_cells = front_cells + picks.subaisles * subaisle_cells % first_cell_choices
    pick_cells = first_cells + (picks.depths * subaisle_cells).astype(int)
    return along_front | _bit_ranges(first_cells, pick_cells + 1)


def _bit_ranges(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Rows of words with the bits from each start up to before its end set."""
    bits_below = np.tri(REGION_BITS + 1, REGION_BITS, -1, dtype=np.uint8)
    words_below = np.packbits(bits_below, axis=1, bitorder="little").view(np.int64)
    return words_below[starts] ^ words_below[ends]
