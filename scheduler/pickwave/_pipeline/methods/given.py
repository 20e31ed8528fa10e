"""The site's own batches, as they are. Orders in none of them fill further trolleys in turn."""

from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.options import Options
from pickwave_common.problem import Problem
from pickwave_workers.batching.first_fit import first_fit


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    yield from ()
    given = problem.start_batches()
    loose = [index for index, order in enumerate(problem.orders) if order.start_batch is None]
    if not loose:
        return Outcome(given)
    filled = first_fit(problem.subset(loose), range(len(loose)), open_trolleys=1)
    note = (
        f"In none of the site's batches, and put on trolleys in file order: {len(loose):,} orders."
    )
    return Outcome(given + [[loose[order] for order in own] for own in filled], notes=(note,))
