"""How few trolleys hold the orders."""

from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.errors import InfeasibleError
from pickwave_common.messages.batching import PackJob
from pickwave_common.problem import Batches, Problem


def pack(problem: Problem, clock: Clock) -> Steps[Batches]:
    """A packing on the problem's number of trolleys, or on the fewest found if it has none."""
    most = problem.rules.trolleys
    fewest = problem.least_trolleys()
    if most is None or fewest <= most:
        (result,) = yield [PackJob(problem=problem, seconds=clock.seconds(0.2))]
        if most is None or len(result.batches) <= most:
            return result.batches
        fewest = result.fewest
        if fewest <= most:
            raise InfeasibleError(
                f"no way was found to fit the orders on {most:,} trolleys, though none is ruled "
                f"out; they fit on {len(result.batches):,}"
            )
    raise InfeasibleError(
        f"too few trolleys: the orders need at least {fewest:,}, and the limit is {most:,}"
    )
