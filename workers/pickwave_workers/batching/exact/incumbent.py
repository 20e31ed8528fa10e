"""The best plan so far, and what it takes to rule a node out."""

import math
from typing import Protocol

import numpy as np

from pickwave_common.problem import Batches
from pickwave_workers.batching.exact.columns import Columns
from pickwave_workers.batching.exact.parameters import MASTER

_CLOSED_GAP = 1e-7
"""A gap of this share of the plan counts as closed: rounded lengths can tell no less."""


class Bounded(Protocol):
    """A node of either kind. None of its plans costs less than `bound`."""

    bound: float


class Incumbent:
    """The best `batches` and their `length`. Every plan's length is a multiple of `step`.

    `unit_cost` is what a unit of length costs in the LP, which follows from the `first_length`
    that the proof had. `trolleys` is the most that a plan may use. `ceiling` is the least bound
    of the plans that had to be left unexamined.
    """

    def __init__(
        self, batches: Batches, length: int, step: int, trolleys: int | None, first_length: int
    ) -> None:
        self.batches, self.length, self.step = batches, length, step
        self.orders = sum(map(len, batches))
        self.trolleys = min(trolleys or self.orders, self.orders)
        self.first_length = first_length
        self.unit_cost = MASTER.cost_per_order * self.orders / max(first_length, 1)
        self.ceiling = math.inf

    @property
    def cutoff(self) -> float:
        """A node with this bound holds no shorter plan."""
        least_gain = max(0.99 * self.step, _CLOSED_GAP * self.length)
        return (self.length - least_gain) * self.unit_cost

    @property
    def enough(self) -> float:
        """A node with this bound is not worth a visit."""
        return min(self.cutoff, self.ceiling)

    def closes(self, node: Bounded) -> bool:
        return node.bound >= self.enough

    def give_up(self, bound: float) -> None:
        """Note that plans which cost `bound` or more will not all be examined."""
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
        return self.step * math.ceil(bound * (1 - 1e-9) / self.unit_cost / self.step)
