"""The default method: rounds of parallel annealing jobs."""

from pickwave._pipeline.methods.packing import pack
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.methods.search.in_groups import cool_in_groups
from pickwave._pipeline.methods.search.parameters import PACING
from pickwave._pipeline.methods.search.whole_wave import search_whole_wave
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.options import Options
from pickwave_common.problem import Batches, Problem


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    found = yield from explore(problem, options.seed, clock)
    return Outcome(found.batches)


def quick_batches(problem: Problem, seed: int, clock: Clock, share: float) -> Steps[Batches]:
    """A short search, as a start for another method. It takes at most a share of the time left."""
    with clock.part(share):
        found = yield from explore(problem, seed, clock, effort=PACING.quick_effort)
    return found.batches


def explore(
    problem: Problem,
    seed: int,
    clock: Clock,
    *,
    effort: float | None = None,
    start: Batches | None = None,
) -> Steps[Found]:
    """Search for all the time left, or without a limit for the usual amount of work.

    With `effort`, stop after that multiple of the usual work even if time is left.
    """
    most = problem.rules.trolleys
    if most is not None and (start is None or len(start) > most):
        start = yield from pack(problem, clock)
    # Balance ties every trolley to every other, so such a wave cannot be cut into groups.
    if len(problem.orders) <= PACING.whole_wave_orders or problem.rules.balance:
        return (yield from search_whole_wave(problem, seed, clock, effort, start))
    return (yield from cool_in_groups(problem, seed, clock, effort, start))
