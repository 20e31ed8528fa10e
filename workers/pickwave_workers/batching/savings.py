"""The time-savings heuristic: merge the two trolleys that save most, and reckon anew."""

import numpy as np

from pickwave_common.messages.batching import BatchesResult, SavingsJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.first_fit import first_fit
from pickwave_workers.batching.search.annealing.state import FULL
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.provider import Meter

_NO_MERGE = -1


def save(job: SavingsJob, budget: Budget) -> BatchesResult:
    """Clarke and Wright's savings on exact route lengths, recomputed after every merge."""
    problem = job.problem
    meter = Meter(problem)
    batches: Batches = [[order] for order in range(len(problem.orders))]
    lengths = meter.units(batches)
    loads = np.array([order.load for order in problem.orders]) / problem.capacity
    picking = np.array([order.pick_seconds for order in problem.orders])
    savings = np.full((len(batches), len(batches)), _NO_MERGE, np.int32)

    def reckon(one: int, others: np.ndarray) -> None:
        savings[one, others] = savings[others, one] = _NO_MERGE
        others = others[(loads[one] + loads[others] <= FULL).all(axis=1)]
        merged = meter.units([batches[one] + batches[other] for other in others.tolist()])
        seconds = merged / meter.scale / problem.rules.speed + picking[one] + picking[others]
        saved = lengths[one] + lengths[others] - merged
        saved[seconds > (problem.rules.max_tour_time or np.inf)] = _NO_MERGE
        savings[one, others] = savings[others, one] = saved

    for order in range(len(batches)):
        if not budget.spent():
            reckon(order, np.arange(order))
    alive = np.ones(len(batches), bool)
    while savings.max() > _NO_MERGE and not budget.spent():
        one, other = divmod(int(savings.argmax()), len(batches))
        batches[one], batches[other] = batches[one] + batches[other], []
        lengths[one] = meter.units([batches[one]])[0]
        loads[one] += loads[other]
        picking[one] += picking[other]
        alive[other] = False
        savings[other, :] = savings[:, other] = _NO_MERGE
        reckon(one, np.setdiff1d(np.flatnonzero(alive), one))

    if budget.spent():
        # Out of time: orders not yet merged still share trolleys, rather than ride alone.
        alone = [batch[0] for batch in batches if len(batch) == 1]
        batches = [batch for batch in batches if len(batch) > 1] + first_fit(problem, alone, 32)
    return BatchesResult(batches=[batch for batch in batches if batch])
