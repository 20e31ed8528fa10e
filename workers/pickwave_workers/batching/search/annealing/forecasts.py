"""Forecasting what a move will cost, so that the hopeless ones need not be measured.

Moves are classed by how many bits they add to their trolleys' sketches. For each class the search
learns the mean change in length, and its mean absolute deviation. With a choice of bins an arriving
order has no sketch yet, so moves are classed by the regions they free and the takes left unserved.
"""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.annealing.moves import is_rework, recovery
from pickwave_workers.batching.search.annealing.parameters import ANNEALING
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.jit import inline
from pickwave_workers.lengths.lanes import count_bits
from pickwave_workers.lengths.protocol import REGION_WORDS
from pickwave_workers.lengths.queue import chooses_bins

# Moves that add or free more regions, or more pairs of approach bits, share the outermost class.
_MOST_REGIONS, _MOST_APPROACH = 8, 24
_APPROACH_CLASSES = 2 * _MOST_APPROACH + 1

REWORK_FORECAST = (2 * _MOST_REGIONS + 1) * _APPROACH_CLASSES
NUM_FORECASTS = REWORK_FORECAST + 1

_MEMORY, _EVIDENCE = ANNEALING.forecast_memory, ANNEALING.forecast_evidence


@inline
def _bits_added(state: AnnealingState, move: Any, word: int) -> int:
    """How many more bits this word of the two trolleys' sketches has after the move."""
    orders, added = state.orders, 0
    for side in range(2):
        trolley, other = state.trolleys[move.trolley[side]], 1 - side
        leaving = orders[move.first[side]].sketch[word] | orders[move.second[side]].sketch[word]
        arriving = orders[move.first[other]].sketch[word] | orders[move.second[other]].sketch[word]
        freed = leaving & ~trolley.shared_sketch[word]
        after = (trolley.sketch[word] & ~freed) | arriving
        added += count_bits(after) - count_bits(trolley.sketch[word])
    return added


@inline
def _takes_outside(state: AnnealingState, order: int, regions: int) -> int:
    """How many of the order's takes have no bin in any of these regions."""
    sketches, count = state.measurer.bin_sketches, 0
    for take in range(sketches.starts[order], sketches.starts[order + 1]):
        choices = sketches.choices[np.uintp(take)]
        count += choices & regions == 0
    return count


@inline
def _classes_with_bins(state: AnnealingState, move: Any) -> tuple[int, int]:
    """The regions that a move frees, and the arriving takes that no region left can serve."""
    orders, num_freed, num_outside = state.orders, 0, 0
    for side in range(2):
        trolley, regions = state.trolleys[move.trolley[side]], 0
        for word in range(REGION_WORDS):
            leaving = orders[move.first[side]].sketch[word] | orders[move.second[side]].sketch[word]
            freed = leaving & ~trolley.shared_sketch[word]
            num_freed += count_bits(freed)
            regions |= trolley.sketch[word] & ~freed
        for arriving in (move.first[1 - side], move.second[1 - side]):
            num_outside += _takes_outside(state, np.intp(arriving), regions)
    return num_freed, num_outside


@inline
def forecast_for(state: AnnealingState, move: Any) -> int:
    """The index of the move's class in `state.forecasts`."""
    if is_rework(state, move):
        return REWORK_FORECAST
    regions = approach = 0
    if chooses_bins(state.measurer):
        regions, num_outside = _classes_with_bins(state, move)
        approach = 2 * num_outside
    else:
        for word in range(REGION_WORDS):
            regions += _bits_added(state, move, word)
            approach += _bits_added(state, move, REGION_WORDS + word)
    region_class = min(max(regions, -_MOST_REGIONS), _MOST_REGIONS) + _MOST_REGIONS
    approach_class = min(max(approach >> 1, -_MOST_APPROACH), _MOST_APPROACH) + _MOST_APPROACH
    return region_class * _APPROACH_CLASSES + approach_class


@inline
def is_hopeless(state: AnnealingState, move: Any, bits: int) -> bool:
    """Whether moves of its class have cost far more than this one may.

    One in 256 is measured regardless, which keeps every forecast up to date.
    """
    controls, forecast = state.controls[0], state.forecasts[move.forecast]
    excess = state.trolleys[move.trolley[0]].excess + state.trolleys[move.trolley[1]].excess
    lucky_change = forecast.mean - controls.deviations * forecast.deviation
    # At best the move also ends its trolleys' excess, and their lateness.
    least_cost = lucky_change - controls.excess_penalty * excess - recovery(state, move)
    return least_cost > move.threshold and forecast.count >= _EVIDENCE and bits & 255 != 0


@inline
def learn(forecast: Any, value: float) -> None:
    """Take one more value into the moving averages."""
    forecast.count = min(forecast.count + 1, _MEMORY)
    weight = 1 / forecast.count
    forecast.mean += weight * (value - forecast.mean)
    forecast.deviation += weight * (abs(value - forecast.mean) - forecast.deviation)
