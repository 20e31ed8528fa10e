"""The best plan so far, and what it takes to rule a branch out."""

import math

import numpy as np

from pickwave_common.problem import Batches
from pickwave_workers.batching.exact.branch import Branch
from pickwave_workers.batching.exact.columns import Columns

_COST_AN_ORDER = 100
"""Lengths are scaled to about this, which suits the LP solver's tolerances."""

_CLOSED_GAP = 1e-7


class Incumbent:
    """`length` and its divisor `step` are in the meter's units, each of which costs `unit`.

    `ceiling` is the least bound of the plans that the proof had to leave unexamined.
    """

    def __init__(self, batches: Batches, length: int, step: int, trolleys: int | None) -> None:
        self.batches, self.length, self.step = batches, length, step
        self.orders = sum(map(len, batches))
        self.trolleys = min(trolleys or self.orders, self.orders)
        self.unit = _COST_AN_ORDER * self.orders / max(length, 1)
        self.penalty = 2.0 * _COST_AN_ORDER * self.orders
        self.ceiling = math.inf

    @property
    def cutoff(self) -> float:
        """A branch with this bound holds no shorter plan."""
        return (self.length - max(0.99 * self.step, _CLOSED_GAP * self.length)) * self.unit

    @property
    def enough(self) -> float:
        """A branch with this bound is not worth a visit."""
        return min(self.cutoff, self.ceiling)

    def closes(self, branch: Branch) -> bool:
        return branch.bound >= self.enough

    def give_up(self, bound: float) -> None:
        self.ceiling = min(self.ceiling, bound)

    def offer(self, plan: Columns) -> None:
        """Keep these trolleys if they make a plan, and a shorter one."""
        length = int(plan.lengths.sum(dtype=np.int64))
        better = length < self.length and len(plan) <= self.trolleys
        if better and (plan.flags(self.orders).sum(axis=0) == 1).all():
            self.batches, self.length = plan.batches(), length

    def rounded_up(self, bound: float) -> int:
        """The least length of a plan, if those not ruled out cost at least `bound`."""
        bound = min(bound, self.ceiling)
        if bound >= self.cutoff:
            return self.length
        return self.step * math.ceil(bound * (1 - 1e-9) / self.unit / self.step)
