"""Getting the route lengths of a move's trolleys: from a cache, or else from the provider."""

from typing import Any

from pickwave_workers.batching.search.annealing.moves import (
    is_rework,
    no_order,
    num_sides,
    size_after,
    stays,
)
from pickwave_workers.batching.search.annealing.regions import set_scatter
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.jit import inline
from pickwave_workers.lengths.queue import (
    NO_LANE,
    NO_REWORK,
    REWORK_ALONE,
    REWORK_WITH_NEXT,
    chooses_bins,
    close_lane,
    measure,
    open_lane,
    stores_routes,
    write_order,
)


@inline
def _key_of_orders(state: AnnealingState, move: Any, side: int) -> int:
    """The cache key of this side's orders after the move."""
    orders, other = state.orders, 1 - side
    arriving = orders[move.first[other]].key + orders[move.second[other]].key
    leaving = orders[move.first[side]].key + orders[move.second[side]].key
    return state.trolleys[move.trolley[side]].key + arriving - leaving


@inline
def _cache_entry(state: AnnealingState, key: int) -> Any:
    return state.cache[key & (len(state.cache) - 1)]


@inline
def _fill_lane(state: AnnealingState, move: Any, side: int) -> None:
    totals, queue, index = state.totals[0], state.measurer.queue, move.trolley[side]
    lane = move.lane[side] = totals.lanes_used
    totals.lanes_used += 1
    end = open_lane(queue, lane, index)
    for arriving in (move.first[1 - side], move.second[1 - side]):
        end = write_order(queue, end, arriving, arriving != no_order(state))
    for place in range(state.trolleys[index].size):
        order = state.members[index, place]
        end = write_order(queue, end, order, stays(move, side, order))
    close_lane(queue, lane, end)
    rework = REWORK_ALONE if num_sides(move) == 1 else REWORK_WITH_NEXT + side
    queue.reworks[lane] = rework if is_rework(state, move) else NO_REWORK


@inline
def request_lengths(state: AnnealingState, move: Any) -> bool:
    """Look each side's length up, or give it a lane. True if the move has to wait for a lane."""
    for side in range(2):
        trolley = state.trolleys[move.trolley[side]]
        move.version[side], move.lane[side] = trolley.version, NO_LANE
        key_of_regions = set_scatter(state, move, side)
        if state.controls[0].regions_decide:
            # Many sets of orders share their regions, and so one entry of the cache.
            move.key[side] = key_of_regions
        else:
            move.key[side] = _key_of_orders(state, move, side)
        cached = _cache_entry(state, move.key[side])

        if side == num_sides(move):
            move.length[side], move.scatter[side] = trolley.length, trolley.scatter
        elif size_after(state, move, side) == 0:
            move.length[side] = 0
        elif cached.key == move.key[side]:
            move.length[side] = cached.length
        else:
            _fill_lane(state, move, side)
    return max(move.lane[0], move.lane[1]) != NO_LANE


@inline
def measure_waiting_moves(state: AnnealingState) -> None:
    """Have the provider measure the filled lanes, and give each waiting move its lengths."""
    totals = state.totals[0]
    measure(state.measurer, totals.lanes_used)
    for index in range(totals.waiting_moves):
        move = state.moves[index]
        for side in range(2):
            if move.lane[side] == NO_LANE:
                continue
            move.length[side] = state.measurer.queue.lengths[move.lane[side]]
            if chooses_bins(state.measurer):
                move.scatter[side] = state.measurer.queue.scatters[move.lane[side]]
            # A stored route goes with its length, so there the length alone is of no later use.
            if not stores_routes(state.measurer):
                cached = _cache_entry(state, move.key[side])
                cached.key, cached.length = move.key[side], move.length[side]
    totals.waiting_moves = totals.lanes_used = 0
