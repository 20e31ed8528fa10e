"""The restricted master problem: set partitioning over the columns known so far, as an LP."""

import math

import numpy as np

from pickwave_workers.batching.exact.columns import Columns, lowest
from pickwave_workers.batching.exact.duals import Duals, RoundingRow
from pickwave_workers.batching.exact.lp.program import LinearProgram
from pickwave_workers.batching.exact.lp.tableau import BASIC
from pickwave_workers.batching.exact.node import Pairing, TreeNode, WarmStart
from pickwave_workers.batching.exact.parameters import MASTER, TREE
from pickwave_workers.batching.exact.turn import Turn

NOISE = 1e-6
"""A cost or a share below this is the LP solver's tolerance."""


class Master:
    """Rows: each order rides once; the number of trolleys; rounding; long routes; the cuts.

    The first columns are artificial, one for each row before the cuts, at a cost that
    no plan would pay. They keep the problem feasible. After `solve`, `cost`, `shares` (of the
    real columns) and `duals` hold the solution.
    """

    columns: Columns
    cuts: np.ndarray

    def __init__(self, node: TreeNode, rounding: RoundingRow, unit_cost: float, turn: Turn) -> None:
        self.node, self.rounding, self.unit_cost, self.turn = node, rounding, unit_cost, turn
        self.orders = len(rounding.sizes)
        self._artificial_cost = 2.0 * MASTER.cost_per_order * self.orders
        self._first = self.orders + 2 + len(node.long_routes)
        self._thinned_at = math.inf
        self._build(node.start)
        self.solve()

    def solve(self) -> None:
        self.cost, shares, duals = self.lp.solve()
        self.shares = shares[self._first :]
        penalties = -duals[self._first :]
        binding = penalties > 0
        per_trolley, rounding_dual, *long_duals = duals[self.orders : self._first].tolist()
        self.duals = Duals(
            per_order=duals[: self.orders],
            cuts=self.cuts[binding],
            cut_penalties=penalties[binding],
            per_trolley=per_trolley,
            rounding_dual=max(rounding_dual, 0.0) * self.rounding.rest,
            rounding=self.rounding,
            unit_cost=self.unit_cost,
            long_routes=tuple(zip(self.node.long_routes, long_duals, strict=True)),
        )

    def add_columns(self, columns: Columns) -> bool:
        """Solve again with these columns, if any of them is new."""
        if self._known.issuperset(_keys(columns)):
            return False
        crowded = len(self.columns) > MASTER.most_columns + len(self.cuts) + self.orders
        # Thinning out again without a gain could go round in circles.
        if crowded and self.cost < self._thinned_at - NOISE:
            self._thinned_at = self.cost
            self._build(self.warm_start(MASTER.most_columns // 2))
        self.lp.add_columns(*self._enter(columns))
        self.solve()
        return True

    def add_cuts(self, cuts: np.ndarray) -> None:
        """Solve again with these subset-row cuts, and without those that have gone slack."""
        columns, binding, basis = self.warm_start(MASTER.most_columns // 2)
        rows = self._first + len(binding)
        basis = basis and basis[:rows] + bytes([BASIC] * len(cuts)) + basis[rows:]
        self._build(WarmStart(columns, np.vstack([binding, cuts]), basis))
        self._thinned_at = math.inf
        self.solve()

    def warm_start(self, spare: int = MASTER.spare_columns) -> WarmStart:
        """The basis, with the cuts that bind and the most promising of the other columns."""
        first = self._first
        is_basic = self.lp.status == BASIC
        values = np.where(self.node.allows(self.columns), self.duals.values(self.columns), np.inf)
        kept = is_basic[self.lp.rows + first :]
        best = lowest(values, int(kept.sum()) + spare)
        kept[best[values[best] < np.inf]] = True
        binding = ~is_basic[first : self.lp.rows]
        always = np.ones(first, bool)
        basis = self.lp.status[np.concatenate([always, binding, always, kept])]
        return WarmStart(self.columns[kept], self.cuts[binding], basis.tobytes())

    def support(self) -> tuple[Columns, np.ndarray]:
        """The columns in use, and their shares."""
        used = self.shares > NOISE
        return self.columns[used], self.shares[used]

    def together(self) -> np.ndarray:
        """For each pair of orders, the summed shares of the columns that carry both."""
        columns, shares = self.support()
        flags = columns.flags(self.orders)
        return np.einsum("ti,tj->ij", flags * shares[:, None], flags.astype(float))

    def rise_with(self, pairing: Pairing) -> float:
        """A guess at what one more pairing adds to the cost. The solution is left as it was."""
        banned = np.flatnonzero(~pairing.allows(self.columns)) + self._first
        return self.lp.rise_without(banned, TREE.trial_pivots)

    def _build(self, start: WarmStart) -> None:
        self.cuts, self.columns = start.cuts, start.columns[:0]
        self._known: set[bytes] = set()
        rest, first = self.rounding.rest, self._first
        sides = [(1, 1)] * self.orders + [(self.node.fewest, self.node.most)]
        sides += [(self.rounding.needed * rest, (self.orders + 1) * rest)]
        sides += [(row.fewest, row.most) for row in self.node.long_routes]
        sides += [(-1, 1)] * len(self.cuts)
        matrix, costs, allowed = self._enter(start.columns)
        self.lp = LinearProgram(
            matrix=np.hstack([np.eye(len(sides), first, dtype=np.uint8), matrix]),
            sides=np.array(sides, float),
            costs=np.append(np.full(first, self._artificial_cost), costs),
            allowed=np.append(np.ones(first, bool), allowed),
            status=np.frombuffer(start.basis, np.uint8) if start.basis else None,
            turn=self.turn,
        )

    def _enter(self, columns: Columns) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Note the new ones among these columns. Returns their matrix, costs and admissibility."""
        places = {key: place for place, key in enumerate(_keys(columns))}
        new = columns[np.array([p for key, p in places.items() if key not in self._known], int)]
        self._known.update(places)
        self.columns += new
        flags = new.flags(self.orders)
        carried = np.ascontiguousarray(flags.T)
        towards_rest = np.minimum(flags @ self.rounding.sizes, self.rounding.rest)
        one, two, three = carried[self.cuts.T]
        rows = [
            carried,
            np.ones(len(new), bool),
            towards_rest.astype(np.uint8),
            *(new.lengths >= row.length for row in self.node.long_routes),
            one & two | three & (one | two),
        ]
        return np.vstack(rows), new.lengths * self.unit_cost, self.node.allows(new)


def _keys(columns: Columns) -> list[bytes]:
    """Each column's set of orders as a value that can be hashed."""
    keys: list[bytes] = columns.sets.view(f"V{8 * columns.sets.shape[1]}").ravel().tolist()
    return keys
