"""The annealer's memory: which orders ride on which trolley, and what that costs.

Lengths are in the provider's whole units, and so are times: a time is the length walked in it.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.search.annealing.timekeeper import Timekeeper
from pickwave_workers.lengths.protocol import SKETCH_WORDS
from pickwave_workers.lengths.queue import Measurer

ORDER = np.dtype(
    [
        ("trolley", "i8"),
        ("key", "i8"),  # Random; the sum over a set of orders names that set in the cache.
        ("pick_time", "f8"),
        ("workload", "f8"),  # What it adds to the measure that is balanced, besides walking.
        ("sketch", "i8", SKETCH_WORDS),
    ]
)

TROLLEY = np.dtype(
    [
        ("size", "i8"),  # Its number of orders.
        ("key", "i8"),  # This and the next two are the sums over its orders.
        ("pick_time", "f8"),
        ("workload", "f8"),
        ("length", "i8"),
        ("version", "i8"),  # Rises with every change, which tells a waiting move that it is stale.
        ("overload", "f8"),  # By what share it breaks the trolley's limits, summed over them.
        ("excess", "f8"),  # By how much it breaks the side limits: tour time and balance.
        ("recovery", "f8"),  # With pickers, the most cost of lateness that changing it can save.
        ("setup", "i8"),  # `setup_length` while it is in use.
        ("scatter", "f8"),  # See `lengths/scatter.py`.
        ("sketch", "i8", SKETCH_WORDS),  # The bits of any of its orders.
        ("shared_sketch", "i8", SKETCH_WORDS),  # The bits of two or more of them.
    ]
)

TOTALS = np.dtype(
    [
        ("length", "i8"),  # Of the routes, with `setup_length` for each.
        ("num_overloaded", "i8"),
        ("num_in_excess", "i8"),
        ("spare", "i8"),  # A trolley that was empty when last seen.
        ("tries", "i8"),  # Moves tried so far.
        ("waiting_moves", "i8"),
        ("lanes_used", "i8"),
        ("best_length", "f8"),
        ("best_spread", "f8"),
        ("best_found_at", "i8"),  # In tries.
    ]
)

SIDE_LIMITS = np.dtype(
    [
        ("max_tour_time", "f8"),
        ("length_weight", "f8"),  # 1 if walking counts in the balanced measure, or else 0.
        ("max_spread", "f8"),
        ("band_low", "f8"),  # Each trolley's balanced measure should lie within this band.
        ("band_width", "f8"),
        ("any", "?"),
        ("balanced", "?"),
    ],
    align=True,
)

CONTROLS = np.dtype(
    [
        ("temperature", "f8"),
        ("overload_penalty", "f8"),  # Each penalty is the length that one unit counts as.
        ("excess_penalty", "f8"),
        ("scatter_penalty", "f8"),
        ("penalty_step", "f8"),
        ("infeasible_share", "f8"),  # Of the time, which the penalties are adjusted to give.
        ("deviations", "f8"),  # By so many a move may beat its forecast, before it is hopeless.
        ("setup_length", "i8"),  # A tour's set-up time.
        ("scatter_words", "i8"),  # The words of regions that scatter is counted in.
        ("regions_decide", "i8"),  # 1 if a route's length depends on nothing but its regions.
        ("rework_odds", "i8"),  # Of 256 moves, how many change routes but no batch.
        ("trades", "i8"),  # 1 if half of those reworks should trade bins between two trolleys.
    ]
)

MOVE = np.dtype(
    [
        # A move has two sides, one for each of its trolleys.
        ("trolley", "u8", 2),
        ("first", "u8", 2),  # The orders that leave this side for the other, or `no_order`.
        ("second", "u8", 2),
        ("version", "i8", 2),  # The trolley's, when the move was drawn.
        ("key", "i8", 2),  # These three are the trolley's after the move.
        ("length", "i8", 2),
        ("scatter", "f8", 2),
        ("lane", "i8", 2),  # Where the length is being measured, or `NO_LANE`.
        ("forecast", "i8"),  # The index of the forecast for moves like it.
        ("threshold", "f8"),  # The most that it may add to the cost, and still be made.
    ]
)

FORECAST = np.dtype([("mean", "f8"), ("deviation", "f8"), ("count", "f8")])
CACHED_LENGTH = np.dtype([("key", "i8"), ("length", "i8")])


class AnnealingState(NamedTuple):
    """All that the kernels read and write. The arrays of records have the types above."""

    measurer: Measurer
    seed: np.ndarray

    # One record each.
    totals: np.ndarray
    side_limits: np.ndarray
    controls: np.ndarray

    # A row for each order, and a last one for `no_order`, which has no picks and no load.
    orders: np.ndarray
    order_loads: np.ndarray
    neighbours: np.ndarray

    # A row for each trolley, empty ones included: trolley t holds `members[t, : trolleys[t].size]`.
    trolleys: np.ndarray
    members: np.ndarray
    loads: np.ndarray

    # The best plan that kept every limit: each order's trolley, and the provider's memories.
    best: np.ndarray
    best_walks: np.ndarray
    best_bins: np.ndarray

    moves: np.ndarray  # Those waiting for their lengths, and the one being drawn.
    cache: np.ndarray
    forecasts: np.ndarray
    refinement_gain: np.ndarray  # What improving a stored walk has usually saved.
    exponentials: np.ndarray  # Draws of -log(uniform), for the thresholds.
    timekeeper: Timekeeper = Timekeeper()
