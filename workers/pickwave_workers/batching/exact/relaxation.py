"""Tightening a branch's linear relaxation, by new trolleys and by cuts."""

import math

from pickwave_workers.batching.exact.columns import Columns, lowest
from pickwave_workers.batching.exact.fractions import broken_cuts
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE, Master
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.budget import Budget

_NEW_COLUMNS = 60
_SHORTLIST = 5000
_MOST_DROPPED = 3
_MOST_CUTS = 200
_FAIR_GAIN, _FAIR_GAIN_DEEP = 0.02, 0.1
"""The share of the gap that a round of cuts must close, at the top of the tree and further down."""


def generate(master: Master, pricer: Pricer, best: Incumbent, budget: Budget) -> None:
    """Add trolleys from the pool, and from ever farther around those in use, while any helps."""
    dropped = 2
    while dropped <= _MOST_DROPPED and not (budget.spent() or pricer.spent):
        inspect_pool(master, best, budget)
        around = master.essentials(master.orders).columns
        prices = master.prices.without(master.branch.fixed_orders())
        found = pricer.nearby(prices, around, dropped, 2 * _NEW_COLUMNS, budget)
        found = found[master.branch.allows(found)]
        few = len(found) < _NEW_COLUMNS // 4 and dropped < _MOST_DROPPED
        dropped += not master.add_columns(found) or few


def inspect_pool(master: Master, best: Incumbent, budget: Budget) -> None:
    """Add trolleys from the pool while any helps.

    A listed branch gains a bound by it, and sheds the trolleys too dear for any shorter plan.
    """
    branch = master.branch
    while not budget.spent():
        values = master.prices.values(branch.pool)
        shortlist = branch.pool[lowest(values, _SHORTLIST)]
        if branch.listed:
            least = float(values.min(initial=math.inf))
            bound = branch.lagrangian(master.prices, least)
            branch.bound = max(branch.bound, bound)
            if best.closes(branch):
                break
            useful = values < least + best.enough - bound
            if not useful.all():
                branch.pool = branch.pool[useful]
        if not add_best(master, shortlist):
            break
        while len(values) > _SHORTLIST and not budget.spent() and add_best(master, shortlist):
            pass
    best.offer(master.columns[master.shares > 0.5])


def add_cuts(master: Master, best: Incumbent, budget: Budget, pricer: Pricer | None = None) -> int:
    """Add rounds of cuts for as long as they close a fair part of the gap. Returns their number."""
    added, fair = 0, _FAIR_GAIN_DEEP if master.branch.decisions else _FAIR_GAIN
    while master.cost < best.enough and not (best.closes(master.branch) or budget.spent()):
        before, cuts = master.cost, broken_cuts(master)
        if not len(cuts) or len(master.prices.cuts) >= _MOST_CUTS:
            break
        added += len(cuts)
        master.add_cuts(cuts)
        inspect_pool(master, best, budget)
        if pricer and master.cost >= best.enough:
            generate(master, pricer, best, budget)
        if master.cost - before < fair * (best.enough - before):
            break
    return added


def add_best(master: Master, columns: Columns) -> bool:
    """Add the trolleys of most negative reduced cost, if there are any."""
    reduced = master.prices.values(columns) - master.prices.per_trolley
    best = lowest(reduced, _NEW_COLUMNS)
    return master.add_columns(columns[best[reduced[best] < -NOISE]])
