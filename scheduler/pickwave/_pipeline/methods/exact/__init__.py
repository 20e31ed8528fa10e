"""The exact method: a plan from the search, then a proof, or a bound on what is left to gain."""

import math

from pickwave._pipeline.methods.exact.parameters import STAGES
from pickwave._pipeline.methods.exact.proof import Proof
from pickwave._pipeline.methods.search import explore
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.messages.exact import ExactJob
from pickwave_common.options import Options
from pickwave_common.problem import Problem

MOST_ORDERS = 256
"""A larger wave gets the search's plan, and only the bound that takes no search."""


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    if len(problem.orders) > MOST_ORDERS:
        (result,) = yield [ExactJob(problem=problem)]
        found = yield from explore(problem, options.seed, clock)
        return _outcome(problem, found, result.bound)

    found = yield from _first_plan(problem, options.seed, clock)
    if found.length == math.inf:
        found = yield from _search_on(problem, options.seed, clock, found, STAGES.second_effort)
    if found.length == math.inf:
        return Outcome(found.batches)

    proof = Proof(problem, clock)
    yield from proof.begin(found)
    trial_ends = clock.left() * (1 - STAGES.trial_share) if clock.left() < math.inf else 0
    for _ in range(STAGES.trial_rounds):
        if proof.nodes and clock.left() > trial_ends:
            yield from proof.run_round()
    if proof.nodes and clock.left():
        yield from _improve(proof, options.seed + 1)
    while proof.nodes and clock.left():
        yield from proof.run_round()
    result = yield from proof.verdict()
    found = Found(result.batches, result.length)
    if not result.proven and 0 < clock.left() < math.inf:
        found = yield from _search_on(problem, options.seed + 2, clock, found, None)
    return _outcome(problem, found, result.bound)


def _first_plan(problem: Problem, seed: int, clock: Clock) -> Steps[Found]:
    """Under a time limit the clock paces it, as a fixed effort can take many seconds in SCIP."""
    if clock.left() == math.inf:
        return (yield from explore(problem, seed, clock, effort=STAGES.first_effort))
    seconds = STAGES.first_seconds_per_order * len(problem.orders)
    with clock.part(min(STAGES.search_share, seconds / max(clock.left(), seconds))):
        return (yield from explore(problem, seed, clock))


def _improve(proof: Proof, seed: int) -> Steps[None]:
    """Give the proof a longer search's plan, as a narrower gap saves it much work."""
    clock = proof.clock
    result = yield from proof.verdict()
    is_wide = result.bound < (1 - STAGES.wide_gap) * result.length and clock.left() < math.inf
    with clock.part(STAGES.wide_search_share if is_wide else STAGES.search_share):
        effort = None if is_wide else STAGES.second_effort
        start = Found(result.batches, result.length)
        found = yield from _search_on(proof.problem, seed, clock, start, effort)
    yield from proof.offer(found)


def _search_on(
    problem: Problem, seed: int, clock: Clock, found: Found, effort: float | None
) -> Steps[Found]:
    more = yield from explore(problem, seed, clock, effort=effort, start=found.batches)
    return more if more.length < found.length else found


def _outcome(problem: Problem, found: Found, bound: float) -> Outcome:
    return Outcome(
        found.batches,
        proven=bound >= found.length * (1 - 1e-9),
        bound=bound,
        lower_bound=bound,
        trolleys=problem.rules.trolleys,
    )
