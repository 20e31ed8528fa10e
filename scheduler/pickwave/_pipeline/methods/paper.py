"""What the paper's two methods share: the number of trolleys T, and the limit on a model's size."""

from dataclasses import replace

from pickwave._pipeline.methods.limits import judge, keep_limits
from pickwave._pipeline.methods.packing import pack
from pickwave._pipeline.methods.search import explore, quick_batches
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.errors import InfeasibleError, InputError
from pickwave_common.messages.mip import MAX_COEFFICIENTS
from pickwave_common.options import Options
from pickwave_common.problem import Batches, Problem

_SHARE_OF_A_SEARCH = 0.08
"""The share of the time left for each search that tries a number of trolleys."""


def first_batches(problem: Problem, seed: int, clock: Clock) -> Steps[tuple[Problem, Batches]]:
    """The problem with its T, and batches on at most T trolleys.

    T is the user's, or else the fewest found that hold the orders and keep the side limits.
    """
    if not problem.rules.has_side_limits:
        batches = yield from pack(problem, clock)
    elif problem.rules.trolleys is not None:
        batches = yield from quick_batches(problem, seed, clock, _SHARE_OF_A_SEARCH)
    else:
        batches = yield from _fewest_within_limits(problem, seed, clock)
    trolleys = problem.rules.trolleys or len(batches)
    if len(batches) > trolleys:
        batches = yield from pack(problem, clock)
    return problem.with_rules(trolleys=trolleys), batches


def _fewest_within_limits(problem: Problem, seed: int, clock: Clock) -> Steps[Batches]:
    """Bisect between the tightest packing and the search's own number of trolleys."""
    best = yield from quick_batches(problem, seed, clock, _SHARE_OF_A_SEARCH)
    if not (yield from _is_sound(problem, best)):
        best = (yield from explore(problem, seed, clock, effort=1, start=best)).batches
    too_few = len((yield from pack(problem, clock))) - 1
    while too_few + 1 < len(best) and clock.left() > 0:
        trolleys = (too_few + len(best)) // 2
        capped = problem.with_rules(trolleys=trolleys)
        try:
            batches = yield from quick_batches(capped, seed, clock, _SHARE_OF_A_SEARCH)
        except InfeasibleError:
            break
        if len(batches) <= trolleys and (yield from _is_sound(capped, batches)):
            best = batches
        else:
            too_few = trolleys
    return best


def _is_sound(problem: Problem, batches: Batches) -> Steps[bool]:
    return (yield from judge(problem, batches)).sound


def within_limits(
    problem: Problem, outcome: Outcome, start: Batches, seed: int, clock: Clock
) -> Steps[Outcome]:
    """The outcome, repaired if its real routes break a limit, or failing that the start."""
    if not problem.rules.has_side_limits or (yield from _is_sound(problem, outcome.batches)):
        return outcome
    try:
        return (yield from keep_limits(problem, outcome, seed, clock, searched=False))
    except InfeasibleError:
        note = (
            "The method's own batches missed a limit on their real routes, so these are the "
            "search's; batching.objective is that of the batches before."
        )
        return replace(outcome, batches=start, proven=False, notes=(*outcome.notes, note))


def too_large(problem: Problem, size: int, options: Options, clock: Clock) -> Steps[Outcome]:
    """Refuse a model past the limit, unless a plan is due by a certain time."""
    reason = (
        f"too large for method {options.method}: its model would have about {size:,} "
        f"coefficients, and the limit is {MAX_COEFFICIENTS:,}"
    )
    if options.time_limit is None:
        raise InputError(f"the wave is {reason}; use method search")
    found = yield from explore(problem, options.seed, clock)
    return Outcome(found.batches, notes=(f"The wave is {reason}. The search batched it instead.",))
