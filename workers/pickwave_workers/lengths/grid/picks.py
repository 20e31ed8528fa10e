"""A problem's picks, located on the grid."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Problem
from pickwave_workers.lengths.bit_sets import WORD_BITS
from pickwave_workers.lengths.grid.geometry import Grid


class GridPicks(NamedTuple):
    """For each pick: its order, its subaisle (aisle * blocks + block), and how far in it lies.

    `offsets` run from the subaisle's front in whole units, and are at least 1. `depths` are the
    same as a share of the subaisle's length, below 1.
    """

    orders: np.ndarray
    subaisles: np.ndarray
    offsets: np.ndarray
    depths: np.ndarray


def locate_picks(problem: Problem, grid: Grid, scale: float) -> GridPicks:
    """`scale` is the number of whole units to a unit of length."""
    spots = chain.from_iterable(order.spots for order in problem.orders)
    aisles, ys = np.fromiter(chain.from_iterable(spots), np.float64).reshape(-1, 2).T
    from_front = np.abs(ys - grid.y[0])
    blocks = np.searchsorted(grid.depths[1:-1], from_front, side="right")

    cross_aisles = np.rint(np.array(grid.depths) * scale).astype(np.int64)
    offsets = np.rint(from_front * scale).astype(np.int64) - cross_aisles[blocks]
    # Zero stands for no pick; and without reversal, all picks of a subaisle are alike.
    offsets = np.maximum(offsets, 1)
    if not problem.rules.reversal:
        offsets[:] = 1

    counts = [len(order.spots) for order in problem.orders]
    return GridPicks(
        orders=np.repeat(np.arange(len(counts)), counts),
        subaisles=aisles.astype(np.int64) * grid.num_blocks + blocks,
        offsets=offsets,
        depths=offsets / (np.diff(cross_aisles)[blocks] + 2),
    )


def number_bits(picks: GridPicks, num_subaisles: int) -> tuple[np.ndarray, np.ndarray]:
    """Each subaisle's first word in a bit set of places, and each pick's bit.

    Only places with a pick take up a bit. Within a subaisle the bits rise from front to back.
    """
    places, place_of_pick = np.unique(picks.subaisles << 32 | picks.offsets, return_inverse=True)
    places_in_subaisle = np.bincount(places >> 32, minlength=num_subaisles)
    words_in_subaisle = -(-places_in_subaisle // WORD_BITS)
    first_words = np.append(0, words_in_subaisle.cumsum())
    first_places = np.append(0, places_in_subaisle.cumsum())
    rank_in_subaisle = place_of_pick - first_places[picks.subaisles]
    return first_words, first_words[picks.subaisles] * WORD_BITS + rank_in_subaisle
