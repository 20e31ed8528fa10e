"""Plans from a pool of trolleys: by trying them out, and by diving."""

from dataclasses import replace

import numpy as np

from pickwave_workers.batching.exact.branch import Fixing
from pickwave_workers.batching.exact.columns import Columns, lowest
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE, Master
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.batching.exact.pricing_cover import LEVEL, Cover, find_cover
from pickwave_workers.batching.exact.relaxation import generate, inspect_pool
from pickwave_workers.budget import Budget

_MOST_COLUMNS = 100_000
_SHARES_OF_GAP = 0.75 ** np.arange(5, -1, -1)
_WORK = 3_000_000


def try_covers(master: Master, best: Incumbent, budget: Budget) -> None:
    """Try out a listed branch's plans, cheapest first, and raise its bound past those tried."""
    branch = master.branch
    if best.closes(branch) or budget.spent():
        return
    values = master.prices.values(branch.pool)
    bound = branch.lagrangian(master.prices, float(values.min()))
    chosen = lowest(values, _MOST_COLUMNS)
    chosen = chosen[np.argsort(values[chosen], kind="stable")]
    columns, reduced = branch.pool[chosen], values[chosen] - values.min()
    gap = best.enough - bound + NOISE
    cover = Cover(
        sets=columns.sets,
        lengths=columns.lengths,
        reduced=reduced,
        lists=np.empty(8 * len(chosen) + 1000, np.uint32),
        levels=np.zeros(best.trolleys + 1, LEVEL),
        counts=np.zeros(best.orders, np.int64),
        cheapest=np.zeros(best.orders),
        best=np.full(best.trolleys + 1, -1),
    )
    length, work = best.length, _WORK
    for width in _SHARES_OF_GAP * (min(gap, reduced[-1]) if len(chosen) < len(values) else gap):
        length, work = find_cover(cover, width, length, work)
        if work <= 0:
            break
        branch.bound = max(branch.bound, bound + float(width))
    best.offer(columns[cover.best[: cover.best.argmin()]])


def dive(
    master: Master, best: Incumbent, dives: int, budget: Budget, pricer: Pricer | None = None
) -> None:
    """Look for a shorter plan: fix a much used trolley, solve again, and so on.

    Each dive begins with another trolley. With a pricer, it is not confined to the pool.
    """
    pool = master.branch.pool
    pool = pool[lowest(master.prices.values(pool), _MOST_COLUMNS)]
    for rank in range(dives):
        below = _fix_trolley(master, pool, rank, listed=pricer is None)
        while below and not budget.spent():
            if pricer:
                generate(below, pricer, best, budget)
            inspect_pool(below, best, budget)
            if not pricer:
                try_covers(below, best, budget)
            if below.cost >= best.cutoff or best.closes(below.branch):
                break
            below = _fix_trolley(below, below.branch.pool, 0, listed=pricer is None)


def _fix_trolley(master: Master, pool: Columns, rank: int, *, listed: bool) -> Master | None:
    """The master with one more trolley fixed: of those partly used, the one of this rank."""
    branch, (columns, shares) = master.branch, master.support()
    free = ~columns.flags(master.orders)[:, branch.fixed_orders()].any(axis=1)
    ranked = np.argsort(-shares, kind="stable")
    ranked = ranked[(free & (shares < 1 - NOISE))[ranked]]
    if len(ranked) <= rank:
        return None
    fixing = Fixing(columns[ranked[rank : rank + 1]])
    branch = replace(
        branch,
        start=master.essentials(),
        pool=pool[fixing.allows(pool)],
        listed=listed,
        decisions=(*branch.decisions, fixing),
    )
    return Master(branch, master.gauge, master.penalty)
