"""Choose the sets of regions to walk first, and the orders for them after.

This needs lengths that depend only on which regions a trolley enters, as they do on the subaisles
without reversal. Annealing rarely stumbles on the few orders that together avoid a region. Here
column generation finds the promising sets, or patterns, and SCIP shares the orders among the best.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from pyscipopt import LP, SCIP_PARAMSETTING, quicksum

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.batching.loads import FULL
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths
from pickwave_workers.scip import new_model, optimize

_MOST_REGIONS = 62
"""A pattern is one 64-bit word."""


@dataclass(frozen=True)
class PatternParameters:
    """Limits on the work, which keep it finite and repeatable without a time limit."""

    patterns_by_round: tuple[int, ...] = (40, 100, 250, 600)
    """The patterns that SCIP chooses among in each round. Small models give a plan early."""
    generation_share: float = 0.4
    """The share of the time for column generation."""
    pricings: int = 150
    """The most rounds of column generation."""
    columns_at_once: int = 20
    """The most columns added in one of them."""
    expanded_at_once: int = 4
    """The patterns whose neighbours are added in one of them, out of the best `expandable`."""
    expandable: int = 100
    most_known: int = 3_000
    """The patterns that are kept, and priced in every round."""
    most_nodes: int = 300
    """SCIP's node limit for one choice."""


_TUNING = PatternParameters()


