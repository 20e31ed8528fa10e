"""The provider for a plain grid: orders as bit sets, measured by the vectorised DP."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Problem
from pickwave_workers.jit import inline
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS, order_rows, unite_lanes
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.corridor_costs import number_bits
from pickwave_workers.lengths.grid.dp_floor import DpFloor
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.picks import locate_picks
from pickwave_workers.lengths.grid.resolution import length_step, rounding_error
from pickwave_workers.lengths.grid.sketches import grid_sketches
from pickwave_workers.lengths.grid.slots import NEVER, NUM_WAYS, WAYS
from pickwave_workers.lengths.grid.sweep import Sweep, measure
from pickwave_workers.lengths.grid.unrolled import unrolled_address
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.protocol import REGION_BITS, Resolution, RouteLengths, Sketches
from pickwave_workers.lengths.queue import Measurer, Queue, new_queue


class GridLengths(RouteLengths):
    """Route lengths by the DP of Ratliff and Rosenthal, for sixteen trolleys at once.

    `scale` is a power of ten, so lengths with a few decimals stay exact; others are rounded by
    some 1e-8 of the longest route each. `rows` holds each order's picks as a bit set.
    """

    def __init__(self, problem: Problem, rough: bool = False) -> None:
        self.floor = DpFloor(Grid(problem.layout), problem.rules.reversal, rough)
        grid = self.floor.grid
        self.exact = self.floor.exact
        self.depth = grid.depths[-1]
        self.scale = 10.0 ** math.floor(math.log10(NEVER / _longest_route(grid)))
        self.reversal, self._orders = problem.rules.reversal, problem.orders
        self.scatter_weight = 0 if self.reversal else 2
        self.picks = locate_picks(problem, grid, self.scale)

        num_orders = len(problem.orders)
        num_subaisles = grid.num_aisles * grid.num_blocks
        first_words, bits = number_bits(self.picks.subaisles, self.picks.offsets, num_subaisles)
        self.rows = order_rows(num_orders, int(first_words[-1]), self.picks.orders, bits)
        self.sweep = self._new_sweep(first_words, bits)

        queue = new_queue(num_orders)._replace(lengths=self.sweep.lengths)
        self._binding = bind(_measure_queue, _GridQueue(queue, self.rows, self.sweep))
        self.measurer = Measurer(queue, self._binding.callback)

    def sketches(self) -> Sketches:
        grid = self.floor.grid
        bits = grid_sketches(grid, self.floor.home, self.picks, len(self.rows) - 1)
        num_subaisles = grid.num_aisles * grid.num_blocks
        if self.reversal or num_subaisles > REGION_BITS:
            return Sketches(bits)
        return Sketches(bits, deciding_regions=num_subaisles)

    def resolution(self) -> Resolution | None:
        if not self.exact:
            return None
        pick_ys = np.array([y for order in self._orders for _, y in order.spots])
        step = length_step(self.floor, self.sweep, self.reversal)
        return Resolution(step, rounding_error(self.floor.grid, pick_ys, self.scale))

    def _whole(self, lengths: Sequence[object] | np.ndarray) -> np.ndarray:
        return np.minimum(np.rint(np.array(lengths) * self.scale), NEVER).astype(np.int64)

    def _new_sweep(self, first_words: np.ndarray, bits: np.ndarray) -> Sweep:
        floor, grid = self.floor, self.floor.grid
        num_words = self.rows.shape[1]
        offsets = np.zeros(num_words * WORD_BITS, np.int32)
        offsets[bits] = self.picks.offsets
        aisle_of_subaisle = np.arange(len(first_words) - 1) // grid.num_blocks
        home_left, home_right = floor.home_range()
        return Sweep(
            table=floor.table,
            unrolled=unrolled_address(*floor.shape),
            x=self._whole([x - grid.x[0] for x in grid.x]),
            block_lengths=np.diff(self._whole(grid.depths)),
            links=self._whole([floor.link_costs(aisle) for aisle in range(grid.num_aisles)]),
            home_left=home_left,
            home_right=home_right,
            many_links=floor.many_links,
            words=first_words,
            word_aisles=np.repeat(aisle_of_subaisle, np.diff(first_words)),
            offsets=offsets,
            picks=lanes.zeros(LANES, num_words),
            lengths=lanes.zeros(1)[0],
            any_picks=lanes.zeros(1, num_words)[0],
            costs=lanes.zeros(WAYS + NUM_WAYS * grid.num_blocks),
            states=lanes.zeros(floor.table.num_states),
        )


def _longest_route(grid: Grid) -> float:
    """More than any shortest route, and than all that one aisle can add to a walk."""
    along = grid.num_aisles * grid.depths[-1]
    across = (grid.num_blocks + 1) * (grid.x[-1] - grid.x[0])
    return 2 * (along + across + min(grid.links))


class _GridQueue(NamedTuple):
    """The queue's `lengths` are the sweep's own."""

    queue: Queue
    rows: np.ndarray
    sweep: Sweep


@inline
def _measure_queue(grid: _GridQueue, count: int, _: int) -> int:
    unite_lanes(grid.queue, count, grid.rows, grid.sweep.picks)
    measure(grid.sweep)
    return 0
