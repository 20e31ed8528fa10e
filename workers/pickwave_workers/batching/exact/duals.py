"""The master's rows beyond those of the orders, and the duals that value a column."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.exact.columns import Columns, flags_of, pack_bits
from pickwave_workers.batching.exact.dual_arrays import DualArrays, add_dual_terms


class LongRouteCount(NamedTuple):
    """A branching row: from `fewest` to `most` of a plan's routes have this length or more."""

    length: int
    fewest: int
    most: int


@dataclass(frozen=True)
class RoundingRow:
    """The mixed-integer rounding of "the trolleys carry the whole load".

    The orders' `sizes` fill all but the last of `needed` trolleys, and leave a rest for that one.
    A trolley with less than the rest counts only in part towards those needed: `coefficients`
    gives its count by its size.
    """

    sizes: np.ndarray
    needed: int
    rest: int
    coefficients: np.ndarray

    @classmethod
    def of(cls, sizes: np.ndarray, room: int) -> "RoundingRow":
        """The row for trolleys that each hold `room`."""
        full_trolleys = (int(sizes.sum()) - 1) // room
        rest = int(sizes.sum()) - full_trolleys * room
        return cls(sizes, full_trolleys + 1, rest, np.minimum(np.arange(room + 1) / rest, 1))


@dataclass(frozen=True)
class Duals:
    """A dual value for each of the master's rows.

    A column's *value* is its cost less the duals of all rows but the number of trolleys, and its
    reduced cost is that less `per_trolley`. Whatever the duals, a plan that keeps the rows costs
    at least `constant` plus its columns' values.
    """

    per_order: np.ndarray
    cuts: np.ndarray
    """The binding subset-row cuts, as three orders each."""
    cut_penalties: np.ndarray
    """Their duals, negated: a column pays this if it carries two or more of the three."""
    per_trolley: float
    rounding_dual: float
    rounding: RoundingRow
    unit_cost: float
    """The cost of one unit of length."""
    long_routes: tuple[tuple[LongRouteCount, float], ...] = ()
    """Each row on long routes with its dual, by rising length."""

    @property
    def constant(self) -> float:
        """The duals times the right-hand sides, but for the number of trolleys."""
        rounding = self.rounding_dual * self.rounding.needed
        long_routes = sum(min(dual * row.fewest, dual * row.most) for row, dual in self.long_routes)
        return float(self.per_order.sum() - self.cut_penalties.sum() + rounding + long_routes)

    @cached_property
    def arrays(self) -> DualArrays:
        """The duals in the form that kernels take."""
        cuts_of = pack_bits(flags_of(self.cuts, len(self.per_order)).T)
        met_once, met_twice = np.zeros((2, cuts_of.shape[1]), np.int64)
        return DualArrays(
            per_order=self.per_order,
            sizes=self.rounding.sizes,
            per_size=self.rounding_dual * self.rounding.coefficients,
            long_lengths=np.array([row.length for row, _ in self.long_routes], np.int64),
            long_duals=np.array([dual for _, dual in self.long_routes], float),
            cut_penalties=self.cut_penalties,
            cuts_of=cuts_of,
            met_once=met_once,
            met_twice=met_twice,
        )

    def scaled(self, share: float) -> "Duals":
        return replace(
            self,
            per_order=self.per_order * share,
            cut_penalties=self.cut_penalties * share,
            per_trolley=self.per_trolley * share,
            rounding_dual=self.rounding_dual * share,
            long_routes=tuple((row, dual * share) for row, dual in self.long_routes),
        )

    def without(self, orders: list[int]) -> "Duals":
        """Duals at which no column with one of these orders is worth having."""
        per_order = self.per_order.copy()
        per_order[orders] = -1e12
        return replace(self, per_order=per_order)

    def values(self, columns: Columns) -> np.ndarray:
        values = columns.lengths * self.unit_cost
        for row, dual in self.long_routes:
            values -= dual * (columns.lengths >= row.length)
        add_dual_terms(self.arrays, columns.sets, values)
        return values
