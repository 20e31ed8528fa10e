"""A node of patterns, and its linear relaxation: cover the orders with filled patterns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.exact.columns import lowest
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.lp.program import LinearProgram
from pickwave_workers.batching.exact.lp.tableau import AT_LOWER, BASIC
from pickwave_workers.batching.exact.master import NOISE
from pickwave_workers.batching.exact.parameters import MASTER, PATTERNS, WORK
from pickwave_workers.batching.exact.patterns.filling import Knapsack, fill_patterns
from pickwave_workers.batching.exact.patterns.listing import Patterns
from pickwave_workers.batching.exact.pricer import Pricer


class Fillings(NamedTuple):
    """Columns, each a pattern and a set of its orders, and the simplex basis for them."""

    patterns: np.ndarray
    sets: np.ndarray
    basis: np.ndarray | None = None


@dataclass
class PatternNode:
    """The plans that have from `sides[row, 0]` to `sides[row, 1]` routes of `kinds[row]`.

    The first kind takes in every route.
    """

    bound: float
    patterns: Patterns
    kinds: np.ndarray
    sides: np.ndarray
    usable: np.ndarray
    """The indices of the patterns that a shorter plan may still have."""
    start: Fillings
    gains: np.ndarray
    """For each of `patterns.kinds`, what one route less and one more last cost; or not a number."""


class PatternMaster:
    """Rows: each order rides at least once; the node's counts; an empty row for strong branching.

    The first columns are artificial, one for each row. `shares` are those of the others, whose
    patterns are in `columns`.
    """

    def __init__(self, node: PatternNode, pricer: Pricer, best: Incumbent) -> None:
        self.node, self.best, self._turn, self._orders = node, best, pricer.turn, pricer.orders
        self.columns, self._sets = node.start.patterns, node.start.sets
        sides = np.vstack(
            [np.tile([1.0, 2.0 * best.orders], (best.orders, 1)), node.sides, [-1, 1]]
        )
        artificial = np.eye(len(sides), len(sides) - 1, dtype=np.uint8)
        artificial_costs = np.full(len(sides) - 1, 2.0 * MASTER.cost_per_order * best.orders)
        matrix, costs = self._matrix(self.columns, self._sets)
        costs = np.append(artificial_costs, costs)
        allowed = np.ones(len(costs), bool)
        matrix = np.hstack([artificial, matrix])
        self.lp = LinearProgram(matrix, sides, costs, allowed, node.start.basis, self._turn)
        self._counted = node.patterns.are_of(node.kinds, node.usable).astype(float)
        self._earned = np.zeros((best.orders + 1, self._orders.room + 1))
        self._fitting = np.zeros(best.orders, np.int64)

    def solve(self) -> None:
        """Generate columns while any helps. This raises the bound, and rules patterns out."""
        node, best = self.node, self.best
        for _ in range(PATTERNS.most_solves):
            self.cost, shares, duals = self.lp.solve()
            self.shares = shares[self.lp.rows - 1 :]
            bound, values, sets = self._price(duals)
            node.bound = max(node.bound, bound)
            if best.closes(node) or self._turn.budget.spent():
                return
            reduced = values - duals[best.orders]
            new = lowest(reduced, PATTERNS.new_columns)
            new = new[reduced[new] < -NOISE]
            patterns, sets = node.usable[new], sets[new]
            useful = values < values.min() + best.enough - bound
            if not useful.all():
                node.usable, self._counted = node.usable[useful], self._counted[:, useful]
            if not len(new):
                return
            self.lp.add_columns(*self._matrix(patterns, sets), np.ones(len(new), bool))
            self.columns, self._sets = (
                np.append(self.columns, patterns),
                np.vstack([self._sets, sets]),
            )
            self.shares = np.append(self.shares, np.zeros(len(new)))

    def rise_with(self, counted: np.ndarray, fewest: int, most: int) -> float:
        """A guess at what it costs to bound the number of the `counted` columns."""
        entries = np.concatenate([np.zeros(self.lp.rows - 1, np.uint8), counted])
        return self.lp.rise_with(entries, fewest, most, PATTERNS.trial_pivots)

    def start_of_child(self) -> Fillings:
        """The basis and the most promising other columns, for a node with one more count."""
        rows = self.lp.rows
        first = 2 * rows - 1
        status, reduced = self.lp.status, self.lp.reduced_costs[first:]
        kept = status[first:] == BASIC
        kept[lowest(reduced, int(kept.sum()) + PATTERNS.spare_columns)] = True
        parts = status[:rows], [BASIC], status[rows:first], [AT_LOWER], status[first:][kept]
        return Fillings(
            self.columns[kept], self._sets[kept], np.concatenate(parts).astype(np.uint8)
        )

    def _price(self, duals: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The Lagrangian bound, and each usable pattern's least value with its orders."""
        node, orders, count = self.node, self._orders, self.best.orders
        per_order, per_route = np.maximum(duals[:count], 0), duals[count + 1 : -1]
        values = node.patterns.riders.lengths[node.usable] * self.best.unit_cost
        values -= np.einsum("k,kp->p", per_route, self._counted[1:])
        ranking = np.argsort(-per_order / orders.sizes, kind="stable")[
            : np.count_nonzero(per_order)
        ]
        knapsack = Knapsack(
            orders.sizes, per_order, ranking, orders.room, self._earned, self._fitting
        )
        sets = np.empty((len(values), self._sets.shape[1]), np.int64)
        fill_patterns(knapsack, node.patterns.riders.sets, node.usable, sets, values)
        self._turn.charge(len(values) * WORK.per_column)
        per_count = np.concatenate([[values.min()], per_route])
        bound = per_order.sum() + (per_count[:, None] * node.sides).min(axis=1).sum()
        return float(bound), values, sets

    def _matrix(self, patterns: np.ndarray, sets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """These columns' entries and costs."""
        listed, count = self.node.patterns, self.best.orders
        carried = np.unpackbits(sets.view(np.uint8), axis=1, count=count, bitorder="little")
        counted = listed.are_of(self.node.kinds, patterns)
        matrix = np.concatenate([carried.T, counted, np.zeros((1, len(patterns)), np.uint8)])
        return matrix, listed.riders.lengths[patterns] * self.best.unit_cost
