"""A branch of the proof: the plans that keep some decisions."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.exact.columns import Columns, Prices, Quota


class Pairing(NamedTuple):
    """Two orders that ride together, or apart (Ryan and Foster 1981)."""

    one: int
    other: int
    together: bool

    def allows(self, columns: Columns) -> np.ndarray:
        one, other = columns.carry(self.one), columns.carry(self.other)
        return one == other if self.together else ~(one & other)


class Fixing(NamedTuple):
    """A set of orders that ride together, and with no others."""

    trolley: Columns

    def allows(self, columns: Columns) -> np.ndarray:
        same: np.ndarray = (columns.sets == self.trolley.sets).all(axis=1)
        return same | ~(columns.sets & self.trolley.sets).any(axis=1)


class Start(NamedTuple):
    """Columns and cuts for a master problem, and the simplex basis that goes with them."""

    columns: Columns
    cuts: np.ndarray = np.zeros((0, 3), np.int64)
    basis: tuple[bytes, bytes] | None = None


@dataclass(order=True)
class Branch:
    """Plans with `fewest` to `most` trolleys that keep the decisions; none costs below `bound`.

    Once the branch is `listed`, only plans of trolleys from its `pool` are left to look at. Until
    then the pool is merely a good place to look, and `passes` counts the steps towards a list.
    It is `settled` if the last of those found no better trolley. `quotas` are sorted.
    """

    bound: float
    fewest: int = field(compare=False)
    most: int = field(compare=False)
    start: Start = field(compare=False)
    pool: Columns = field(compare=False)
    listed: bool = field(default=False, compare=False)
    settled: bool = field(default=False, compare=False)
    quotas: tuple[Quota, ...] = field(default=(), compare=False)
    passes: int = field(default=0, compare=False)
    decisions: tuple[Pairing | Fixing, ...] = field(default=(), compare=False)

    def allows(self, columns: Columns) -> np.ndarray:
        allowed = np.ones(len(columns), bool)
        for decision in self.decisions:
            allowed &= decision.allows(columns)
        return allowed

    def fixed_orders(self) -> list[int]:
        fixed = [choice.trolley for choice in self.decisions if isinstance(choice, Fixing)]
        return [order for trolley in fixed for order in trolley.batches()[0]]

    def lagrangian(self, prices: Prices, least: float) -> float:
        """A bound on the branch's plans, given that no trolley has a value below `least`."""
        if least == math.inf:
            return least
        return prices.base + min(self.fewest * least, self.most * least)
