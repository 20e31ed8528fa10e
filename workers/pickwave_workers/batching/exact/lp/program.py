"""A linear program that grows by columns, and is solved again from its last basis."""

import numpy as np

from pickwave_workers.batching.exact.lp.simplex import dual_simplex, primal_simplex
from pickwave_workers.batching.exact.lp.tableau import AT_LOWER, BASIC, Tableau, invert, write_row
from pickwave_workers.batching.exact.parameters import WORK
from pickwave_workers.batching.exact.turn import Turn

_PIVOTS_PER_INVERSE = 1500
"""Rounding errors build up in the inverse, so it is made anew after so many pivots."""

_ATTEMPTS = 30
"""A solve that has not ended after so many runs of both methods leaves the duals that it has."""

_LARGEST_DUAL = 100
"""As a multiple of the highest cost. Any duals give a bound, but sums of vast ones lose digits."""


class LinearProgram:
    """Minimise the cost of columns, each used to a share of zero or more, within the rows' sides.

    `sides` has a row's least and greatest activity, both finite. `status` may give the basis to
    start from: for each row and then each column, one of the codes of `tableau`.
    The work is charged to the `turn`.
    """

    def __init__(
        self,
        matrix: np.ndarray,
        sides: np.ndarray,
        costs: np.ndarray,
        allowed: np.ndarray,
        status: np.ndarray | None,
        turn: Turn,
    ) -> None:
        self.rows = rows = len(sides)
        self._turn, self._pivots = turn, 0
        values, pivot_column, norms = np.zeros((3, rows))
        costs_of_rows, reduced, pivot_row, devex = np.zeros((4, rows))
        self._tableau = Tableau(
            matrix=matrix[:, :0],
            costs=costs_of_rows,
            lower=sides[:, 0],
            upper=sides[:, 1],
            status=np.full(rows, BASIC, np.uint8),
            reduced=reduced,
            pivot_row=pivot_row,
            devex=devex,
            basis=np.zeros(rows, np.int64),
            values=values,
            pivot_column=pivot_column,
            norms=norms,
            inverse=np.empty((rows, rows)),
        )
        self.add_columns(matrix, costs, allowed)
        if status is not None:
            self._tableau.status[:] = status
        self._invert()

    @property
    def status(self) -> np.ndarray:
        return self._tableau.status

    @property
    def reduced_costs(self) -> np.ndarray:
        """For each row and then each column, straight after a solve."""
        return self._tableau.reduced

    def add_columns(self, matrix: np.ndarray, costs: np.ndarray, allowed: np.ndarray) -> None:
        """Columns that are not `allowed` are held at zero."""
        old = self._tableau
        reduced, pivot_row, devex = np.zeros((3, len(old.costs) + len(costs)))
        self._tableau = old._replace(
            matrix=np.ascontiguousarray(np.concatenate([old.matrix, matrix], 1), np.uint8),
            costs=np.concatenate([old.costs, costs]),
            lower=np.concatenate([old.lower, np.zeros(len(costs))]),
            upper=np.concatenate([old.upper, np.where(allowed, np.inf, 0)]),
            status=np.concatenate([old.status, np.full(len(costs), AT_LOWER, np.uint8)]),
            reduced=reduced,
            pivot_row=pivot_row,
            devex=devex,
        )

    def solve(self) -> tuple[float, np.ndarray, np.ndarray]:
        """The cost, the columns' shares and the rows' duals."""
        tableau = self._tableau
        for _ in range(_ATTEMPTS):
            if self._pivots >= _PIVOTS_PER_INVERSE:
                self._invert()
            pivots, _ = dual_simplex(tableau, _PIVOTS_PER_INVERSE)
            more_pivots, is_optimal = primal_simplex(tableau, _PIVOTS_PER_INVERSE)
            self._pivots += pivots + more_pivots
            self._charge(pivots + more_pivots)
            if is_optimal or self._turn.budget.spent():
                break
        values = np.zeros(len(tableau.costs))
        values[tableau.basis] = tableau.values
        duals = np.where(tableau.status[: self.rows] == BASIC, 0, tableau.reduced[: self.rows])
        largest = _LARGEST_DUAL * tableau.costs.max()
        duals = np.nan_to_num(duals).clip(-largest, largest)
        return float((values * tableau.costs).sum()), values[self.rows :], duals

    def rise_without(self, banned: np.ndarray, most_pivots: int) -> float:
        """A guess at what it costs to do without these columns. The solution is left as it was."""
        trial = self._copy()
        trial.upper[self.rows :][banned] = 0
        return self._rise(trial, most_pivots)

    def rise_with(self, entries: np.ndarray, least: int, most: int, most_pivots: int) -> float:
        """The same for one more row. It takes the place of the last, which must be empty."""
        trial = self._copy()
        trial.lower[self.rows - 1], trial.upper[self.rows - 1] = least, most
        write_row(trial, entries)
        rise = self._rise(trial, most_pivots)
        trial.matrix[-1] = 0
        return rise

    def _copy(self) -> Tableau:
        old = self._tableau
        changing = old.lower, old.upper, old.status, old.basis, old.inverse
        lower, upper, status, basis, inverse = (array.copy() for array in changing)
        return old._replace(lower=lower, upper=upper, status=status, basis=basis, inverse=inverse)

    def _rise(self, trial: Tableau, most_pivots: int) -> float:
        pivots, rise = dual_simplex(trial, most_pivots)
        self._charge(pivots)
        return max(float(rise), 0.0)

    def _invert(self) -> None:
        invert(self._tableau)
        self._pivots = 0
        self._charge(self.rows // 4)

    def _charge(self, pivots: int) -> None:
        entries = pivots * self.rows * len(self._tableau.costs)
        self._turn.charge(WORK.per_solve + WORK.per_entry * entries)
