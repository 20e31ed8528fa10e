"""Route lengths in bulk: orders as bit sets, ready for the vectorised DP."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from pickwave_common.problem import Problem
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.grid.dp_floor import DpFloor
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.slots import NEVER, NUM_WAYS, WAYS
from pickwave_workers.lengths.grid.sweep import WORD_BITS, Sweep, measure_batches
from pickwave_workers.lengths.grid.unrolled import unrolled_address
from pickwave_workers.lengths.lanes import LANES


class Meter:
    """Measures sets of a problem's orders, for one thread at a time.

    The kernels count in whole units, `scale` to a unit of length. That is a power of ten, so
    lengths with a few decimals stay exact; others are rounded by some 1e-8 of the longest route
    each. `rows` holds each order's picks. Every pick of the problem has an entry in `pick_orders`,
    `pick_subaisles` and `pick_depths`, the last as a share of the subaisle's length.
    """

    def __init__(self, problem: Problem, rough: bool = False) -> None:
        self.floor = DpFloor(Grid(problem.layout), problem.rules.reversal, rough)
        grid = self.floor.grid
        self.scale = 10.0 ** math.floor(math.log10(NEVER / _longest_route(grid)))
        depths = self._whole(grid.depths)

        counts = [len(order.spots) for order in problem.orders]
        numbers = chain.from_iterable(chain.from_iterable(o.spots for o in problem.orders))
        aisles, ys = np.fromiter(numbers, np.float64).reshape(-1, 2).T
        away = np.abs(ys - grid.y[0])
        blocks = np.searchsorted(grid.depths[1:-1], away, side="right")
        # Zero stands for no pick; and without reversal, all picks of a subaisle are alike.
        offsets = np.maximum(self._whole(away) - depths[blocks], 1)
        if not problem.rules.reversal:
            offsets[:] = 1
        self.pick_orders = np.repeat(np.arange(len(counts)), counts)
        self.pick_subaisles = aisles.astype(np.int64) * grid.num_blocks + blocks
        self.pick_depths = offsets / (np.diff(depths)[blocks] + 2)

        words, bits = _number_bits(self.pick_subaisles, offsets, grid.num_aisles * grid.num_blocks)
        width = (int(words[-1]) // LANES + bool(words[-1] % LANES) or 1) * LANES
        self.rows = lanes.zeros(len(counts), width)
        values = (1 << bits % WORD_BITS).astype(np.int32)
        np.bitwise_or.at(self.rows, (self.pick_orders, bits // WORD_BITS), values)
        bit_offsets = np.zeros(width * WORD_BITS, np.int32)
        bit_offsets[bits] = offsets
        self.sweep = self._new_sweep(words, bit_offsets, width)

    def units(self, batches: Sequence[Sequence[int]]) -> np.ndarray:
        """The route length of each batch in whole units; an empty batch has none."""
        sizes = np.fromiter(map(len, batches), np.int64, len(batches))
        orders = np.fromiter(chain.from_iterable(batches), np.int64)
        lengths = np.zeros(len(batches), np.int64)
        measure_batches(self.sweep, self.rows, np.append(0, sizes.cumsum()), orders, lengths)
        return lengths * (sizes > 0)

    def lengths(self, batches: Sequence[Sequence[int]]) -> np.ndarray:
        return self.units(batches) / self.scale

    def _whole(self, lengths: Sequence[object] | np.ndarray) -> np.ndarray:
        return np.minimum(np.rint(np.array(lengths) * self.scale), NEVER).astype(np.int64)

    def _new_sweep(self, words: np.ndarray, offsets: np.ndarray, width: int) -> Sweep:
        floor, grid = self.floor, self.floor.grid
        left, right = floor.home_range()
        return Sweep(
            table=floor.table,
            unrolled=unrolled_address(*floor.shape),
            x=self._whole([x - grid.x[0] for x in grid.x]),
            block_lengths=np.diff(self._whole(grid.depths)),
            links=self._whole([floor.link_costs(aisle) for aisle in range(grid.num_aisles)]),
            home_left=left,
            home_right=right,
            fan=floor.fan,
            words=words,
            word_aisles=np.repeat(np.arange(len(words) - 1) // grid.num_blocks, np.diff(words)),
            offsets=offsets,
            picks=lanes.zeros(LANES, width),
            lengths=lanes.zeros(1)[0],
            any_picks=lanes.zeros(1, width)[0],
            costs=lanes.zeros(WAYS + NUM_WAYS * grid.num_blocks),
            states=lanes.zeros(floor.table.num_states),
        )


def _longest_route(grid: Grid) -> float:
    """More than any shortest route, and than all that one aisle can add to a walk."""
    across = (grid.num_blocks + 1) * (grid.x[-1] - grid.x[0])
    return 2 * (grid.num_aisles * grid.depths[-1] + across + min(grid.links))


def _number_bits(
    subaisles: np.ndarray, offsets: np.ndarray, num_subaisles: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each subaisle's first word, and each pick's bit. Only places with a pick take up a bit."""
    places, place_of_pick = np.unique(subaisles << 32 | offsets, return_inverse=True)
    counts = np.bincount(places >> 32, minlength=num_subaisles)
    words = np.append(0, np.cumsum(-(-counts // WORD_BITS)))
    first_places = np.append(0, counts.cumsum())
    return words, words[subaisles] * WORD_BITS + place_of_pick - first_places[subaisles]
