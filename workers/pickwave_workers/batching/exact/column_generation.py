"""Tightening a node's linear relaxation, by new columns and by cuts."""

import math

from pickwave_workers.batching.exact.columns import Columns, lowest
from pickwave_workers.batching.exact.cuts import violated_cuts
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE, Master
from pickwave_workers.batching.exact.parameters import CUTS, MASTER, PRICING, WORK
from pickwave_workers.batching.exact.pricer import Pricer


def generate_columns(master: Master, pricer: Pricer, best: Incumbent) -> None:
    """Add columns from the pool, and from ever farther around those in use, while any helps."""
    dropped = 2
    while dropped <= PRICING.most_dropped and not master.turn.is_overdue():
        price_pool(master, best)
        around = master.warm_start(master.orders).columns
        duals = master.duals.without(master.node.fixed_orders())
        found = pricer.nearby(duals, around, dropped, 2 * MASTER.new_columns)
        found = found[master.node.allows(found)]
        few = len(found) < MASTER.new_columns // 4 and dropped < PRICING.most_dropped
        if not master.add_columns(found) or few:
            dropped += 1


def price_pool(master: Master, best: Incumbent) -> None:
    """Add columns from the pool while any helps.

    An enumerated node gains a bound by it, and drops the columns that are too dear for any shorter
    plan (reduced-cost fixing).
    """
    node, budget = master.node, master.turn.budget
    while not budget.spent():
        values = master.duals.values(node.pool)
        master.turn.charge(len(values) * WORK.per_column)
        shortlist = node.pool[lowest(values, MASTER.shortlist)]
        if node.enumerated:
            least = float(values.min(initial=math.inf))
            bound = node.lagrangian_bound(master.duals, least)
            node.bound = max(node.bound, bound)
            if best.closes(node):
                break
            useful = values < least + best.enough - bound
            if not useful.all():
                node.pool = node.pool[useful]
        if not add_best(master, shortlist):
            break
        while len(values) > MASTER.shortlist and not budget.spent() and add_best(master, shortlist):
            pass
    best.offer(master.columns[master.shares > 0.5])


def add_cuts(master: Master, best: Incumbent, pricer: Pricer | None = None) -> int:
    """Add rounds of cuts for as long as they close a fair part of the gap. Returns their number."""
    added = 0
    least_gain = CUTS.least_gain_below if master.node.decisions else CUTS.least_gain_at_root
    while master.cost < best.enough and not (best.closes(master.node) or master.turn.is_overdue()):
        before, cuts = master.cost, violated_cuts(master)
        if not len(cuts) or len(master.duals.cuts) >= CUTS.most_binding:
            break
        added += len(cuts)
        master.add_cuts(cuts)
        price_pool(master, best)
        if pricer and master.cost >= best.enough:
            generate_columns(master, pricer, best)
        if master.cost - before < least_gain * (best.enough - before):
            break
    return added


def add_best(master: Master, columns: Columns) -> bool:
    """Add the columns of most negative reduced cost, if there are any."""
    reduced = master.duals.values(columns) - master.duals.per_trolley
    master.turn.charge(len(columns) * WORK.per_column)
    best = lowest(reduced, MASTER.new_columns)
    return master.add_columns(columns[best[reduced[best] < -NOISE]])
