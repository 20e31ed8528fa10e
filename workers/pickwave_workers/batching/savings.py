"""The time-savings heuristic of Clarke and Wright, with savings recomputed after every merge."""

import math

import numpy as np

from pickwave_common.messages.batching import BatchesResult, SavingsJob
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import OPEN_TROLLEYS, first_fit
from pickwave_workers.batching.loads import FULL, load_shares
from pickwave_workers.budget import Budget
from pickwave_workers.lengths import providers
from pickwave_workers.lengths.protocol import RouteLengths

_NO_MERGE = -1


def save(job: SavingsJob, budget: Budget) -> BatchesResult:
    lengths = providers.lengths_for(job.problem)
    return BatchesResult(batches=savings_plan(job.problem, lengths, budget))


def savings_plan(problem: Problem, lengths: RouteLengths, budget: Budget) -> Batches:
    """Start with a trolley for each order, and keep merging the two that save most."""
    table = _SavingsTable(problem, lengths)
    for order in range(len(problem.orders)):
        if not budget.spent():
            table.update(order, np.arange(order))
    while not budget.spent() and (pair := table.best_pair()):
        table.merge(*pair)

    batches = [batch for batch in table.batches if batch]
    if not budget.spent():
        return batches
    # Out of time: orders not yet merged still share trolleys, rather than ride alone.
    alone = [batch[0] for batch in batches if len(batch) == 1]
    merged = [batch for batch in batches if len(batch) > 1]
    return merged + first_fit(problem, alone, OPEN_TROLLEYS)


class _SavingsTable:
    """Trolleys, and for each pair the units of length that merging them would save."""

    def __init__(self, problem: Problem, lengths: RouteLengths) -> None:
        count = len(problem.orders)
        self.rules, self.lengths = problem.rules, lengths
        self.batches: Batches = [[order] for order in range(count)]
        self.in_use = np.ones(count, bool)
        self.units = lengths.units(self.batches)
        self.loads = load_shares(problem)
        self.pick_seconds = np.array([order.pick_seconds for order in problem.orders])
        self.savings = np.full((count, count), _NO_MERGE, np.int32)

    def best_pair(self) -> tuple[int, int] | None:
        one, other = divmod(int(self.savings.argmax()), len(self.batches))
        return (one, other) if self.savings[one, other] > _NO_MERGE else None

    def merge(self, one: int, other: int) -> None:
        self.batches[one], self.batches[other] = self.batches[one] + self.batches[other], []
        self.units[one] = self.lengths.units([self.batches[one]])[0]
        self.loads[one] += self.loads[other]
        self.pick_seconds[one] += self.pick_seconds[other]
        self.in_use[other] = False
        self.savings[other, :] = self.savings[:, other] = _NO_MERGE
        self.update(one, np.setdiff1d(np.flatnonzero(self.in_use), one))

    def update(self, one: int, others: np.ndarray) -> None:
        """Work out the savings of one trolley with each of these others."""
        self.savings[one, others] = self.savings[others, one] = _NO_MERGE
        fits = (self.loads[one] + self.loads[others] <= FULL).all(axis=1)
        others = others[fits]
        unions = [self.batches[one] + self.batches[other] for other in others.tolist()]
        merged = self.lengths.units(unions)
        saved = self.units[one] + self.units[others] - merged

        walk_seconds = merged / self.lengths.scale / self.rules.speed
        seconds = walk_seconds + self.pick_seconds[one] + self.pick_seconds[others]
        saved[seconds > (self.rules.max_tour_time or math.inf)] = _NO_MERGE
        saved[merged >= self.lengths.impassable] = _NO_MERGE
        self.savings[one, others] = self.savings[others, one] = saved
