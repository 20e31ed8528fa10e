"""The branch-and-bound tree, worked off lowest bound first."""

import heapq
import math
from dataclasses import replace

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.exact.branching import split_on_count, split_on_length, split_on_pair
from pickwave_workers.batching.exact.column_generation import (
    add_best,
    add_cuts,
    generate_columns,
    price_pool,
)
from pickwave_workers.batching.exact.duals import RoundingRow
from pickwave_workers.batching.exact.heuristics import dive, try_covers
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE, Master
from pickwave_workers.batching.exact.node import TreeNode, WarmStart
from pickwave_workers.batching.exact.parameters import PRICING, TREE
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths


class BranchAndPrice:
    """Holds the `best` plan, and the nodes in which a shorter one may still lie."""

    def __init__(
        self, problem: Problem, provider: RouteLengths, start: Batches, pool: Batches
    ) -> None:
        length, resolution = int(provider.units(start).sum()), provider.resolution()
        step = resolution.step if resolution else 1
        self.best = best = Incumbent(start, length, step, problem.rules.trolleys)
        self.pricer = pricer = Pricer(problem, provider, best.unit_cost)
        self.rounding = RoundingRow.of(pricer.orders.sizes, pricer.orders.room)
        singles = [[order] for order in range(best.orders)]
        shortest = int(provider.units(singles).min())
        most = min(best.trolleys, length // shortest) if shortest else best.trolleys
        self.known = pricer.columns(start + singles)
        # Bounds lose a little for every trolley allowed, and few plans gain by one trolley more.
        counts = [(problem.least_trolleys(), len(start))]
        counts += [(len(start) + 1, most)] * (most > len(start))
        self._reversal = problem.rules.reversal
        self.visits = self.cuts = self._held = 0
        self._waiting: list[TreeNode] = []
        self._stack: list[TreeNode] = []
        seen = pricer.columns(pool)
        for fewest, most in counts:
            self._put(TreeNode(0.0, fewest, most, WarmStart(self.known), seen))

    def bound(self) -> int:
        """No plan is shorter than this many of whole units."""
        bounds = [node.bound for node in self._waiting + self._stack]
        return self.best.rounded_up(min(bounds, default=math.inf))

    @property
    def is_over(self) -> bool:
        return all(map(self.best.closes, self._waiting[:1] + self._stack))

    def run(self, budget: Budget, visits: float = math.inf, routes: float = math.inf) -> None:
        """Work until the proof is over, or the time, the visits or the routes are spent."""
        self.pricer.routes_left = routes
        while not (self.is_over or budget.spent() or self.pricer.spent or self.visits >= visits):
            node = self._stack.pop() if self._stack else heapq.heappop(self._waiting)
            self._held -= len(node.pool) + TREE.node_weight
            if self.best.closes(node):
                continue
            self.visits += 1
            master = Master(node, self.rounding, self.best.unit_cost)
            visit = self._visit_enumerated if node.enumerated else self._visit_by_pricing
            for child in visit(master, budget):
                self._put(child)

    def _put(self, node: TreeNode) -> None:
        self._held += len(node.pool) + TREE.node_weight
        # Depth first, few nodes are open at a time, so memory stops growing.
        if self._held > TREE.most_held:
            self._stack.append(node)
        else:
            heapq.heappush(self._waiting, node)

    def _visit_by_pricing(self, master: Master, budget: Budget) -> list[TreeNode]:
        """Settle the duals with columns that are easy to find, then make a pass over all."""
        node = master.node
        if not node.settled:
            generate_columns(master, self.pricer, self.best, budget.share(0.3))
        step, children = PRICING.passes[node.passes], split_on_count(master)
        if not children and (node.long_routes or node.passes > PRICING.first_enumeration):
            children = self._split_on_length(master)
        if children:
            passes = min(node.passes, PRICING.first_enumeration - 1)
            return [replace(child, passes=passes, settled=False) for child in children]
        sufficient = (self.best.enough + NOISE) / max(master.cost, NOISE)
        if min(step, sufficient) <= 1:
            self._price_exactly(master, min(step, sufficient), budget)
        else:
            self._enumerate(master, int(step), budget)
        node.start = master.warm_start()
        self.known = (self.known + node.start.columns)[-PRICING.columns_per_pass :]
        return [node]

    def _price_exactly(self, master: Master, share: float, budget: Budget) -> None:
        """Raise the bound. A test of the full duals is due again until they hold."""
        node, best, duals = master.node, self.best, master.duals.scaled(share)
        priced = self.pricer.everywhere(
            duals, duals.per_trolley - NOISE / 1000, PRICING.columns_per_pass, budget
        )
        if not priced.complete:
            return
        bound = node.lagrangian_bound(duals, priced.least)
        node.bound, node.pool = max(node.bound, bound), priced.columns + node.pool
        node.settled = not len(priced.columns)
        converged = _has_converged(master, bound, best)
        if PRICING.passes[node.passes] < 1 or (converged and PRICING.passes[node.passes] == 1):
            node.passes += 1
        elif not best.closes(node) and not add_best(master, priced.columns):
            # The duals fail only by the LP solver's tolerance, which a list leaves room for.
            node.passes = min(node.passes + 1, len(PRICING.passes) - 1)
            if share < 1:
                self._enumerate(master, int(PRICING.passes[-1]), budget)

    def _enumerate(self, master: Master, most: int, budget: Budget) -> None:
        """Enumerate the columns whose reduced cost lies within the gap, or the best of them."""
        node, best, duals = master.node, self.best, master.duals
        limit = duals.per_trolley + 1.05 * max(best.enough - master.cost, 0) + 1e-3
        priced = self.pricer.everywhere(duals, limit, most, budget)
        if not priced.complete:
            return
        bound = node.lagrangian_bound(duals, priced.least)
        node.bound, node.pool = max(node.bound, bound), priced.columns
        bound_of_the_rest = max(node.bound, bound + priced.limit - priced.least)
        premature = bound_of_the_rest < best.enough and not _has_converged(master, bound, best)
        if premature and most == PRICING.passes[-1] and add_best(master, priced.columns):
            # The last list sets the ceiling, so it is made anew once the duals hold.
            node.passes, node.settled = len(PRICING.passes) - 2, False
            return
        if bound_of_the_rest < best.enough:
            price_pool(master, best, budget)
            dive(master, best, TREE.dives, budget)
        if bound_of_the_rest < best.enough:
            dive(master, best, TREE.dives // 2, budget, self.pricer)
        if bound_of_the_rest >= best.enough or most == PRICING.passes[-1]:
            node.enumerated = True
            best.give_up(bound_of_the_rest)
        else:
            node.passes, node.settled = node.passes + 1, False
            self.cuts += add_cuts(master, best, budget.share(0.3), self.pricer)

    def _visit_enumerated(self, master: Master, budget: Budget) -> list[TreeNode]:
        node, best = master.node, self.best
        if node.decisions:
            node.pool = node.pool[node.decisions[-1].allows(node.pool)]
        price_pool(master, best, budget)
        self.cuts += add_cuts(master, best, budget)
        try_covers(master, best, budget)
        # Dives pay early on, so they come ever more rarely.
        if not best.closes(node) and math.isqrt(self.visits) ** 2 == self.visits:
            dive(master, best, 1, budget)
        if best.closes(node):
            return []
        if budget.spent():
            return [node]
        children = split_on_count(master) or self._split_on_length(master)
        children = children or split_on_pair(master, best.enough, budget)
        if not children:
            best.give_up(node.bound)
        return children

    def _split_on_length(self, master: Master) -> list[TreeNode]:
        """Without reversal, countless trolleys share a few lengths, and pairs matter little."""
        if self._reversal or master.cost >= self.best.enough:
            return []
        return split_on_length(master, self.best.enough)


def _has_converged(master: Master, bound: float, best: Incumbent) -> bool:
    """Whether the bound that a pass gave falls short of the relaxation by little of the gap."""
    return master.cost - bound < PRICING.converged_share * (best.enough - master.cost)
