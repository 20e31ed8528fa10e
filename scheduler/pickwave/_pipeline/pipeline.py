"""From a wave to a checked plan, a step of jobs at a time."""

import math
from dataclasses import replace
from importlib import import_module

from msgspec import structs

from pickwave._pipeline.assemble import assemble
from pickwave._pipeline.baseline import baseline
from pickwave._pipeline.limits import TooSlowError, keep_limits, settle_trolleys
from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.ranks import batch_by_rank, sorted_batches
from pickwave._pipeline.routes import plain_route_seconds, route
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave._pipeline.stock.allocation import allocate
from pickwave._pipeline.validate import validate
from pickwave_common.checker import check_plan
from pickwave_common.errors import InfeasibleError, PickwaveError
from pickwave_common.floor.grid import EXACT_BLOCKS
from pickwave_common.messages.base import Job, Result
from pickwave_common.options import Options
from pickwave_common.plan import Plan
from pickwave_common.problem import Problem
from pickwave_common.wave import Wave

# Seconds to assemble and check an order line, and for SCIP to prove a route.
_PER_LINE, _PER_SCIP_ROUTE = 15e-6, 0.1
_REPAIR_SHARE = 0.25


class Pipeline:
    """Names the `jobs` that are due, until it has the `plan`. It does no I/O.

    The same arguments and the same calls of `advance` always lead to the same state, so a
    restarted scheduler replays its stored results. `width` is the number of jobs run at once.
    """

    def __init__(self, wave: Wave, options: Options, width: int) -> None:
        validate(wave, options)
        self.wave, self.options, self.clock = wave, options, Clock(width)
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
        today = baseline(wave, draws, reversal=options.reversal)
        problem = make_problem(wave, draws, options.rules())
        limit = options.time_limit or math.inf
        closing = _PER_LINE * sum(map(len, draws))
        # Getting this far took about as long, and the first step must allow for that.
        clock.elapsed = closing
        clock.end = limit - min(limit / 2, closing + self._routing_time(problem, today.trolleys))
        outcome = (yield from self._batch_wave(problem)) if wave.orders else Outcome([])

        self.stage, clock.end = "routing", limit - closing
        routes = yield from route(wave, draws, outcome.batches, options, clock)
        plan = assemble(wave, problem, options, outcome, routes, today, clock)
        faults = check_plan(plan, wave)
        if faults and options.has_side_limits:
            # A shorter route, or other bins, can upset the limits that batching had met.
            as_batched = structs.replace(options, router="dp")
            routes = yield from route(
                wave, draws, outcome.batches, as_batched, clock, keep_bins=True
            )
            plan = assemble(wave, problem, as_batched, outcome, routes, today, clock)
            faults = check_plan(plan, wave)
        if faults:
            raise PickwaveError(f"a bug in Pickwave: the plan failed its check: {faults[0]}")
        return plan

    def _routing_time(self, problem: Problem, trolleys: int) -> float:
        """The time to keep back for routing. SCIP gets more where it may beat the DP's route."""
        seconds = trolleys * plain_route_seconds(problem.layout)
        if self.options.router == "scip":
            can_gain = _routes_may_shorten(problem)
            limit = self.options.time_limit or 0
            wanted = _PER_SCIP_ROUTE * trolleys / self.clock.width
            seconds += min(30 * wanted, 0.4 * limit) if can_gain else min(wanted, 0.04 * limit)
        return seconds

    def _batch_wave(self, problem: Problem) -> Steps[Outcome]:
        ranks = [order.rank for order in self.wave.orders]
        try:
            if min(ranks) < max(ranks):
                return (yield from batch_by_rank(problem, ranks, self._batch, self.clock))
            outcome = yield from self._batch(problem)
            return replace(outcome, batches=sorted_batches(outcome))
        except TooSlowError as error:
            names = [self.wave.orders[order].id for order in error.orders]
            shown = ", ".join(names[:10]) + (f" and {len(names) - 10:,} more" * (len(names) > 10))
            caveat = " on the routes found" * _routes_may_shorten(problem)
            raise InfeasibleError(
                f"even alone on a trolley, these orders take longer{caveat} than the maximum tour "
                f"time of {self.options.max_tour_time:g} s: {shown}"
            ) from None

    def _batch(self, problem: Problem) -> Steps[Outcome]:
        options, clock = self.options, self.clock
        method = import_module(f"pickwave._pipeline.methods.{options.method}")
        searched = options.method == "search"
        problem = yield from settle_trolleys(problem, options.seed, clock)
        with clock.part(1 - _REPAIR_SHARE * (options.has_side_limits and not searched)):
            outcome = yield from method.batch(problem, options, clock)
        return (yield from keep_limits(problem, outcome, options.seed, clock, searched=searched))


def _routes_may_shorten(problem: Problem) -> bool:
    """Whether SCIP can beat the routes that batching measures."""
    return problem.layout.num_blocks > EXACT_BLOCKS or any(o.choices for o in problem.orders)
