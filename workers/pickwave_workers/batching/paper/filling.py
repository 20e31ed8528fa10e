"""Step (a) of partial integer optimisation, and the packings that leave every order a trolley."""

import math
from collections import defaultdict
from itertools import chain

from pyscipopt import SCIP_PARAMSETTING, quicksum

from pickwave_common.messages.batching import PackJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.packing import pack
from pickwave_workers.batching.paper.notation import Notation, relabel
from pickwave_workers.batching.paper.parameters import PAPER
from pickwave_workers.budget import Budget
from pickwave_workers.scip import new_model, optimize


def fill_first(n: Notation, packing: Batches, tau: int, trolleys: int, budget: Budget) -> Batches:
    """A packing whose first tau trolleys carry B*, or as much as leaves the rest a packing."""
    packing = _top_up(n, packing, tau)
    carried = _baskets(n, packing[:tau])
    if len(packing) <= tau or carried >= tau * n.B or budget.spent():
        return packing
    fullest = most_baskets(n, tau, budget.share(0.5))
    if _baskets(n, fullest) > carried and all(map(n.holds, fullest)):
        rest = pack_rest(n, fullest, trolleys - tau, packing, budget)
        if rest is not None:
            return relabel(fullest + rest)
    return packing


def most_baskets(n: Notation, tau: int, budget: Budget) -> Batches:
    """Step (a), under (37)-(39) so that step (b) can reach its B*.

    The relaxed trolleys are left out: they have room for whatever the fullest choice leaves.
    """
    with new_model("most baskets") as model:
        model.setParam("limits/nodes", PAPER.filling_nodes)
        model.setSeparating(SCIP_PARAMSETTING.FAST)
        z = [[model.addVar(vtype="B", obj=-b) for b in n.b] for _ in range(tau)]
        for o in n.orders:
            if budget.spent():
                return []
            model.addCons(quicksum(row[o] for row in z) <= 1)
            for t, row in enumerate(z):
                on_earlier_trolleys, earlier_orders = [r[o] for r in z[:t]], row[:o]
                model.addCons(row[o] >= 1 - quicksum(on_earlier_trolleys + earlier_orders))
        for row in z:
            for k, limit in enumerate(n.problem.capacity):
                loads = (order.load[k] / limit for order in n.problem.orders)
                model.addCons(quicksum(a * b for a, b in zip(loads, row, strict=True)) <= 1)
        optimize(model, budget)
        if not model.getNSols():
            return []
        return relabel([[o for o in n.orders if model.getVal(row[o]) > 0.5] for row in z])


def pack_rest(
    n: Notation, settled: Batches, trolleys: int, known: Batches, budget: Budget
) -> Batches | None:
    """The other orders on at most so many trolleys, if a way is found. `known` may show one."""
    taken = set(chain(*settled))
    rest = relabel([[o for o in batch if o not in taken] for batch in known])
    if len(rest) <= trolleys:
        return rest
    if trolleys == 0:
        return None
    orders = list(chain(*rest))
    problem = n.problem.subset(orders).with_rules(trolleys=trolleys)
    batches = pack(PackJob(problem=problem), budget).batches
    return [[orders[o] for o in batch] for batch in batches] if len(batches) <= trolleys else None


def gather_alike(n: Notation, packing: Batches, tau: int, budget: Budget) -> Batches:
    """A greedy start, as full as the packing: its first trolleys get orders that walk alike."""
    for number in range(tau):
        if number >= len(packing) or budget.spent():
            break
        # Relabelling may bring an emptier trolley forward.
        swapped = _top_up(n, packing[:number] + _swap_in(n, packing[number:], budget), tau)
        if _baskets(n, swapped[:tau]) >= _baskets(n, packing[:tau]):
            packing = swapped
    return packing


def _swap_in(n: Notation, packing: Batches, budget: Budget) -> Batches:
    """Into each place on the first trolley goes the order of equal load that saves most."""
    packing = [list(batch) for batch in packing]
    first, places = packing[0], defaultdict(list)
    alone = {o: n.length(n.walk([o])) for o in chain(*packing)}
    for batch in packing:
        # The first trolley's first order stays, as (37) asks.
        for position in range(1 if batch is first else 0, len(batch)):
            places[n.problem.orders[batch[position]].load].append((batch, position))
    for position in range(1, len(first)):
        if budget.spent():
            break
        alike = places[n.problem.orders[first[position]].load]
        candidates = [batch[place] for batch, place in alike]
        added = [n.length(n.walk([*first[:position], o])) - alone[o] for o in candidates]
        other, there = alike[added.index(min(added))]
        first[position], other[there] = other[there], first[position]
        del alike[0]
    return relabel(packing)


def _baskets(n: Notation, batches: Batches) -> float:
    return math.fsum(n.b[o] for o in chain(*batches))


def _top_up(n: Notation, packing: Batches, tau: int) -> Batches:
    """Move orders forward onto the first trolleys while they fit."""
    packing = [list(batch) for batch in packing]
    for number in range(tau):
        if number >= len(packing):
            break
        batch, later = packing[number], packing[number + 1 :]
        for o in sorted(chain(*later)):
            if n.holds([*batch, o]):
                batch.append(o)
        taken = set(batch)
        packing[number + 1 :] = relabel([[o for o in b if o not in taken] for b in later])
    return relabel(packing)
