"""The default method: rounds of parallel annealing jobs."""

import math

from msgspec import structs

from pickwave._pipeline.methods.packing import pack
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.methods.search.in_groups import cool_in_groups
from pickwave._pipeline.methods.search.large_trolleys import savings_start
from pickwave._pipeline.methods.search.pacing import heat_factor
from pickwave._pipeline.methods.search.parameters import GROUPS, PACING
from pickwave._pipeline.methods.search.replanning import earlier_batches, first_heat
from pickwave._pipeline.methods.search.whole_wave import search_whole_wave
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.messages.batching import SearchJob
from pickwave_common.options import Options
from pickwave_common.problem import Batches, Problem


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    if not _may_be_late(problem):
        problem = structs.replace(problem, pickers=())
    start = earlier_batches(problem)
    hot = _usual_heat(problem) if start is None else first_heat(problem)
    if start is None:
        start = yield from savings_start(problem, options.seed, clock)
    if start is None or len(start) > (problem.rules.trolleys or math.inf):
        found = yield from _search(problem, options.seed, clock, None, None, _usual_heat(problem))
    else:
        found = yield from _improve(problem, options.seed, clock, start, hot)
    return Outcome(found.batches, sequences=found.sequences, placements=found.placements)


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
    """Search for another method, and so for the least walking whether there are pickers or not.

    It takes all the time left, or without a limit the usual amount of work. With `effort`, it
    stops after that multiple of the usual work even if time is left.
    """
    unscheduled = structs.replace(problem, pickers=()).with_rules(setup_time=0.0)
    return (yield from _search(unscheduled, seed, clock, effort, start, _usual_heat(problem)))


def _search(
    problem: Problem,
    seed: int,
    clock: Clock,
    effort: float | None,
    start: Batches | None,
    hot: float,
) -> Steps[Found]:
    """`hot` is the heat at which a large wave's cooling starts."""
    most = problem.rules.trolleys
    if most is not None and (start is None or len(start) > most):
        start = yield from pack(problem, clock)
    # Balance ties every trolley to every other, so such a wave cannot be cut into groups.
    if len(problem.orders) <= PACING.whole_wave_orders or problem.rules.balance:
        return (yield from search_whole_wave(problem, seed, clock, effort, start))
    return (yield from cool_in_groups(problem, seed, clock, effort, start, hot))


def _improve(problem: Problem, seed: int, clock: Clock, start: Batches, hot: float) -> Steps[Found]:
    """The start stands unless it is beaten: in a replan, an altered batch is a list to reprint."""
    (judged,) = yield [SearchJob(problem=problem, start=start)]
    placed = problem.placed(judged.placements)
    found = yield from _search(placed, seed, clock, None, start, hot)
    earlier = Found(start, judged.length, [], judged.sequences, judged.lateness, judged.placements)
    # The least spread comes before length, and only the search itself compares spreads.
    if judged.sound and not problem.rules.balance and earlier.rank() <= found.rank():
        return earlier
    return found


def _usual_heat(problem: Problem) -> float:
    return GROUPS.hot * heat_factor(problem)


def _may_be_late(problem: Problem) -> bool:
    """Whether the batches matter to the schedule: there is a deadline, or all hours end."""
    ends = [windows[-1][1] for windows in problem.pickers if windows]
    has_deadline = any(order.deadline < math.inf for order in problem.orders)
    return bool(ends) and (has_deadline or max(ends) < math.inf)
