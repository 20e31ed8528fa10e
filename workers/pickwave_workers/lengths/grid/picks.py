"""A problem's picks, located on the grid."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Problem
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
