"""The kernels behind the annealer's `Timekeeper`, which keep a timetable in step with its plan."""

from typing import Any, NamedTuple

import numpy as np

from pickwave_workers.batching.search.annealing.moves import num_sides, stays
from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.sequences import (
    link_after,
    random_tour,
    resequence,
    undo_resequencing,
    unlink,
)
from pickwave_workers.batching.search.scheduling.timetable import NO_PICKER, Timetable
from pickwave_workers.batching.search.scheduling.timing import (
    cost_change,
    record,
    record_all,
    sum_up_tour,
)
from pickwave_workers.jit import inline
from pickwave_workers.splitmix import below, random_bits

_STEP_FACTOR, _LEAST_PRICE = SCHEDULING.step_factor, SCHEDULING.least_price


class ScheduledPlan(NamedTuple):
    """A timetable, and the arrays of the same names in `AnnealingState`.

    `touched` lists the pickers whose sequences the move on trial has changed: those of its two
    trolleys, and that of a resequencing. They need not differ.
    """

    timetable: Timetable
    touched: np.ndarray
    totals: np.ndarray
    controls: np.ndarray
    trolleys: np.ndarray
    members: np.ndarray
    moves: np.ndarray
    exponentials: np.ndarray


@inline
def _load_tour(plan: ScheduledPlan, move: Any, side: int, after_move: bool) -> None:
    """Give the tour on one side of a move the orders that its trolley has before, or after."""
    timetable, index = plan.timetable, np.intp(move.trolley[side])
    trolley, members, size = plan.trolleys[index], timetable.members[index], 0
    for place in range(trolley.size):
        order = plan.members[index, place]
        if not after_move or stays(move, side, order):
            members[size] = order
            size += 1
    for arriving in (move.first[1 - side], move.second[1 - side]):
        if after_move and arriving != len(timetable.orders):
            members[size] = arriving
            size += 1
    tour = timetable.tours[index]
    tour.size, tour.length = size, move.length[side] if after_move else trolley.length
    sum_up_tour(timetable, index)


@inline
def _is_new(touched: np.ndarray, place: int) -> bool:
    return place == 0 or (touched[place] != touched[0] and touched[place] != touched[place - 1])


@inline
def _costs_at_most(plan: ScheduledPlan, allowance: float) -> bool:
    """Whether the touched pickers' cost has risen by no more than this length."""
    change = 0.0
    for place in range(len(plan.touched)):
        if _is_new(plan.touched, place):
            change += cost_change(plan.timetable, plan.touched[place])
    return change * plan.timetable.terms[0].units_a_second <= allowance


@inline
def _record_touched(plan: ScheduledPlan) -> None:
    for place in range(len(plan.touched)):
        if _is_new(plan.touched, place):
            record(plan.timetable, plan.trolleys, plan.touched[place])
    plan.timetable.resequencing[0].is_made = False


@inline
def try_move(plan: ScheduledPlan, index: int, _: int) -> int:
    """Make a move in the timetable; if it costs too much, with a change of sequence as well."""
    timetable, move = plan.timetable, plan.moves[index]
    source, target = np.intp(move.trolley[0]), np.intp(move.trolley[1])
    for side in range(num_sides(move)):
        _load_tour(plan, move, side, True)
    opens_tour = timetable.tours[target].picker == NO_PICKER
    if opens_tour:
        link_after(timetable, target, source)
        timetable.tours[target].end = timetable.tours[source].end
    plan.touched[0] = timetable.tours[source].picker
    plan.touched[1] = plan.touched[2] = timetable.tours[target].picker

    # A move that walks further is there to recover lateness, as a change of sequence can alone.
    repairs = timetable.terms[0].repairs if move.threshold >= 0 or opens_tour else 0
    for repair in range(repairs + 1):
        if _costs_at_most(plan, move.threshold):
            return 1
        undo_resequencing(timetable)
        if repair < repairs:
            moves_target = opens_tour or random_bits(timetable.seed) & 1
            plan.touched[2] = resequence(timetable, target if moves_target else source)
    return 0


@inline
def settle_move(plan: ScheduledPlan, index: int, is_made: int) -> int:
    """Record the move on trial, or else take it back."""
    timetable, move = plan.timetable, plan.moves[index]
    if not is_made:
        undo_resequencing(timetable)
    for side in range(num_sides(move)):
        tour = np.intp(move.trolley[side])
        if not is_made:
            _load_tour(plan, move, side, False)
        if timetable.tours[tour].size == 0:
            unlink(timetable, tour)
            plan.trolleys[tour].recovery = 0
    if is_made:
        _record_touched(plan)
    return 0


@inline
def _lateness_against_best(timetable: Timetable) -> int:
    """Below 0 if the plan is less late than the best, at the first level where they differ."""
    for level in timetable.levels:
        if level.lateness != level.best_lateness:
            return level.lateness - level.best_lateness
    return 0


@inline
def keep_if_better(plan: ScheduledPlan, spread: int, _: int) -> int:
    """Remember the sequences if the plan beats the best: on lateness, on spread, then on length.

    A cap on the spread is a limit, and comes before lateness.
    """
    timetable, totals = plan.timetable, plan.totals[0]
    lateness = _lateness_against_best(timetable)
    if totals.best_length == np.inf:
        is_better = True
    elif lateness and (spread == totals.best_spread or not timetable.terms[0].spread_is_capped):
        is_better = lateness < 0
    else:
        is_better = (spread, totals.length) < (totals.best_spread, totals.best_length)
    if is_better:
        for level in timetable.levels:
            level.best_lateness = level.lateness
        for index in range(len(timetable.tours)):
            timetable.best_tours[index] = timetable.tours[index]
    return is_better


@inline
def _adjust_penalties(plan: ScheduledPlan) -> None:
    """As the annealer's own. While one of its limits is broken these do not rise, lest they win."""
    totals, controls = plan.totals[0], plan.controls[0]
    breaks_cap = totals.num_in_excess > 0 and (
        plan.timetable.terms[0].spread_is_capped or totals.best_length == np.inf
    )
    breaks_limits = totals.num_overloaded > 0 or breaks_cap
    for level in plan.timetable.levels:
        pressure = (level.lateness > 0) - controls.infeasible_share
        if level.lateness > 0 and breaks_limits:
            pressure = -controls.infeasible_share / 4
        penalty = level.penalty * (1 + _STEP_FACTOR * controls.penalty_step * pressure)
        level.penalty = min(max(penalty, _LEAST_PRICE), level.most_penalty)


@inline
def revise(plan: ScheduledPlan, _: int, __: int) -> int:
    """Adjust the penalties on lateness, and anneal the sequences for a few moves."""
    timetable, terms = plan.timetable, plan.timetable.terms[0]
    _adjust_penalties(plan)
    terms.recovery_draw = below(random_bits(timetable.seed), 1024) / 1024
    record_all(timetable, plan.trolleys)
    for _ in range(terms.resequencings):
        bits = random_bits(timetable.seed)
        tour = random_tour(timetable, bits)
        plan.touched[0] = plan.touched[1] = timetable.tours[tour].picker
        plan.touched[2] = resequence(timetable, tour)
        exponential = plan.exponentials[below(bits >> 20, len(plan.exponentials))]
        if _costs_at_most(plan, plan.controls[0].temperature * exponential):
            _record_touched(plan)
        undo_resequencing(timetable)
    return 0
