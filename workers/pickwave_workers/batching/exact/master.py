"""The linear relaxation of set partitioning over the trolleys known so far, in SCIP's LP solver."""

import math
from itertools import pairwise

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from pickwave_workers.batching.exact.branch import Branch, Pairing, Start
from pickwave_workers.batching.exact.columns import Columns, Gauge, Prices, lowest

NOISE = 1e-6
_BASIC, _QUICK_STEEPEST_EDGE = 1, 5
"""SCIP's codes for a basis status and for a pivoting rule."""

_TRIAL_PIVOTS = 20
_SPARE_COLUMNS = 150
_MOST_COLUMNS = 700


class Master:
    """Rows: each order rides once; the number of trolleys; their credits; the quotas; the cuts.

    The first columns are stand-ins, one for each row before the cuts, at a `penalty` that
    no plan would pay. They keep the problem feasible. After `solve`, `cost`, `shares` (of the
    real columns) and `prices` hold the solution.
    """

    columns: Columns
    cuts: np.ndarray

    def __init__(self, branch: Branch, gauge: Gauge, penalty: float) -> None:
        self.branch, self.gauge, self.penalty = branch, gauge, penalty
        self.orders = len(gauge.sizes)
        self._first = self.orders + 2 + len(branch.quotas)
        self._thinned_at = math.inf
        self._build(branch.start)
        self.solve()

    def solve(self, *, dual: bool = True) -> None:
        self.cost = self.lp.solve(dual)
        self.shares = np.array(self.lp.getPrimal()[self._first :])
        duals = np.array(self.lp.getDual())
        fines = -duals[self._first :]
        binding = fines > 0
        per_trolley, per_credit, *rebates = duals[self.orders : self._first].tolist()
        self.prices = Prices(
            prizes=duals[: self.orders],
            cuts=self.cuts[binding],
            fines=fines[binding],
            per_trolley=per_trolley,
            per_credit=max(per_credit, 0.0),
            gauge=self.gauge,
            rebates=tuple(zip(self.branch.quotas, rebates, strict=True)),
        )

    def add_columns(self, columns: Columns) -> bool:
        """Solve again with these columns, if any of them is new."""
        if all(row.tobytes() in self._known for row in columns.sets):
            return False
        crowded = len(self.columns) > _MOST_COLUMNS + len(self.cuts) + self.orders
        # Thinning out again without a gain could go round in circles.
        if crowded and self.cost < self._thinned_at - NOISE:
            self._thinned_at = self.cost
            self._build(self.essentials(_MOST_COLUMNS // 2))
        self._add_columns(columns)
        self.solve(dual=False)
        return True

    def add_cuts(self, cuts: np.ndarray) -> None:
        """Solve again with these subset-row cuts, and without those that have gone slack."""
        self._build(self.essentials(_MOST_COLUMNS // 2))
        self.cuts, self._thinned_at = np.vstack([self.cuts, cuts]), math.inf
        hits = _hits(self.columns.flags(self.orders), cuts).T
        self._add_cut_rows(_entries(hits, first=self._first))
        self.solve()

    def essentials(self, spare: int = _SPARE_COLUMNS) -> Start:
        """The basis, with the cuts that bind and the most promising of the other columns."""
        first = self._first
        columns, rows = (np.array(status, np.uint8) for status in self.lp.getBase())
        values = np.where(
            self.branch.allows(self.columns), self.prices.values(self.columns), np.inf
        )
        kept = columns[first:] == _BASIC
        best = lowest(values, int(kept.sum()) + spare)
        kept[best[values[best] < np.inf]] = True
        binding = rows[first:] != _BASIC
        basis = (
            columns[:first].tobytes() + columns[first:][kept].tobytes(),
            rows[:first].tobytes() + rows[first:][binding].tobytes(),
        )
        return Start(self.columns[kept], self.cuts[binding], basis)

    def support(self) -> tuple[Columns, np.ndarray]:
        """The trolleys in use, and their shares."""
        used = self.shares > NOISE
        return self.columns[used], self.shares[used]

    def cost_with(self, pairing: Pairing) -> float:
        """A guess at the cost under one more pairing. The solution is left as it was."""
        banned = ~pairing.allows(self.columns) & self.branch.allows(self.columns)
        places = (np.flatnonzero(banned) + self._first).tolist()
        basis = self.lp.getBase()
        for place in places:
            self.lp.chgBound(place, 0, 0)
        self.lp.setIntParam(SCIP_LPPARAM.LPITLIM, _TRIAL_PIVOTS)
        cost: float = self.lp.solve()
        self.lp.setIntParam(SCIP_LPPARAM.LPITLIM, 2**31 - 1)
        for place in places:
            self.lp.chgBound(place, 0, self.lp.infinity())
        self.lp.setBase(*basis)
        return cost

    def _build(self, start: Start) -> None:
        self.lp, self.cuts, self.columns = LP(), start.cuts, start.columns[:0]
        self._known: set[bytes] = set()
        self.lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self.lp.setIntParam(SCIP_LPPARAM.SCALING, 0)
        self.lp.setIntParam(SCIP_LPPARAM.PRICING, _QUICK_STEEPEST_EDGE)
        first = self._first
        sides = [(1, 1)] * self.orders + [(self.branch.fewest, self.branch.most)]
        sides += [(self.gauge.needed, self.lp.infinity()), *(q[1:] for q in self.branch.quotas)]
        self.lp.addRows([[]] * first, *zip(*sides, strict=True))
        self._add_cut_rows([[]] * len(self.cuts))
        self.lp.addCols([[(row, 1)] for row in range(first)], [self.penalty] * first)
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
        reached = new.lengths[:, None] >= [quota.length for quota in self.branch.quotas]
        entries = _entries(np.hstack([flags, counted, reached, _hits(flags, self.cuts)]))
        credits = self.gauge.credits[flags @ self.gauge.sizes].tolist()
        for column, credit in zip(entries, credits, strict=True):
            column += [(self.orders + 1, credit)] * (credit > 0)
        uppers = (self.branch.allows(new) * self.lp.infinity()).tolist()
        self.lp.addCols(entries, (new.lengths * self.gauge.unit).tolist(), None, uppers)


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
