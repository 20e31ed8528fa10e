"""The tree of branches, worked off lowest bound first."""

import heapq
import math
from dataclasses import replace

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.exact.bounds import length_step
from pickwave_workers.batching.exact.branch import Branch, Start
from pickwave_workers.batching.exact.columns import Gauge
from pickwave_workers.batching.exact.covers import dive, try_covers
from pickwave_workers.batching.exact.fractions import split_on_count, split_on_length, split_on_pair
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE, Master
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.batching.exact.relaxation import add_best, add_cuts, generate, inspect_pool
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.provider import Meter

_PASSES = (0.7, 0.85, 0.93, 0.97, 1, 30_000, 1, 300_000, 1, 4_000_000)
"""The passes over all trolleys: a share of the prices to test, or the most trolleys to list.

Lowered prices are far quicker to test, and prove that share of the relaxation's cost.
"""

_FIRST_LIST = _PASSES.index(1) + 1
_BYCATCH = _MOST_KNOWN = 5000
_DIVES = 6
_MOST_HELD = 20_000_000
_BRANCH_WEIGHT = 1000
"""Memory is counted in listed trolleys, and a branch takes about as much as this many."""


class Proof:
    """Holds the `best` plan, and the branches in which a shorter one may still lie."""

    def __init__(self, problem: Problem, meter: Meter, start: Batches, pool: Batches) -> None:
        length, step = int(meter.units(start).sum()), length_step(problem, meter)
        self.best = best = Incumbent(start, length, step, problem.rules.trolleys)
        self.pricer = pricer = Pricer(problem, meter, best.unit)
        self.gauge = Gauge.of(best.unit, pricer.cargo.sizes, pricer.cargo.room)
        singles = [[order] for order in range(best.orders)]
        shortest = int(meter.units(singles).min())
        most = min(best.trolleys, length // shortest) if shortest else best.trolleys
        self.known = pricer.columns(start + singles)
        # Bounds lose a little for every trolley allowed, and few plans gain by one trolley more.
        counts = [(problem.least_trolleys(), len(start))]
        counts += [(len(start) + 1, most)] * (most > len(start))
        self._reversal = problem.rules.reversal
        self.visits = self.cuts = self._held = 0
        self._waiting: list[Branch] = []
        self._stack: list[Branch] = []
        seen = pricer.columns(pool)
        for fewest, most in counts:
            self._put(Branch(0.0, fewest, most, Start(self.known), seen))

    def bound(self) -> int:
        """No plan is shorter than this many of the meter's units."""
        bounds = [branch.bound for branch in self._waiting + self._stack]
        return self.best.rounded_up(min(bounds, default=math.inf))

    @property
    def is_over(self) -> bool:
        return all(map(self.best.closes, self._waiting[:1] + self._stack))

    def run(self, budget: Budget, visits: float = math.inf, routes: float = math.inf) -> None:
        """Work until the proof is over, or the time, the visits or the routes are spent."""
        self.pricer.routes_left = routes
        while not (self.is_over or budget.spent() or self.pricer.spent or self.visits >= visits):
            branch = self._stack.pop() if self._stack else heapq.heappop(self._waiting)
            self._held -= len(branch.pool) + _BRANCH_WEIGHT
            if self.best.closes(branch):
                continue
            self.visits += 1
            master = Master(branch, self.gauge, self.best.penalty)
            visit = self._visit_listed if branch.listed else self._visit_unlisted
            for child in visit(master, budget):
                self._put(child)

    def _put(self, branch: Branch) -> None:
        self._held += len(branch.pool) + _BRANCH_WEIGHT
        # Depth first, few branches are open at a time, so memory stops growing.
        if self._held > _MOST_HELD:
            self._stack.append(branch)
        else:
            heapq.heappush(self._waiting, branch)

    def _visit_unlisted(self, master: Master, budget: Budget) -> list[Branch]:
        """Settle the prices with trolleys that are easy to find, then make a pass over all."""
        branch = master.branch
        if not branch.settled:
            generate(master, self.pricer, self.best, budget.share(0.3))
        step, children = _PASSES[branch.passes], split_on_count(master)
        if not children and (branch.quotas or branch.passes > _FIRST_LIST):
            children = self._split_on_length(master)
        if children:
            passes = min(branch.passes, _FIRST_LIST - 1)
            return [replace(child, passes=passes, settled=False) for child in children]
        sufficient = (self.best.enough + NOISE) / max(master.cost, NOISE)
        if min(step, sufficient) <= 1:
            self._test_prices(master, min(step, sufficient), budget)
        else:
            self._list_trolleys(master, int(step), budget)
        branch.start = master.essentials()
        self.known = (self.known + branch.start.columns)[-_MOST_KNOWN:]
        return [branch]

    def _test_prices(self, master: Master, share: float, budget: Budget) -> None:
        """Raise the bound. A test of the full prices is due again until they hold."""
        branch, best, prices = master.branch, self.best, master.prices.scaled(share)
        listing = self.pricer.everywhere(
            prices, prices.per_trolley - NOISE / 1000, _BYCATCH, budget
        )
        if not listing.complete:
            return
        bound = branch.lagrangian(prices, listing.least)
        branch.bound, branch.pool = max(branch.bound, bound), listing.columns + branch.pool
        branch.settled = not len(listing.columns)
        holds = _prices_hold(master, bound, best)
        if _PASSES[branch.passes] < 1 or (holds and _PASSES[branch.passes] == 1):
            branch.passes += 1
        elif not best.closes(branch) and not add_best(master, listing.columns):
            # The prices fail only by the LP solver's tolerance, which a list leaves room for.
            branch.passes = min(branch.passes + 1, len(_PASSES) - 1)
            if share < 1:
                self._list_trolleys(master, _PASSES[-1], budget)

    def _list_trolleys(self, master: Master, most: int, budget: Budget) -> None:
        """List the trolleys whose reduced cost lies within the gap, or the best of them."""
        branch, best, prices = master.branch, self.best, master.prices
        limit = prices.per_trolley + 1.05 * max(best.enough - master.cost, 0) + 1e-3
        listing = self.pricer.everywhere(prices, limit, most, budget)
        if not listing.complete:
            return
        bound = branch.lagrangian(prices, listing.least)
        branch.bound, branch.pool = max(branch.bound, bound), listing.columns
        with_unlisted = max(branch.bound, bound + listing.limit - listing.least)
        wanting = with_unlisted < best.enough and not _prices_hold(master, bound, best)
        if wanting and most == _PASSES[-1] and add_best(master, listing.columns):
            # The last list sets the ceiling, so it is made anew once the prices hold.
            branch.passes, branch.settled = len(_PASSES) - 2, False
            return
        if with_unlisted < best.enough:
            inspect_pool(master, best, budget)
            dive(master, best, _DIVES, budget)
        if with_unlisted < best.enough:
            dive(master, best, _DIVES // 2, budget, self.pricer)
        if with_unlisted >= best.enough or most == _PASSES[-1]:
            branch.listed = True
            best.give_up(with_unlisted)
        else:
            branch.passes, branch.settled = branch.passes + 1, False
            self.cuts += add_cuts(master, best, budget.share(0.3), self.pricer)

    def _visit_listed(self, master: Master, budget: Budget) -> list[Branch]:
        branch, best = master.branch, self.best
        if branch.decisions:
            branch.pool = branch.pool[branch.decisions[-1].allows(branch.pool)]
        inspect_pool(master, best, budget)
        self.cuts += add_cuts(master, best, budget)
        try_covers(master, best, budget)
        # Dives pay early on, so they come ever more rarely.
        if not best.closes(branch) and math.isqrt(self.visits) ** 2 == self.visits:
            dive(master, best, 1, budget)
        if best.closes(branch):
            return []
        if budget.spent():
            return [branch]
        children = split_on_count(master) or self._split_on_length(master)
        children = children or split_on_pair(master, best.enough, budget)
        if not children:
            best.give_up(branch.bound)
        return children

    def _split_on_length(self, master: Master) -> list[Branch]:
        """Without reversal, countless trolleys share a few lengths, and pairs matter little."""
        if self._reversal or master.cost >= self.best.enough:
            return []
        return split_on_length(master, self.best.enough)


def _prices_hold(master: Master, bound: float, best: Incumbent) -> bool:
    """Whether the bound that a pass gave falls short of the relaxation by little of the gap."""
    return master.cost - bound < 0.02 * (best.enough - master.cost)
