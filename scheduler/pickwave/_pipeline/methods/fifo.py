"""First in, first out: orders in file order, and the next trolley when one is full."""

from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.options import Options
from pickwave_common.problem import Problem
from pickwave_workers.batching.first_fit import first_fit


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    yield from ()
    return Outcome(first_fit(problem, range(len(problem.orders)), open_trolleys=1))
