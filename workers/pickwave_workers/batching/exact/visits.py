"""Visiting a node of columns: pricing until its columns are listed, then cutting and branching."""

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
from pickwave_workers.batching.exact.node import DuePass, TreeNode, WarmStart
from pickwave_workers.batching.exact.parameters import PRICING, TREE
from pickwave_workers.batching.exact.pricer import Pricer, PricingSearch

_SETTLING_SHARE = 0.4
"""Heuristic pricing may delay a pass, and so a bound, by this share of the time that is left."""


class ColumnVisits:
    """Visits nodes, and counts the `cuts` that it adds."""

    def __init__(self, problem: Problem, pricer: Pricer, best: Incumbent) -> None:
        self.pricer, self.best, self.turn = pricer, best, pricer.turn
        self.rounding = RoundingRow.of(pricer.orders.sizes, pricer.orders.room)
        self.cuts = 0
        self._reversal = problem.rules.reversal

    def root(self, fewest: int, most: int, pool: Batches) -> TreeNode:
        singles = [[order] for order in range(self.best.orders)]
        start = WarmStart(self.pricer.columns(self.best.batches + singles))
        return TreeNode(0.0, fewest, most, start, self.pricer.columns(pool))

    def visit(self, node: TreeNode, number: int) -> list[TreeNode]:
        """The nodes that take this one's place. `number` counts the proof's visits."""
        master = Master(node, self.rounding, self.best.unit_cost, self.turn)
        if node.enumerated:
            return self._visit_enumerated(master, number)
        if node.pricing is None and (children := self._prepare_pass(master)):
            return children
        if node.pricing is not None:
            self._make_pass(master, node.pricing)
        node.start = master.warm_start()
        return [node]

    def _prepare_pass(self, master: Master) -> list[TreeNode]:
        """Settle the duals with columns that are easy to find. Then branch, or name a pass."""
        node, turn = master.node, self.turn
        if not node.settled:
            before = turn.used()
            generate_columns(master, self.pricer, self.best)
            node.settling_seconds += turn.used() - before
            if turn.is_overdue() and node.settling_seconds < _SETTLING_SHARE * turn.budget.left():
                return []
        node.settling_seconds = 0.0
        step, children = PRICING.passes[node.passes], split_on_count(master)
        if not children and (node.long_routes or node.passes > PRICING.first_enumeration):
            children = self._split_on_length(master)
        if children:
            passes = min(node.passes, PRICING.first_enumeration - 1)
            return [replace(child, passes=passes, settled=False) for child in children]
        share = min(step, (self.best.enough + NOISE) / max(master.cost, NOISE))
        if share <= 1:
            duals = master.duals.scaled(share)
            limit = duals.per_trolley - NOISE / 1000
            search = self.pricer.everywhere(duals, limit, PRICING.columns_per_pass)
            node.pricing = DuePass(share, search)
        else:
            node.pricing = self._enumeration(master, int(step))
        return []

    def _enumeration(self, master: Master, most: int) -> DuePass:
        """A pass for the columns whose reduced cost lies within the gap, or the best of them."""
        limit = master.duals.per_trolley + 1.05 * max(self.best.enough - master.cost, 0) + 1e-3
        return DuePass(None, self.pricer.everywhere(master.duals, limit, most))

    def _make_pass(self, master: Master, due: DuePass) -> None:
        """Use the pass if it is soon complete. Otherwise it stays due, for other jobs to share."""
        turn = self.turn
        end = turn.used() + PRICING.seconds_alone if turn.seconds < math.inf else math.inf
        self.pricer.run(due.search, lambda: turn.used() >= end or turn.budget.spent())
        if not due.search.complete:
            return
        master.node.pricing = None
        if due.share is None:
            self._use_list(master, due.search)
        else:
            self._use_prices(master, due.search, due.share)

    def _use_prices(self, master: Master, priced: PricingSearch, share: float) -> None:
        """Raise the bound. A test of the full duals is due again until they hold."""
        node, best = master.node, self.best
        bound = node.lagrangian_bound(priced.duals, priced.least)
        node.bound, node.pool = max(node.bound, bound), priced.columns + node.pool
        node.settled = not len(priced.columns)
        converged = _has_converged(master, bound, best)
        if PRICING.passes[node.passes] < 1 or (converged and PRICING.passes[node.passes] == 1):
            node.passes += 1
        elif not best.closes(node) and not add_best(master, priced.columns):
            # The duals fail only by the LP solver's tolerance, which a list leaves room for.
            node.passes = min(node.passes + 1, len(PRICING.passes) - 1)
            if share < 1:
                node.pricing = self._enumeration(master, int(PRICING.passes[-1]))

    def _use_list(self, master: Master, priced: PricingSearch) -> None:
        """Go on with the list alone if it reaches across the gap, or if none may be longer."""
        node, best = master.node, self.best
        bound = node.lagrangian_bound(priced.duals, priced.least)
        node.bound, node.pool = max(node.bound, bound), priced.columns
        bound_of_the_rest = max(node.bound, bound + priced.limit - priced.least)
        is_last = priced.most == PRICING.passes[-1]
        premature = bound_of_the_rest < best.enough and not _has_converged(master, bound, best)
        if premature and is_last and add_best(master, priced.columns):
            # The last list sets the ceiling, so it is made anew once the duals hold.
            node.passes, node.settled = len(PRICING.passes) - 2, False
            return
        if bound_of_the_rest < best.enough:
            price_pool(master, best)
            dive(master, best, TREE.dives)
        if bound_of_the_rest < best.enough:
            dive(master, best, TREE.dives // 2, self.pricer)
        if bound_of_the_rest >= best.enough or is_last:
            node.enumerated = True
            best.give_up(bound_of_the_rest)
        else:
            node.passes, node.settled = node.passes + 1, False
            self.cuts += add_cuts(master, best, self.pricer)

    def _visit_enumerated(self, master: Master, number: int) -> list[TreeNode]:
        node, best = master.node, self.best
        for decision in node.decisions[node.applied :]:
            node.pool = node.pool[decision.allows(node.pool)]
        node.applied = len(node.decisions)
        price_pool(master, best)
        self.cuts += add_cuts(master, best)
        try_covers(master, best)
        # Dives pay early on, so they come ever more rarely.
        if not best.closes(node) and math.isqrt(number) ** 2 == number:
            dive(master, best, 1)
        if best.closes(node):
            return []
        if self.turn.budget.spent():
            return [node]
        if node.listing is None:
            node.listing = node.pool
        children = split_on_count(master) or self._split_on_length(master)
        children = children or split_on_pair(master, best.enough)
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
