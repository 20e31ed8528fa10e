"""What the shift adds to the pipeline. With none of its options, every step leaves all as it is."""

from msgspec import structs

from pickwave._pipeline.shift.replanning import Replanning
from pickwave._pipeline.shift.scheduling import Schedule
from pickwave._pipeline.shift.site_batches import (
    overloaded,
    require_limits_kept,
    site_batches,
    validate_given,
)
from pickwave._pipeline.shift.terms import ShiftTerms
from pickwave._pipeline.steps import Outcome
from pickwave_common.errors import InfeasibleError
from pickwave_common.options import Options
from pickwave_common.plan import Plan, Route
from pickwave_common.problem import Problem
from pickwave_common.wave import Wave


class Shift:
    """`wave` and `options` are those of the work that is still to plan.

    Making it raises `InputError` or `InfeasibleError` if the shift's options do not fit the wave.
    """

    def __init__(self, wave: Wave, options: Options) -> None:
        if options.method == "given":
            validate_given(wave, options)
        self._replanning = None
        if options.replan is not None:
            self._replanning = Replanning(wave, options)
            wave = self._replanning.remainder
            options = _with_trolleys_left(options, len(self._replanning.started), wave)
        self.wave, self.options = wave, options
        self._terms = None if options.pickers is None else ShiftTerms(wave, options)

    @property
    def in_release_order(self) -> bool:
        """Whether urgency binds the order of the trolleys, as no schedule or given batch does."""
        free = self._terms is None and self.options.method != "given"
        return free and len({order.rank for order in self.wave.orders}) > 1

    def complete(self, problem: Problem) -> Problem:
        """The problem with the batches to start from, the orders' times and the pickers."""
        if self.options.method == "given":
            problem = _starting_from(problem, dict(enumerate(self._given_batches())))
        elif self._replanning:
            problem = _starting_from(problem, self._replanning.start_batches(problem))
        if self._terms is None:
            return problem
        count = len(self._terms.windows)
        free_from = self._replanning.free_from(count) if self._replanning else [0.0] * count
        problem = self._terms.added_to(problem, free_from)
        if problem.orders and not any(problem.pickers):
            raise InfeasibleError("the started trolleys take up all of the pickers' hours")
        return problem

    def schedule(self, problem: Problem, outcome: Outcome, routes: list[Route]) -> Schedule | None:
        """The timetable of the outcome's routes, if there are pickers."""
        if self.options.method == "given":
            require_limits_kept(self.wave, self.options, outcome.batches, routes)
        if self._terms is None:
            return None
        replanning = self._replanning
        printed = replanning.printed_sequences(len(problem.pickers)) if replanning else None
        return Schedule(problem, outcome, routes, printed)

    def finish(self, plan: Plan, schedule: Schedule | None) -> Plan:
        """From the plan of `wave` to that of the whole shift."""
        if faults := overloaded(self.wave):
            note = f"The baseline has batches of the site's that no trolley holds: {faults}."
            plan = structs.replace(plan, notes=(*plan.notes, note))
        if schedule and self._terms:
            plan = schedule.added_to(plan, self._terms)
        if self._replanning:
            plan = self._replanning.merged(plan, in_release_order=self.in_release_order)
        return plan

    def _given_batches(self) -> list[list[int]]:
        """Each as urgent as its most urgent order."""
        orders = self.wave.orders
        batches = site_batches(self.wave).values()
        return sorted(batches, key=lambda batch: min(orders[order].rank for order in batch))


def may_gain_as_batched(schedule: Schedule) -> bool:
    """Whether deadlines are missed and routing chose bins that take longer to pick from."""
    orders, speed = schedule.problem.orders, schedule.problem.rules.speed
    if not schedule.falls_short() or not any(order.choices for order in orders):
        return False
    return any(
        route.tour_time - route.distance / speed > sum(orders[o].pick_seconds for o in batch) + 1e-3
        for batch, route in zip(schedule.batches, schedule.routes, strict=True)
    )


def _starting_from(problem: Problem, batches: dict[int, list[int]]) -> Problem:
    orders = list(problem.orders)
    for number, batch in batches.items():
        for order in batch:
            orders[order] = structs.replace(orders[order], start_batch=number)
    return structs.replace(problem, orders=orders)


def _with_trolleys_left(options: Options, started: int, remainder: Wave) -> Options:
    if options.trolleys is None:
        return options
    if options.trolleys > started:
        return structs.replace(options, trolleys=options.trolleys - started)
    if remainder.orders or options.trolleys < started:
        raise InfeasibleError(
            f"too few trolleys: {started:,} have started, and the limit is {options.trolleys:,}"
        )
    return structs.replace(options, trolleys=None)
