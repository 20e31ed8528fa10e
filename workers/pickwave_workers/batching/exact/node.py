"""A node of the branch-and-bound tree: the plans that keep some decisions."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.exact.columns import Columns
from pickwave_workers.batching.exact.duals import Duals, LongRouteCount
from pickwave_workers.batching.exact.pricer import PricingSearch


class Pairing(NamedTuple):
    """Two orders that ride together, or apart (Ryan and Foster 1981)."""

    one: int
    other: int
    together: bool

    def allows(self, columns: Columns) -> np.ndarray:
        one, other = columns.carry(self.one), columns.carry(self.other)
        return one == other if self.together else ~(one & other)


class FixedColumn(NamedTuple):
    """A set of orders that ride together, and with no others: a step of a dive."""

    trolley: Columns

    def allows(self, columns: Columns) -> np.ndarray:
        same: np.ndarray = (columns.sets == self.trolley.sets).all(axis=1)
        return same | ~(columns.sets & self.trolley.sets).any(axis=1)


class WarmStart(NamedTuple):
    """Columns and cuts for a master problem, and the simplex basis that goes with them."""

    columns: Columns
    cuts: np.ndarray = np.zeros((0, 3), np.int64)
    basis: bytes | None = None


class DuePass(NamedTuple):
    """A pass over all columns, which prices at a `share` of the duals or, with None, enumerates."""

    share: float | None
    search: PricingSearch


@dataclass
class TreeNode:
    """The plans with `fewest` to `most` trolleys that keep `decisions` and `long_routes`."""

    bound: float
    """None of them costs less."""
    fewest: int
    most: int
    start: WarmStart
    pool: Columns
    """Good columns to look at first; once `enumerated`, the only ones left to look at."""
    enumerated: bool = False
    listing: Columns | None = None
    """Once it has decisions, the list that its pool was drawn from, and that its kin share."""
    applied: int = 0
    """The pool keeps so many of the decisions. A visit applies the others."""
    settled: bool = False
    """Whether the last pass over all columns found none that the master lacked."""
    settling_seconds: float = 0.0
    """The time that heuristic pricing has had since then."""
    long_routes: tuple[LongRouteCount, ...] = ()
    """By rising length."""
    passes: int = 0
    """The index of the next pass in `PricingParameters.passes`."""
    pricing: DuePass | None = None
    decisions: tuple[Pairing | FixedColumn, ...] = ()

    def allows(self, columns: Columns) -> np.ndarray:
        """For each column, whether it keeps the decisions."""
        allowed = np.ones(len(columns), bool)
        for decision in self.decisions:
            allowed &= decision.allows(columns)
        return allowed

    def fixed_orders(self) -> list[int]:
        fixed = [choice.trolley for choice in self.decisions if isinstance(choice, FixedColumn)]
        return [order for trolley in fixed for order in trolley.batches()[0]]

    def lagrangian_bound(self, duals: Duals, least: float) -> float:
        """A bound on the node's plans, given that no column has a value below `least`."""
        if least == math.inf:
            return least
        return duals.constant + min(self.fewest * least, self.most * least)
