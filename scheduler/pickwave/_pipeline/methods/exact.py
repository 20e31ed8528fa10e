"""The exact method: a plan from the search, then a proof, or a bound on what is left to gain."""

import math

from pickwave._pipeline.methods.search import explore
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.messages.exact import ExactJob, ExactResult
from pickwave_common.options import Options
from pickwave_common.problem import Problem

MOST_ORDERS = 256
"""A larger wave gets the search's plan, and only the bound that takes no search."""

_FIRST_EFFORT, _SECOND_EFFORT = 0.1, 2
_SEARCH_SHARE, _TRIAL_SHARE = 0.15, 0.15
_WIDE_GAP, _WIDE_SEARCH_SHARE = 0.04, 0.4
"""With such a gap after the trial a proof is unlikely, and the plan deserves more of the time."""


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    if len(problem.orders) > MOST_ORDERS:
        (result,) = yield [ExactJob(problem=problem)]
        found = yield from explore(problem, options.seed, clock)
        return _outcome(problem, found, result.bound)

    with clock.part(_SEARCH_SHARE):
        found = yield from explore(problem, options.seed, clock, effort=_FIRST_EFFORT)
    if found.length == math.inf:
        found = yield from _search_on(problem, options.seed, clock, found, _SECOND_EFFORT)
    if found.length == math.inf:
        return Outcome(found.batches)

    found, result = yield from _prove(problem, clock, found, trial=True)
    bound = result.bound
    if not result.proven and clock.left():
        wide = bound < (1 - _WIDE_GAP) * found.length and clock.left() < math.inf
        with clock.part(_WIDE_SEARCH_SHARE if wide else _SEARCH_SHARE):
            effort = None if wide else _SECOND_EFFORT
            found = yield from _search_on(problem, options.seed + 1, clock, found, effort)
        found, result = yield from _prove(problem, clock, found, trial=False)
        bound = result.bound if result.proven else max(bound, result.bound)
    if not result.proven and 0 < clock.left() < math.inf:
        found = yield from _search_on(problem, options.seed + 2, clock, found, None)
    return _outcome(problem, found, bound)


def _prove(
    problem: Problem, clock: Clock, found: Found, *, trial: bool
) -> Steps[tuple[Found, ExactResult]]:
    seconds = clock.seconds(_TRIAL_SHARE if trial else 1)
    (result,) = yield [
        ExactJob(
            problem=problem, start=found.batches, pool=found.pool, trial=trial, seconds=seconds
        )
    ]
    clock.best = result.length
    return Found(result.batches, result.length, result.pool), result


def _search_on(
    problem: Problem, seed: int, clock: Clock, found: Found, effort: float | None
) -> Steps[Found]:
    more = yield from explore(problem, seed, clock, effort=effort, start=found.batches)
    best = more if more.length < found.length else found
    return Found(best.batches, best.length, found.pool + more.pool)


def _outcome(problem: Problem, found: Found, bound: float) -> Outcome:
    return Outcome(
        found.batches,
        proven=bound >= found.length * (1 - 1e-9),
        bound=bound,
        lower_bound=bound,
        trolleys=problem.rules.trolleys,
    )
