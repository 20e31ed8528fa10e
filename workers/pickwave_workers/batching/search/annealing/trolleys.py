"""Keeping the trolleys' records and the best plan up to date."""

from typing import Any

import numpy as np

from pickwave_workers.batching.loads import FULL
from pickwave_workers.batching.search.annealing.side_limits import balance_range, update_excess
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.annealing.timekeeper import has_schedule
from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.callbacks import call
from pickwave_workers.lengths.protocol import SKETCH_WORDS


@inline
def _sum_orders(state: AnnealingState, index: int, trolley: Any) -> None:
    trolley.key, trolley.pick_time, trolley.workload = 0, 0.0, 0.0
    for word in range(SKETCH_WORDS):
        trolley.sketch[word] = trolley.shared_sketch[word] = 0
    for place in range(trolley.size):
        order = state.orders[state.members[index, place]]
        order.trolley = index
        trolley.key += order.key
        trolley.pick_time += order.pick_time
        trolley.workload += order.workload
        for word in range(SKETCH_WORDS):
            trolley.shared_sketch[word] |= trolley.sketch[word] & order.sketch[word]
            trolley.sketch[word] |= order.sketch[word]


@inline
def _update_load(state: AnnealingState, index: int, trolley: Any) -> None:
    totals, load = state.totals[0], state.loads[index]
    totals.num_overloaded -= trolley.overload > 0
    trolley.overload = 0.0
    for limit in range(len(load)):
        load[limit] = 0.0
        for place in range(trolley.size):
            load[limit] += state.order_loads[state.members[index, place], limit]
        trolley.overload += max(0.0, load[limit] - FULL)
    totals.num_overloaded += trolley.overload > 0


@kernel
def update_trolley(state: AnnealingState, index: int, length: int) -> None:
    """Bring a trolley's record and the totals up to date with its members and its new length."""
    totals, trolley = state.totals[0], state.trolleys[index]
    setup = state.controls[0].setup_length * (trolley.size > 0)
    totals.length += length + setup - trolley.length - trolley.setup
    trolley.length, trolley.setup = length, setup
    trolley.version += 1
    _sum_orders(state, index, trolley)
    _update_load(state, index, trolley)
    update_excess(state, trolley)
    if trolley.size == 0:
        totals.spare = index


@inline
def _is_feasible(state: AnnealingState) -> bool:
    """Whether the trolley's limits and the tour time are kept. Balance is judged by the spread."""
    totals, limits = state.totals[0], state.side_limits[0]
    if totals.num_overloaded:
        return False
    if not limits.balanced:
        return totals.num_in_excess == 0
    in_time = True
    for trolley in state.trolleys:
        in_time &= trolley.length + trolley.pick_time <= limits.max_tour_time
    return in_time


@inline
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def keep_if_best(state: AnnealingState) -> None:
    """Remember the plan if it is feasible and beats the best so far: on spread, then on length."""
    totals, limits = state.totals[0], state.side_limits[0]
    if not _is_feasible(state):
        return
    spread = 0.0
    if limits.balanced:
        least, most = balance_range(state)
        # Any spread within the cap is as good as another.
        spread = max(np.rint(most - least), limits.max_spread)
    if has_schedule(state.timekeeper):
        if not call(state.timekeeper.keep_if_better, np.int64(spread), 0):
            return
    elif (spread, totals.length) >= (totals.best_spread, totals.best_length):
        return
    totals.best_spread, totals.best_length = spread, totals.length
    totals.best_found_at = totals.tries
    for order in range(len(state.best)):
        state.best[order] = state.orders[order].trolley
    _copy(state.measurer.walk_memory, state.best_walks)
    _copy(state.measurer.bin_memory, state.best_bins)
