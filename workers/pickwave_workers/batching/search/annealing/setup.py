"""Building the annealer's state for a problem and a plan to start from."""

import math

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.loads import load_shares, most_orders_a_trolley
from pickwave_workers.batching.search.annealing import state as records
from pickwave_workers.batching.search.annealing.forecasts import NUM_FORECASTS
from pickwave_workers.batching.search.annealing.neighbours import neighbours_of
from pickwave_workers.batching.search.annealing.parameters import ANNEALING
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.annealing.trolleys import keep_if_best, update_trolley
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.protocol import REGION_WORDS, RouteLengths, Sketches
from pickwave_workers.lengths.scatter import scatter_of

BAND_SLACK = 0.25
"""Less than a whole unit, added to the band's width so that rounding puts no trolley outside."""

_ROUNDING_SLACK = 0.01
_EXPONENTIALS = -np.log((np.arange(1024) + 0.5) / 1024)
"""Evenly spread quantiles of the exponential distribution, from which the kernel draws."""


def new_state(problem: Problem, lengths: RouteLengths, start: Batches, seed: int) -> AnnealingState:
    rng = np.random.default_rng(seed)
    num_orders = len(problem.orders)
    is_small = num_orders <= ANNEALING.small_wave_orders
    shares = load_shares(problem)
    sketches = lengths.sketches()

    # There are empty trolleys to move to, and room on each for the two orders of one move more.
    most_trolleys = min(num_orders, problem.rules.trolleys or num_orders, 2 * len(start) + 8)
    trolleys = start + [[]] * (most_trolleys - len(start))
    most_orders = min(num_orders, most_orders_a_trolley(shares) + 2)
    route_lengths = lengths.store_routes(trolleys, most_orders)

    orders = np.zeros(num_orders + 1, records.ORDER)
    orders["key"][:-1] = rng.integers(-(2**63), 2**63, num_orders)
    orders["sketch"][:-1] = sketches.bits
    kernel_seed = np.array([rng.integers(2**63)])
    num_neighbours = num_orders if is_small else ANNEALING.neighbours
    if lengths.chooses_bins:
        num_neighbours = ANNEALING.neighbours_with_bins

    state = AnnealingState(
        measurer=lengths.measurer,
        seed=kernel_seed,
        totals=np.zeros(1, records.TOTALS),
        side_limits=np.zeros(1, records.SIDE_LIMITS),
        controls=_first_controls(lengths, sketches, is_small),
        orders=orders,
        order_loads=np.pad(shares, ((0, 1), (0, 0))),
        neighbours=neighbours_of(sketches.bits, num_neighbours, rng),
        trolleys=np.zeros(len(trolleys), records.TROLLEY),
        members=np.zeros((len(trolleys), most_orders), np.uint32),
        loads=np.zeros((len(trolleys), shares.shape[1])),
        best=np.zeros(num_orders, np.int64),
        best_walks=lengths.measurer.walk_memory.copy(),
        best_bins=lengths.measurer.bin_memory.copy(),
        moves=np.zeros(LANES + 1, records.MOVE),
        cache=np.zeros(ANNEALING.cache_size, records.CACHED_LENGTH),
        forecasts=np.zeros(NUM_FORECASTS, records.FORECAST),
        refinement_gain=np.zeros(1, records.FORECAST),
        exponentials=_EXPONENTIALS,
    )
    state.controls["setup_length"] = round(problem.rules.setup_length * lengths.scale)
    _set_side_limits(state, problem, lengths)
    _load_plan(state, trolleys, route_lengths)
    if lengths.scatter_weight:
        _set_first_scatter(state, start, lengths)
    mean_route = state.totals[0]["length"] / len(start)
    state.controls["overload_penalty"] = mean_route * ANNEALING.first_overload_penalty
    return state


def _first_controls(lengths: RouteLengths, sketches: Sketches, is_small: bool) -> np.ndarray:
    controls = np.zeros(1, records.CONTROLS)
    controls["excess_penalty"] = 1
    controls["regions_decide"] = sketches.deciding_regions > 0
    # A provider that chooses bins counts the scatter itself, as only it knows a move's bins.
    if lengths.scatter_weight and not lengths.chooses_bins:
        words_in_use = np.flatnonzero(sketches.bits[:, :REGION_WORDS].any(axis=0))
        controls["scatter_words"] = words_in_use.max(initial=0) + 1
    controls["rework_odds"] = round(256 * lengths.rework_share)
    controls["trades"] = lengths.trades
    if is_small:
        controls["penalty_step"] = ANNEALING.small_wave_penalty_step
        controls["deviations"] = ANNEALING.small_wave_deviations
    else:
        controls["penalty_step"] = ANNEALING.penalty_step
        controls["deviations"] = ANNEALING.deviations
    return controls


def _set_side_limits(state: AnnealingState, problem: Problem, lengths: RouteLengths) -> None:
    """Express tour time and balance in the provider's units of length."""
    rules, limits, orders = problem.rules, state.side_limits[0], state.orders[:-1]
    units_a_second = rules.speed * lengths.scale
    orders["pick_time"] = [order.pick_seconds * units_a_second for order in problem.orders]
    max_tour_time = (rules.max_tour_time or math.inf) * units_a_second + _ROUNDING_SLACK
    limits["max_tour_time"] = min(max_tour_time, lengths.impassable)
    limits["any"] = rules.has_side_limits or lengths.impassable < math.inf
    limits["balanced"] = rules.balance is not None
    limits["length_weight"] = rules.balance != "baskets"

    units_of_spread = lengths.scale
    if rules.balance == "time":
        units_of_spread = units_a_second
        orders["workload"] = orders["pick_time"]
    elif rules.balance == "baskets":
        # A basket out of balance then weighs about as much as a detour.
        units_of_spread = round(lengths.scale * lengths.depth)
        orders["workload"] = [order.baskets * units_of_spread for order in problem.orders]
    max_spread = (rules.max_spread or 0) * units_of_spread + _ROUNDING_SLACK
    limits["max_spread"] = math.floor(min(max_spread, 1e18))
    limits["band_width"] = limits["max_spread"] + BAND_SLACK


def _load_plan(state: AnnealingState, trolleys: Batches, route_lengths: np.ndarray) -> None:
    for index, (batch, length) in enumerate(zip(trolleys, route_lengths.tolist(), strict=True)):
        state.members[index, : len(batch)] = batch
        state.trolleys["size"][index] = len(batch)
        update_trolley(state, index, length)
    state.totals["best_spread"] = state.totals["best_length"] = math.inf
    keep_if_best(state)


def _set_first_scatter(state: AnnealingState, start: Batches, lengths: RouteLengths) -> None:
    regions = state.orders["sketch"][:, :REGION_WORDS]
    if lengths.chooses_bins:
        # Such a provider counts with the words of regions folded into one.
        regions = np.bitwise_or.reduce(regions, axis=1, keepdims=True)
    state.trolleys["scatter"][: len(start)] = [scatter_of(regions[batch]) for batch in start]
