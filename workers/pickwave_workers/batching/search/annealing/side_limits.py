"""The limits that depend on a route's length: tour time, and balance among the trolleys.

Balance is kept by a band: a trolley whose balanced measure lies outside it is in excess, as is one
that takes too long.
"""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.jit import inline

_BAND_PLACES = 8


@inline
def excess_of(limits: Any, length: int, pick_time: float, workload: float) -> float:
    """By how much such a trolley would break the side limits."""
    excess = max(0.0, length + pick_time - limits.max_tour_time)
    if limits.balanced and length:
        above_band_low = limits.length_weight * length + workload - limits.band_low
        excess += max(0.0, -above_band_low, above_band_low - limits.band_width)
    return excess


@inline
def update_excess(state: AnnealingState, trolley: Any) -> None:
    totals, limits = state.totals[0], state.side_limits[0]
    totals.num_in_excess -= trolley.excess > 0
    trolley.excess = excess_of(limits, trolley.length, trolley.pick_time, trolley.workload)
    totals.num_in_excess += trolley.excess > 0


@inline
def excess_change(state: AnnealingState, move: Any, side: int) -> float:
    """What a measured move adds to the excess of one of its trolleys."""
    trolley = state.trolleys[move.trolley[side]]
    pick_time, workload = trolley.pick_time, trolley.workload
    for leaving in (move.first[side], move.second[side]):
        pick_time -= state.orders[leaving].pick_time
        workload -= state.orders[leaving].workload
    for arriving in (move.first[1 - side], move.second[1 - side]):
        pick_time += state.orders[arriving].pick_time
        workload += state.orders[arriving].workload
    return excess_of(state.side_limits[0], move.length[side], pick_time, workload) - trolley.excess


@inline
def balance_range(state: AnnealingState) -> tuple[float, float]:
    """The least and the most of the balanced measure, over the trolleys in use."""
    least, most = np.inf, -np.inf
    for trolley in state.trolleys:
        if trolley.size:
            measure = state.side_limits[0].length_weight * trolley.length + trolley.workload
            least, most = min(least, measure), max(most, measure)
    return least, most


@inline
def place_band(state: AnnealingState) -> None:
    """Slide the band of balance to where the trolleys stick out of it least."""
    limits = state.side_limits[0]
    least, most = balance_range(state)
    least_excess, best_low = np.inf, least
    for place in range(_BAND_PLACES + 1):
        # Starting in the middle, a band wider than the spread leaves room on both sides.
        share = (place + _BAND_PLACES // 2) % (_BAND_PLACES + 1) / _BAND_PLACES
        limits.band_low = least + share * (most - least - limits.band_width)
        excess = 0.0
        for trolley in state.trolleys:
            excess += excess_of(limits, trolley.length, trolley.pick_time, trolley.workload)
        if excess < least_excess:
            least_excess, best_low = excess, limits.band_low
    limits.band_low = best_low
    for trolley in state.trolleys:
        update_excess(state, trolley)