class _Patterns:
    """Bit `sets` of regions, with the route `lengths` of all the orders that lie within each.

    `needs` is each order's set of regions, and `flips` holds every set of at most two regions.
    """

    def __init__(self, problem: Problem, provider: RouteLengths) -> None:
        self.provider = provider
        self.loads = np.array([order.load for order in problem.orders]) / problem.capacity
        self.needs = provider.sketches().bits[:, 0]
        bits = np.unique((1 << np.arange(64)) & np.bitwise_or.reduce(self.needs))
        self.flips = np.unique(bits[:, None] | bits)
        self.sets, self.lengths = np.zeros(0, np.int64), np.zeros(0)
        self.expanded: set[int] = set()

    def within(self, sets: np.ndarray) -> np.ndarray:
        """For each set and each order, whether the order needs no other region."""
        return self.needs & ~sets[:, None] == 0

    def of(self, batches: Batches) -> np.ndarray:
        """The set of regions that each batch needs."""
        return np.array([np.bitwise_or.reduce(self.needs[batch]) for batch in batches])

    def add(self, sets: np.ndarray) -> None:
        """Enter these sets, less the regions that no order within them needs."""
        needed = np.bitwise_or.reduce(self.within(sets) * self.needs, axis=1)
        new = np.setdiff1d(needed, np.append(self.sets, 0))
        lengths = self.provider.lengths([np.flatnonzero(row).tolist() for row in self.within(new)])
        self.sets, self.lengths = np.append(self.sets, new), np.append(self.lengths, lengths)

    def price(self, duals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Sort the patterns by the reduced cost of a greedy filling; return costs and fillings."""
        prices = duals[:-1]
        ranked = np.argsort(-prices / (self.loads.max(axis=1) + 1e-9), kind="stable")
        within = self.within(self.sets)[:, ranked]
        taken = within.copy()
        for loads in self.loads[ranked].T:
            taken &= (within * loads).cumsum(axis=1) <= FULL
        reduced = self.lengths - (taken * prices[ranked]).sum(axis=1) - duals[-1]
        best = np.argsort(reduced, kind="stable")[: _TUNING.most_known]
        self.sets, self.lengths = self.sets[best], self.lengths[best]
        return reduced[best], taken[best][:, np.argsort(ranked)]

    def expand(self) -> bool:
        """Add the neighbours of the best patterns that have not had their turn, if any."""
        best = self.sets[: _TUNING.expandable].tolist()
        fresh = [regions for regions in best if regions not in self.expanded][
            : _TUNING.expanded_at_once
        ]
        self.expanded.update(fresh)
        parents = np.array(fresh, np.int64)[:, None]
        self.add(np.hstack([parents ^ self.flips, parents | self.needs]).ravel())
        return bool(fresh)


def by_patterns(
    problem: Problem, provider: RouteLengths, start: Batches, rounds: int, budget: Budget
) -> Batches:
    """The start or a shorter plan, chosen among more patterns in each of so many rounds."""
    if not 0 < provider.sketches().deciding_regions <= _MOST_REGIONS:
        return start
    patterns = _Patterns(problem, provider)
    patterns.add(patterns.of(start))
    _generate(problem, patterns, start, budget.share(_TUNING.generation_share))
    for count in _TUNING.patterns_by_round[:rounds]:
        best = _undominated(patterns, count)
        if not budget.spent():
            within = patterns.within(np.union1d(patterns.of(start), best))
            plan = _assign(problem, provider, within, start, budget)
            if len(plan) <= (problem.rules.trolleys or len(plan)):
                start = min(start, plan, key=lambda batches: provider.units(batches).sum())
        if len(best) < count:
            break
    return start


def _undominated(patterns: _Patterns, count: int) -> np.ndarray:
    """The first patterns that no larger one matches in length."""
    sets, lengths = patterns.sets[: 12 * count, None], patterns.lengths[: 12 * count, None]
    is_inside = (sets & ~patterns.sets == 0) & (sets != patterns.sets)
    beaten = is_inside & (lengths >= patterns.lengths)
    return sets[~beaten.any(axis=1), 0][:count]


def _generate(problem: Problem, patterns: _Patterns, start: Batches, budget: Budget) -> None:
    """Solve the covering LP, which leaves the patterns sorted by their promise."""
    count = len(problem.orders)
    lp = LP()
    most = problem.rules.trolleys or count
    lows, highs = [1] * count + [problem.least_trolleys()], [lp.infinity()] * count + [most]
    lp.addRows([[]] * (count + 1), lows, highs)
    trolleys = start + [[order] for order in range(count)]
    for _ in range(_TUNING.pricings):
        columns = [[(row, 1) for row in (*trolley, count)] for trolley in trolleys]
        if trolleys:
            lp.addCols(columns, patterns.provider.lengths(trolleys).tolist())
        lp.solve(dual=False)
        expanded = patterns.expand()
        reduced, fillings = patterns.price(np.array(lp.getDual()))
        improving = fillings[reduced < -1e-4][: _TUNING.columns_at_once]
        trolleys = [np.flatnonzero(row).tolist() for row in improving]
        if budget.spent() or not (trolleys or expanded):
            break


def _assign(
    problem: Problem, provider: RouteLengths, within: np.ndarray, start: Batches, budget: Budget
) -> Batches:
    """How often to walk each pattern, and which orders ride on it."""
    covered = [np.flatnonzero(row).tolist() for row in within]
    with new_model("patterns") as model:
        model.setParam("limits/nodes", _TUNING.most_nodes)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setHeuristics(SCIP_PARAMSETTING.FAST)
        model.setParam("branching/pscost/priority", 100_000)
        walks = [
            model.addVar(vtype="I", obj=length) for length in provider.lengths(covered).tolist()
        ]
        rides = [{order: model.addVar(vtype="B") for order in orders} for orders in covered]
        for times, riders in zip(walks, rides, strict=True):
            model.chgVarBranchPriority(times, 1)
            for ride in riders.values():
                model.addCons(ride <= times)
            for k, limit in enumerate(problem.capacity):
                load = quicksum(problem.orders[o].load[k] * ride for o, ride in riders.items())
                model.addCons(load <= limit * times)
        for order in range(len(problem.orders)):
            model.addCons(quicksum(riders[order] for riders in rides if order in riders) == 1)
        model.addCons(quicksum(walks) >= problem.least_trolleys())
        model.addCons(quicksum(walks) <= (problem.rules.trolleys or len(problem.orders)))
        model.setObjlimit(float(provider.lengths(start).sum()) * (1 - 1e-6))
        optimize(model, budget)
        if not model.getNSols():
            return start
        best = model.getBestSol()
        groups = [[o for o, ride in riders.items() if best[ride] > 0.5] for riders in rides]
    return [batch for group in groups if group for batch in _packed(problem, group)]


def _packed(problem: Problem, orders: list[int]) -> Iterator[list[int]]:
    """One pattern's orders on trolleys, by first fit decreasing."""
    some = problem.subset(orders)
    for batch in first_fit(some, largest_first(some), len(orders)):
        yield [orders[order] for order in batch]
