"""Partial integer optimisation (Valle and Beasley 2020): a chain of stages, steps (c) and (d)."""

import math
from itertools import chain

from pickwave._pipeline.methods.groups import in_wave_numbers
from pickwave._pipeline.methods.paper import first_batches, too_large, within_limits
from pickwave._pipeline.methods.search import quick_batches
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.errors import InfeasibleError
from pickwave_common.messages.mip import (
    MAX_COEFFICIENTS,
    RELAXED_TROLLEYS,
    StageJob,
    coefficients,
)
from pickwave_common.options import Options
from pickwave_common.problem import Batches, Problem

_SHORTEST_STAGE = 0.05
"""With fewer seconds than this, a stage's model is not even built."""

_STAGE_WEIGHT = 1.6
"""Stages shrink, so each gets this many times the time of one that follows it."""


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    """Settle the number of trolleys T, then tau trolleys a stage until no order is left."""
    count = len(problem.orders)
    trolleys = min(problem.rules.trolleys or problem.least_trolleys(), count)
    size = coefficients(problem, min(options.tau + RELAXED_TROLLEYS, trolleys))
    if size > MAX_COEFFICIENTS:
        return (yield from too_large(problem, size, options, clock))
    problem, start = yield from first_batches(problem, options.seed, clock)
    outcome = yield from _run_stages(problem, start, options, clock)
    return (yield from within_limits(problem, outcome, start, options.seed, clock))


def _run_stages(problem: Problem, rest: Batches, options: Options, clock: Clock) -> Steps[Outcome]:
    """`rest` is always a packing of the orders left on the trolleys left."""
    trolleys = problem.rules.trolleys or len(rest)
    settled: Batches = []
    objective = 0.0
    workloads: tuple[float, ...] = ()
    proofs: list[bool] = []
    while rest:
        orders = sorted(chain(*rest))
        index = {order: o for o, order in enumerate(orders)}
        remainder = problem.subset(orders).with_rules(trolleys=trolleys - len(settled))
        stages = math.ceil(len(rest) / options.tau)
        if clock.left() < _SHORTEST_STAGE * stages:
            rest = yield from _without_stages(remainder, orders, rest, options.seed, clock)
            note = f"Time ran short: the last {len(rest):,} trolleys were not batched by PIO."
            return Outcome(settled + rest, notes=(note,))
        (result,) = yield [
            StageJob(
                problem=remainder,
                start=[[index[order] for order in batch] for batch in rest],
                tau=options.tau,
                workloads=workloads,
                constraint_39=options.constraint_39,
                constraints_40_47=options.constraints_40_47,
                seconds=clock.seconds(min(1, _STAGE_WEIGHT / (_STAGE_WEIGHT + stages - 1))),
            )
        ]
        settled += in_wave_numbers(result.settled, orders)
        rest = in_wave_numbers(result.rest, orders)
        objective, workloads = objective + result.objective, result.workloads
        proofs.append(result.proven)
    note = f"{proofs.count(False):,} of {len(proofs):,} PIO stages were not solved to optimality."
    return Outcome(settled, objective=objective, notes=() if all(proofs) else (note,))


def _without_stages(
    remainder: Problem, orders: list[int], packing: Batches, seed: int, clock: Clock
) -> Steps[Batches]:
    """A short search of the orders left, or with no time for that their packing."""
    if clock.left() == 0 or remainder.rules.has_side_limits:
        return packing
    try:
        return in_wave_numbers((yield from quick_batches(remainder, seed, clock, 1)), orders)
    except InfeasibleError:
        return packing
