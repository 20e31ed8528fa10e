"""The distance-approximation MIP of Valle and Beasley (2020)."""

from pickwave._pipeline.methods.paper import first_batches, too_large, within_limits
from pickwave._pipeline.methods.search import quick_batches
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.messages.mip import MAX_COEFFICIENTS, MipJob, coefficients
from pickwave_common.options import Options
from pickwave_common.problem import Problem

_START_SHARE = 0.15
"""The share of the time for the search that gives the MIP its start."""

_UNSOLVED = (
    "The MIP gave no solution within the time and the limits, so the batches are those of a "
    "short search."
)


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    """Settle the number of trolleys T, find a start, and solve the MIP as one job."""
    if (size := _size(problem)) > MAX_COEFFICIENTS:
        return (yield from too_large(problem, size, options, clock))
    problem, start = yield from first_batches(problem, options.seed, clock)
    # T may have come out above its bound, and the model grows with it.
    if (size := _size(problem)) > MAX_COEFFICIENTS:
        return (yield from too_large(problem, size, options, clock))
    if not problem.rules.has_side_limits and problem.rules.trolleys != 1:
        like_the_model = problem.with_rules(routing="no-reversal")
        start = yield from quick_batches(like_the_model, options.seed, clock, _START_SHARE)
    (result,) = yield [
        MipJob(
            problem=problem,
            start=start,
            constraint_39=options.constraint_39,
            constraints_40_47=options.constraints_40_47,
            seconds=clock.seconds(),
        )
    ]
    outcome = Outcome(
        result.batches,
        objective=result.objective,
        proven=result.proven,
        bound=result.bound,
        lower_bound=(result.bound or None) if _bounds_the_distance(problem) else None,
        trolleys=problem.rules.trolleys,
        notes=() if result.solved else (_UNSOLVED,),
    )
    return (yield from within_limits(problem, outcome, start, options.seed, clock))


def _size(problem: Problem) -> int:
    """About how many coefficients the model has."""
    trolleys = problem.rules.trolleys or problem.least_trolleys()
    return coefficients(problem, min(trolleys, len(problem.orders)))


def _bounds_the_distance(problem: Problem) -> bool:
    """Whether every plan under the rules is a solution of the model, at its routed length."""
    rules = problem.rules
    if problem.layout.num_blocks > 1 or rules.reversal:
        return False
    if not any(order.choices for order in problem.orders):
        return True
    # The model knows the pick times of the fast choice of bins only.
    timed = rules.max_tour_time is not None or rules.balance == "time"
    if timed and (rules.line_time or rules.level_times):
        return False
    # A least spread may rest on bins that the stock or the router does not grant.
    least_spread = rules.balance is not None and rules.max_spread is None
    return not (least_spread and (timed or rules.balance == "distance"))
