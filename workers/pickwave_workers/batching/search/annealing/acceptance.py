"""Deciding on a move whose lengths are known."""

from typing import Any

from pickwave_workers.batching.search.annealing.forecasts import learn
from pickwave_workers.batching.search.annealing.moves import is_rework, make, num_sides, recovery
from pickwave_workers.batching.search.annealing.side_limits import excess_change
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.annealing.timekeeper import has_schedule
from pickwave_workers.batching.search.annealing.trolleys import keep_if_best
from pickwave_workers.jit import inline
from pickwave_workers.lengths.callbacks import call
from pickwave_workers.lengths.queue import NO_LANE, keep, refine, stores_routes


@inline
def _is_stale(state: AnnealingState, move: Any) -> bool:
    """Whether one of its trolleys has changed while the move was waiting."""
    source, target = state.trolleys[move.trolley[0]], state.trolleys[move.trolley[1]]
    return source.version != move.version[0] or target.version != move.version[1]


@inline
def _walking_change(state: AnnealingState, move: Any) -> float:
    """What the move adds to the length, plus the penalty on the change in scatter."""
    source, target = state.trolleys[move.trolley[0]], state.trolleys[move.trolley[1]]
    length = move.length[0] + move.length[1] - source.length - target.length
    scatter = move.scatter[0] + move.scatter[1] - source.scatter - target.scatter
    return length + state.controls[0].scatter_penalty * scatter


@inline
def _cost_change(state: AnnealingState, move: Any) -> float:
    """`_walking_change` plus the penalty on side limits. That on overload is in the threshold."""
    change = _walking_change(state, move)
    if state.side_limits[0].any:
        for side in range(num_sides(move)):
            change += state.controls[0].excess_penalty * excess_change(state, move, side)
    return change


@inline
def _refine_if_close(state: AnnealingState, move: Any) -> bool:
    """Have the provider improve the move's routes, if that has been gaining enough to matter."""
    usual_gain = state.refinement_gain[0]
    hoped_gain = usual_gain.mean + state.controls[0].deviations * usual_gain.deviation
    if _cost_change(state, move) - hoped_gain > move.threshold + recovery(state, move):
        return False
    length_before = move.length[0] + move.length[1]
    for side in range(2):
        if move.lane[side] != NO_LANE:
            move.length[side] = refine(state.measurer, move.lane[side])
    if not is_rework(state, move):
        learn(usual_gain, length_before - move.length[0] - move.length[1])
    return True


@inline
def _is_confirmed(state: AnnealingState, index: int) -> bool:
    """Whether the schedule allows the move and the provider keeps its routes, where they exist."""
    move, timekeeper = state.moves[index], state.timekeeper
    confirmed = not has_schedule(timekeeper) or call(timekeeper.try_move, index, 0) != 0
    if confirmed and stores_routes(state.measurer):
        confirmed = keep(state.measurer, move.lane[0], move.lane[1])
    if has_schedule(timekeeper):
        call(timekeeper.settle_move, index, confirmed)
    return confirmed


@inline
def decide(state: AnnealingState, index: int) -> None:
    """Make one of `state.moves` if its cost is within its threshold."""
    move = state.moves[index]
    if _is_stale(state, move):
        return
    stored = stores_routes(state.measurer)
    stands_a_chance = not stored or _refine_if_close(state, move)
    learn(state.forecasts[move.forecast], _walking_change(state, move))
    # What is left of the threshold is what the move may add in lateness.
    move.threshold -= _cost_change(state, move)
    if not stands_a_chance or move.threshold + recovery(state, move) < 0:
        return
    if not _is_confirmed(state, index):
        return
    make(state, move)

    # Copying the plan takes a pass over the orders, too much for every step of a long descent.
    totals, tries_between_copies = state.totals[0], len(state.best) // 128 * 128
    if totals.tries - totals.best_found_at >= tries_between_copies:
        keep_if_best(state)
