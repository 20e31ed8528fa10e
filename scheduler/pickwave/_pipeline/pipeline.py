"""From a wave to a checked plan, a step of jobs at a time."""

import math
from dataclasses import replace
from importlib import import_module

from msgspec import structs

from pickwave._pipeline.assemble import assemble
from pickwave._pipeline.baseline import baseline
from pickwave._pipeline.branches import refuse_unwalkable_orders, split_at_branches
from pickwave._pipeline.due_cost import due_cost_note, has_unasked_due_times
from pickwave._pipeline.methods.limits import TooSlowError, keep_limits, settle_trolleys
from pickwave._pipeline.parameters import TIMES
from pickwave._pipeline.priorities import batch_by_rank, sorted_batches
from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.routing.stage import route
from pickwave._pipeline.shift.scheduling import Schedule
from pickwave._pipeline.shift.stage import Shift, may_gain_as_batched
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave._pipeline.stock.allocation import Draw, allocate
from pickwave._pipeline.stock.takes import draws_of_takes, with_takes
from pickwave._pipeline.validate import validate
from pickwave_common.checker import check_plan
from pickwave_common.errors import InfeasibleError, PickwaveError
from pickwave_common.messages.base import Job, Result
from pickwave_common.options import Options
from pickwave_common.plan import Baseline, Plan
from pickwave_common.problem import Batches, Problem
from pickwave_common.wave import Wave
from pickwave_workers.routing.floors import view_of


