"""Putting a plan together, and claiming no more for it than is proven."""

import math

from msgspec import structs

from pickwave._pipeline.steps import Clock, Outcome
from pickwave_common.options import Options
from pickwave_common.plan import Baseline, Batching, Plan, Route
from pickwave_common.problem import Problem
from pickwave_common.wave import Wave

_PROOF_TOLERANCE = 1e-6
"""The relative gap that counts as closed, as in SCIP's own arithmetic."""


def assemble(
    wave: Wave,
    problem: Problem,
    options: Options,
    outcome: Outcome,
    routes: list[Route],
    baseline: Baseline,
    clock: Clock,
) -> Plan:
    distance = round(math.fsum(route.distance for route in routes), 6)
    rules = options.rules()
    notes = [*outcome.notes, *_notes(problem, options, routes, clock)]
    bound = outcome.lower_bound if routes else 0.0
    if len(routes) > (outcome.trolleys or len(routes)):
        bound = None
    if _is_proven_by_its_route(wave, options, routes):
        bound = distance
    # A bound well above the distance stays as it is, for the checker to refuse.
    optimal = bound is not None and abs(distance - bound) <= _PROOF_TOLERANCE * distance
    if bound is not None and outcome.trolleys is not None:
        rules = structs.replace(rules, trolleys=outcome.trolleys)
        claim = "The plan is optimal among those" if optimal else "The lower bound holds for plans"
        notes.append(f"{claim} with at most {outcome.trolleys} trolleys.")
    return Plan(
        status="optimal" if optimal else "feasible",
        distance=distance,
        lower_bound=distance if optimal else bound and round(bound, 6),
        seconds=round(clock.elapsed, 3),
        batching=_batching(options, outcome, distance),
        baseline=baseline,
        rules=rules,
        notes=(*notes, *(note for table in wave.tables for note in table.account())),
        trolleys=tuple(routes),
        unplanned=wave.unplanned,
        source=wave.source,
    )


def _is_proven_by_its_route(wave: Wave, options: Options, routes: list[Route]) -> bool:
    """Where all orders must share one trolley, its shortest route is the shortest plan."""
    must_share = len(wave.orders) == 1 or options.trolleys == 1
    return must_share and options.replan is None and len(routes) == 1 and routes[0].proven


def _batching(options: Options, outcome: Outcome, distance: float) -> Batching:
    objective = distance if outcome.objective is None else round(outcome.objective, 6)
    bound = None if outcome.bound is None else round(min(outcome.bound, objective), 6)
    gap = None
    if bound is not None:
        gap = round(1 - bound / objective, 6) if objective else 0.0
    return Batching(
        method=options.method, objective=objective, proven=outcome.proven, bound=bound, gap=gap
    )


def _notes(problem: Problem, options: Options, routes: list[Route], clock: Clock) -> list[str]:
    notes = []
    if clock.interrupted:
        notes.append("Interrupted: this is the best plan found until then.")
    if options.router == "dp" and any(order.choices for order in problem.orders):
        notes.append(
            "Some products lie in several bins. The bins were chosen heuristically, and the dp "
            "router took them as given."
        )
    if unproven := sum(not route.proven for route in routes):
        notes.append(f"{unproven:,} of {len(routes):,} routes are not proven shortest.")
    return notes
