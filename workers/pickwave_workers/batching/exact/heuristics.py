"""Whole plans from a node's columns: by an exact cover search, and by diving."""

from dataclasses import replace

import numpy as np

from pickwave_workers.batching.exact.column_generation import generate_columns, price_pool
from pickwave_workers.batching.exact.columns import Columns, lowest
from pickwave_workers.batching.exact.exact_cover import LEVEL, CoverSearch, find_cover
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE, Master
from pickwave_workers.batching.exact.node import FixedColumn
from pickwave_workers.batching.exact.parameters import TREE, WORK
from pickwave_workers.batching.exact.pricer import Pricer

_SHARES_OF_GAP = 0.75 ** np.arange(5, -1, -1)
"""The cover search widens in these steps, so that it proves something even if cut short."""


def try_covers(master: Master, best: Incumbent) -> None:
    """Try out an enumerated node's plans, cheapest first, and raise its bound past those tried."""
    node = master.node
    if best.closes(node) or master.turn.budget.spent():
        return
    values = master.duals.values(node.pool)
    bound = node.lagrangian_bound(master.duals, float(values.min()))
    chosen = lowest(values, TREE.heuristic_columns)
    chosen = chosen[np.argsort(values[chosen], kind="stable")]
    columns, reduced = node.pool[chosen], values[chosen] - values.min()
    gap = best.enough - bound + NOISE
    cover = CoverSearch(
        sets=columns.sets,
        lengths=columns.lengths,
        reduced=reduced,
        lists=np.empty(8 * len(chosen) + 1000, np.uint32),
        levels=np.zeros(best.trolleys + 1, LEVEL),
        counts=np.zeros(best.orders, np.int64),
        cheapest=np.zeros(best.orders),
        best=np.full(best.trolleys + 1, -1),
    )
    length, work = best.length, TREE.cover_work
    if len(chosen) < len(values):
        gap = min(gap, reduced[-1])
    for width in _SHARES_OF_GAP * gap:
        length, work = find_cover(cover, width, length, work)
        if work <= 0:
            break
        node.bound = max(node.bound, bound + float(width))
    master.turn.charge((TREE.cover_work - work) * WORK.per_column / 10)
    best.offer(columns[cover.best[: cover.best.argmin()]])


def dive(master: Master, best: Incumbent, dives: int, pricer: Pricer | None = None) -> None:
    """Look for a shorter plan: fix a much used trolley, solve again, and so on.

    Each dive begins with another trolley. With a pricer, it is not confined to the pool.
    """
    pool = master.node.pool
    pool = pool[lowest(master.duals.values(pool), TREE.heuristic_columns)]
    for rank in range(dives):
        below = _fix_trolley(master, pool, rank, enumerated=pricer is None)
        while below and not master.turn.is_overdue():
            if pricer:
                generate_columns(below, pricer, best)
            price_pool(below, best)
            if not pricer:
                try_covers(below, best)
            if below.cost >= best.cutoff or best.closes(below.node):
                break
            below = _fix_trolley(below, below.node.pool, 0, enumerated=pricer is None)


def _fix_trolley(master: Master, pool: Columns, rank: int, *, enumerated: bool) -> Master | None:
    """The master with one more trolley fixed: of those partly used, the one of this rank."""
    node = master.node
    columns, shares = master.support()
    free = ~columns.flags(master.orders)[:, node.fixed_orders()].any(axis=1)
    ranked = np.argsort(-shares, kind="stable")
    ranked = ranked[(free & (shares < 1 - NOISE))[ranked]]
    if len(ranked) <= rank:
        return None
    fixing = FixedColumn(columns[ranked[rank : rank + 1]])
    node = replace(
        node,
        start=master.warm_start(),
        pool=pool[fixing.allows(pool)],
        enumerated=enumerated,
        decisions=(*node.decisions, fixing),
    )
    return Master(node, master.rounding, master.unit_cost, master.turn)
