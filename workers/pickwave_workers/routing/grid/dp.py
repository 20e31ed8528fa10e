"""The `dp` router: one trolley's shortest walk by dynamic programming."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_workers.lengths.grid.dp_floor import DpFloor
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.lengths.grid.slots import BACK, FRONT, LINK, NUM_WAYS, ONCE, TWICE, WAYS
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.grid.trace import trace


def dp_tour(grid: Grid, spots: Iterable[Spot], reversal: bool) -> tuple[Tour, bool]:
    """A tour of the spots, and whether it is proven shortest."""
    floor = DpFloor(grid, reversal)
    offsets = floor.grid.offsets(spots)
    if not offsets:
        return Tour(), True
    aisles = aisles_to_sweep(floor, offsets)
    costs = np.array([aisle_costs(floor, aisle, offsets) for aisle in aisles], np.float64)

    table = floor.table
    states = np.full(table.num_states, math.inf)
    states[table.start] = 0
    edges = np.zeros((len(aisles), len(table.targets)), np.uint32)
    chosen = np.zeros((len(aisles), table.steps[-1] + 1), np.uint32)
    trace(table, costs, states, edges, chosen)

    tour = Tour()
    for aisle, slots in zip(aisles, chosen.tolist(), strict=True):
        _add_aisle(tour, floor.grid, aisle, slots, offsets)
    return (tour if floor.grid is grid else _on_all_blocks(tour, grid, floor.kept)), floor.exact


def aisles_to_sweep(floor: DpFloor, subaisles: Iterable[Subaisle]) -> range:
    """The aisles that a shortest tour with picks in these subaisles can use."""
    ends = [*floor.home_range(), *(aisle for aisle, _ in subaisles)]
    return range(min(ends), max(ends) + 1)


def aisle_costs(floor: DpFloor, aisle: int, offsets: dict[Subaisle, list[float]]) -> list[float]:
    """The length that each of the table's slots stands for in this aisle."""
    grid = floor.grid
    width = grid.x[min(aisle + 1, grid.num_aisles - 1)] - grid.x[aisle]
    costs = [0, width, 2 * width, *floor.link_costs(aisle)]
    for block in range(grid.num_blocks):
        length = grid.block_length(block)
        if picks := offsets.get((aisle, block)):
            near, far = _largest_gap(picks, length)
            turning = (picks[-1], length - picks[0], length - far + near)
            costs += [math.inf, length, 2 * length, *(2 * depth for depth in turning)]
        else:
            costs += [0, length, 2 * length, 0, 0, 0]
    return costs


def _largest_gap(picks: list[float], length: float) -> tuple[float, float]:
    return max(pairwise([0, *picks, length]), key=lambda gap: gap[1] - gap[0])


def _add_aisle(
    tour: Tour, grid: Grid, aisle: int, slots: list[int], offsets: dict[Subaisle, list[float]]
) -> None:
    if slots[0] > LINK:
        tour.links[aisle] = slots[0] - LINK
    for cross_aisle, times in enumerate(slot for slot in slots if slot < LINK):
        if times:
            tour.across[aisle, cross_aisle] = times
    for block, way in (divmod(slot - WAYS, NUM_WAYS) for slot in slots if slot >= WAYS):
        subaisle, length = (aisle, block), grid.block_length(block)
        if way in (ONCE, TWICE):
            tour.through[subaisle] = 1 if way == ONCE else 2
        elif picks := offsets.get(subaisle):
            one_end = {FRONT: (picks[-1], length), BACK: (0, picks[0])}
            near, far = one_end.get(way) or _largest_gap(picks, length)
            if near > 0:
                tour.from_front[subaisle] = near
            if far < length:
                tour.from_back[subaisle] = length - far


def _on_all_blocks(coarse: Tour, grid: Grid, kept: list[int]) -> Tour:
    """The same walk, told on the full grid instead of its `kept` cross-aisles."""
    tour = Tour(coarse.links)
    tour.across.update({(aisle, kept[c]): times for (aisle, c), times in coarse.across.items()})
    for (aisle, block), times in coarse.through.items():
        tour.through.update({(aisle, b): times for b in range(kept[block], kept[block + 1])})
    for (aisle, block), reach in coarse.from_front.items():
        depth = grid.depths[kept[block]] + reach
        last = bisect_left(grid.depths, depth) - 1
        tour.through.update({(aisle, b): 2 for b in range(kept[block], last)})
        tour.from_front[aisle, last] = depth - grid.depths[last]
    for (aisle, block), reach in coarse.from_back.items():
        depth = grid.depths[kept[block + 1]] - reach
        last = bisect_left(grid.depths, depth) - 1
        tour.through.update({(aisle, b): 2 for b in range(last + 1, kept[block + 1])})
        tour.from_back[aisle, last] = grid.depths[last + 1] - depth
    return tour
