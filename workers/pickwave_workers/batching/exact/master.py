"""The restricted master problem: set partitioning over the columns known so far, as an LP."""

import math
from itertools import pairwise

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from pickwave_workers.batching.exact.columns import Columns, lowest
from pickwave_workers.batching.exact.duals import Duals, RoundingRow
from pickwave_workers.batching.exact.node import Pairing, TreeNode, WarmStart
from pickwave_workers.batching.exact.parameters import MASTER, TREE

NOISE = 1e-6
"""A cost or a share below this is the LP solver's tolerance."""

_BASIC, _QUICK_STEEPEST_EDGE = 1, 5
"""SCIP's codes for a basis status and for a pivoting rule."""


class Master:
    """Rows: each order rides once; the number of trolleys; rounding; long routes; the cuts.

    The first columns are artificial, one for each row before the cuts, at a cost that
    no plan would pay. They keep the problem feasible. After `solve`, `cost`, `shares` (of the
    real columns) and `duals` hold the solution.
    """

    columns: Columns
    cuts: np.ndarray

    def __init__(self, node: TreeNode, rounding: RoundingRow, unit_cost: float) -> None:
        self.node, self.rounding, self.unit_cost = node, rounding, unit_cost
        self.orders = len(rounding.sizes)
        self._artificial_cost = 2.0 * MASTER.cost_per_order * self.orders
        self._first = self.orders + 2 + len(node.long_routes)
        self._thinned_at = math.inf
        self._build(node.start)
        self.solve()

    def solve(self, *, dual: bool = True) -> None:
        self.cost = self.lp.solve(dual)
        self.shares = np.array(self.lp.getPrimal()[self._first :])
        duals = np.array(self.lp.getDual())
        penalties = -duals[self._first :]
        binding = penalties > 0
        per_trolley, rounding_dual, *long_duals = duals[self.orders : self._first].tolist()
        self.duals = Duals(
            per_order=duals[: self.orders],
            cuts=self.cuts[binding],
            cut_penalties=penalties[binding],
            per_trolley=per_trolley,
            rounding_dual=max(rounding_dual, 0.0),
            rounding=self.rounding,
            unit_cost=self.unit_cost,
            long_routes=tuple(zip(self.node.long_routes, long_duals, strict=True)),
        )

    def add_columns(self, columns: Columns) -> bool:
        """Solve again with these columns, if any of them is new."""
        if all(row.tobytes() in self._known for row in columns.sets):
            return False
        crowded = len(self.columns) > MASTER.most_columns + len(self.cuts) + self.orders
        # Thinning out again without a gain could go round in circles.
        if crowded and self.cost < self._thinned_at - NOISE:
            self._thinned_at = self.cost
            self._build(self.warm_start(MASTER.most_columns // 2))
        self._add_columns(columns)
        self.solve(dual=False)
        return True

    def add_cuts(self, cuts: np.ndarray) -> None:
        """Solve again with these subset-row cuts, and without those that have gone slack."""
        self._build(self.warm_start(MASTER.most_columns // 2))
        self.cuts, self._thinned_at = np.vstack([self.cuts, cuts]), math.inf
        hits = _hits(self.columns.flags(self.orders), cuts).T
        self._add_cut_rows(_entries(hits, first=self._first))
        self.solve()

    def warm_start(self, spare: int = MASTER.spare_columns) -> WarmStart:
        """The basis, with the cuts that bind and the most promising of the other columns."""
        first = self._first
        columns, rows = (np.array(status, np.uint8) for status in self.lp.getBase())
        values = np.where(self.node.allows(self.columns), self.duals.values(self.columns), np.inf)
        kept = columns[first:] == _BASIC
        best = lowest(values, int(kept.sum()) + spare)
        kept[best[values[best] < np.inf]] = True
        binding = rows[first:] != _BASIC
        basis = (
            columns[:first].tobytes() + columns[first:][kept].tobytes(),
            rows[:first].tobytes() + rows[first:][binding].tobytes(),
        )
        return WarmStart(self.columns[kept], self.cuts[binding], basis)

    def support(self) -> tuple[Columns, np.ndarray]:
        """The columns in use, and their shares."""
        used = self.shares > NOISE
        return self.columns[used], self.shares[used]

    def together(self) -> np.ndarray:
        """For each pair of orders, the summed shares of the columns that carry both."""
        columns, shares = self.support()
        flags = columns.flags(self.orders)
        return np.einsum("ti,tj->ij", flags * shares[:, None], flags.astype(float))

    def cost_with(self, pairing: Pairing) -> float:
        """A guess at the cost under one more pairing. The solution is left as it was."""
        banned = ~pairing.allows(self.columns) & self.node.allows(self.columns)
        places = (np.flatnonzero(banned) + self._first).tolist()
        basis = self.lp.getBase()
        for place in places:
            self.lp.chgBound(place, 0, 0)
        self.lp.setIntParam(SCIP_LPPARAM.LPITLIM, TREE.trial_pivots)
        cost: float = self.lp.solve()
        self.lp.setIntParam(SCIP_LPPARAM.LPITLIM, 2**31 - 1)
        for place in places:
            self.lp.chgBound(place, 0, self.lp.infinity())
        self.lp.setBase(*basis)
        return cost

    def _build(self, start: WarmStart) -> None:
        self.lp, self.cuts, self.columns = LP(), start.cuts, start.columns[:0]
        self._known: set[bytes] = set()
        self.lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self.lp.setIntParam(SCIP_LPPARAM.SCALING, 0)
        self.lp.setIntParam(SCIP_LPPARAM.PRICING, _QUICK_STEEPEST_EDGE)
        first = self._first
        sides = [(1, 1)] * self.orders + [(self.node.fewest, self.node.most)]
        sides += [
            (self.rounding.needed, self.lp.infinity()),
            *(q[1:] for q in self.node.long_routes),
        ]
        self.lp.addRows([[]] * first, *zip(*sides, strict=True))
        self._add_cut_rows([[]] * len(self.cuts))
        self.lp.addCols([[(row, 1)] for row in range(first)], [self._artificial_cost] * first)
        self._add_columns(start.columns)
        if start.basis:
            self.lp.setBase(*map(list, start.basis))

    def _add_cut_rows(self, entries: list[list[tuple[int, int]]]) -> None:
        if entries:
            self.lp.addRows(entries, [-self.lp.infinity()] * len(entries), [1] * len(entries))

    def _add_columns(self, columns: Columns) -> None:
        places = {row.tobytes(): place for place, row in enumerate(columns.sets)}
        new = columns[np.array([p for key, p in places.items() if key not in self._known], int)]
        self._known.update(places)
        self.columns += new
        flags = new.flags(self.orders)
        counted = np.tile([True, False], (len(new), 1))
        reached = new.lengths[:, None] >= [row.length for row in self.node.long_routes]
        entries = _entries(np.hstack([flags, counted, reached, _hits(flags, self.cuts)]))
        coefficients = self.rounding.coefficients[flags @ self.rounding.sizes].tolist()
        for column, credit in zip(entries, coefficients, strict=True):
            column += [(self.orders + 1, credit)] * (credit > 0)
        uppers = (self.node.allows(new) * self.lp.infinity()).tolist()
        self.lp.addCols(entries, (new.lengths * self.unit_cost).tolist(), None, uppers)


def _hits(flags: np.ndarray, cuts: np.ndarray) -> np.ndarray:
    """Whether each trolley carries two or more of each cut's three orders."""
    one, two, three = (flags[:, orders] for orders in cuts.T)
    return one & two | three & (one | two)


def _entries(matrix: np.ndarray, first: int = 0) -> list[list[tuple[int, int]]]:
    """Each row's ones, as the LP solver takes them."""
    ones = [(first + place, 1) for place in range(matrix.shape[1])]
    entries = [ones[place] for place in np.nonzero(matrix)[1].tolist()]
    ends = [0, *matrix.sum(axis=1).cumsum().tolist()]
    return [entries[start:end] for start, end in pairwise(ends)]