class Pipeline:
    """Names the `jobs` that are due, until it has the `plan`. It does no I/O.

    The same arguments and the same calls of `advance` always lead to the same state, so a
    restarted scheduler replays its stored results. `width` is the number of jobs run at once.
    `wave` and `options` are those of the work to plan, which leaves out started trolleys.
    """

    def __init__(self, wave: Wave, options: Options, width: int) -> None:
        validate(wave, options)
        self._whole_wave, self._shift = wave, Shift(wave, options)
        self.wave, self.options, self.clock = self._shift.wave, self._shift.options, Clock(width)
        self._floor = view_of(wave)
        self.jobs: list[Job] = []
        self.plan: Plan | None = None
        self.stage = "batching"
        self._steps = self._make_plan()
        self._resume(None)

    def advance(self, results: list[Result], elapsed: float, interrupted: bool = False) -> None:
        """Take the results of all `jobs`, in their order, after `elapsed` seconds in all."""
        self.clock.elapsed = elapsed
        self.clock.interrupted |= interrupted
        self._resume(results)

    def _resume(self, results: list[Result] | None) -> None:
        try:
            self.jobs = next(self._steps) if results is None else self._steps.send(results)
            while not self.jobs:
                self.jobs = self._steps.send([])
        except StopIteration as end:
            self.jobs, self.plan, self.stage = [], end.value, "done"

    def _make_plan(self) -> Steps[Plan]:
        wave, options, clock = self.wave, self.options, self.clock
        draws = allocate(wave)
        refuse_unwalkable_orders(wave, self._floor, draws)
        today = baseline(wave, draws, reversal=options.reversal, policy=options.policy)
        problem = self._shift.complete(make_problem(wave, draws, options.rules()))
        if options.method == "search":
            problem = with_takes(problem, wave, draws, self._floor.from_depot)
        limit = options.time_limit or math.inf
        closing = TIMES.line_seconds * sum(map(len, draws))
        # Getting this far took about as long, and the first step must allow for that.
        clock.elapsed = closing
        kept_back = closing + self._routing_time(problem, today.trolleys)
        clock.end = limit - min(limit / 2, kept_back)
        outcome = (yield from self._batch_wave(problem)) if wave.orders else Outcome([])
        problem = problem.placed(outcome.placements)
        draws = draws_of_takes(problem, draws)
        outcome = replace(outcome, batches=self._walkable(outcome.batches, draws))

        self.stage, clock.end = "routing", limit - closing
        plan = yield from self._route_and_check(problem, draws, outcome, today)
        if not has_unasked_due_times(wave, options):
            return plan
        note = yield from due_cost_note(wave, problem, options, clock, self._floor)
        return structs.replace(plan, notes=(*plan.notes, note))

    def _route_and_check(
        self, problem: Problem, draws: list[list[Draw]], outcome: Outcome, today: Baseline
    ) -> Steps[Plan]:
        """A shorter route, or other bins, can upset the deadlines or limits that batching met.

        The batches are then routed again as batching measured them.
        """
        wave, shift, clock = self.wave, self._shift, self.clock
        walks = [problem.walk_of(batch) for batch in outcome.batches]

        def routed(*, as_batched: bool) -> Steps[tuple[Plan, Schedule | None]]:
            options = structs.replace(self.options, router="dp") if as_batched else self.options
            routes = yield from route(
                wave, draws, outcome.batches, options, clock, keep_bins=as_batched, walks=walks
            )
            plan = assemble(wave, problem, options, outcome, routes, today, clock)
            return plan, shift.schedule(problem, outcome, routes)

        plan, schedule = yield from routed(as_batched=False)
        if schedule and may_gain_as_batched(schedule):
            other_plan, other = yield from routed(as_batched=True)
            if other and other.score < schedule.score:
                plan, schedule = other_plan, other
        plan = shift.finish(plan, schedule)
        faults = check_plan(plan, self._whole_wave)
        if faults and _breaks_side_limits_only(plan, self._whole_wave):
            plan = shift.finish(*(yield from routed(as_batched=True)))
            faults = check_plan(plan, self._whole_wave)
        if faults:
            raise PickwaveError(f"a bug in Pickwave: the plan failed its check: {faults[0]}")
        return plan

    def _walkable(self, batches: Batches, draws: list[list[Draw]]) -> Batches:
        """The batches, split where batching had no time to keep one-way branches apart."""
        wave, options = self.wave, self.options
        if not self._floor.has_branches:
            return batches
        spots = [[wave.bins[draw.bin].spot for draw in drawn] for drawn in draws]
        by_rank = [sorted(batch, key=lambda order: wave.orders[order].rank) for batch in batches]
        parts = split_at_branches(self._floor, by_rank, spots)
        if len(parts) == len(batches):
            return batches
        if len(parts) > (options.trolleys or len(parts)) or options.max_spread is not None:
            raise InfeasibleError(
                "no plan was found within the limits that keeps orders on different one-way "
                f"branches apart; without the limits there is one on {len(parts):,} trolleys"
            )
        return parts

    def _routing_time(self, problem: Problem, trolleys: int) -> float:
        """The time to keep back for routing. SCIP gets more if the bins are left to it."""
        without_scip = trolleys * self._floor.route_seconds
        if self.options.router != "scip":
            return without_scip
        # With few trolleys the search is soon done, and the best bins can be proven.
        is_few = trolleys <= self.clock.width
        if _has_choice_of_bins(problem) and (is_few or not problem.sources):
            seconds_each, share = TIMES.improving_seconds, TIMES.improving_share
        else:
            seconds_each, share = TIMES.proof_seconds, TIMES.proof_share
        wanted = seconds_each * math.ceil(trolleys / self.clock.width)
        return without_scip + min(wanted, share * (self.options.time_limit or 0))

    def _batch_wave(self, problem: Problem) -> Steps[Outcome]:
        ranks = [order.rank for order in self.wave.orders]
        try:
            if self._shift.in_release_order:
                return (
                    yield from batch_by_rank(problem, ranks, self._batch, self.clock, self._floor)
                )
            outcome = yield from self._batch(problem)
            if self.options.method == "given":
                return outcome
            return replace(outcome, batches=sorted_batches(outcome))
        except TooSlowError as error:
            names = [self.wave.orders[order].id for order in error.orders]
            shown = ", ".join(names[:10])
            if len(names) > 10:
                shown += f" and {len(names) - 10:,} more"
            may_shorten = _has_choice_of_bins(problem) or self._floor.why_inexact
            caveat = " on the routes found" if may_shorten else ""
            raise InfeasibleError(
                f"even alone on a trolley, these orders take longer{caveat} than the maximum tour "
                f"time of {self.options.max_tour_time:g} s: {shown}"
            ) from None

    def _batch(self, problem: Problem) -> Steps[Outcome]:
        options, clock = self.options, self.clock
        method = import_module(f"pickwave._pipeline.methods.{options.method}")
        if options.method == "given":
            return (yield from method.batch(problem, options, clock))
        searched = options.method == "search"
        problem = yield from settle_trolleys(problem, options.seed, clock)
        may_need_repair = options.has_side_limits and not searched
        with clock.part(1 - TIMES.repair_share if may_need_repair else 1):
            outcome = yield from method.batch(problem, options, clock)
        if not searched:
            spots = [order.spots for order in problem.orders]
            batches = split_at_branches(self._floor, outcome.batches, spots)
            outcome = replace(outcome, batches=batches)
        return (yield from keep_limits(problem, outcome, options.seed, clock, searched=searched))


def _has_choice_of_bins(problem: Problem) -> bool:
    return any(order.choices for order in problem.orders)


def _breaks_side_limits_only(plan: Plan, wave: Wave) -> bool:
    """Whether a faulty plan is sound but for the tour time or the spread.

    Routing may upset those two. Any other fault is a bug, which routing again would only hide.
    """
    if not plan.rules.has_side_limits:
        return False
    other_rules = structs.replace(plan.rules, max_tour_time=None, max_spread=None)
    return not check_plan(structs.replace(plan, rules=other_rules), wave)
