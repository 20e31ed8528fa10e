"""Doing away with a fractional plan: by cuts that it breaks, or by splitting its branch."""

import math
from dataclasses import replace

import numpy as np

from pickwave_workers.batching.exact.branch import Branch, Pairing
from pickwave_workers.batching.exact.columns import Quota, pack_bits
from pickwave_workers.batching.exact.master import Master
from pickwave_workers.batching.exact.pricing_pool import weigh_triples
from pickwave_workers.budget import Budget

_FRACTION = 1e-4
_FAIR_GAIN = 0.15
_LEAST_EXCESS = 0.05
_CUTS_A_ROUND, _CUTS_AN_ORDER = 40, 4
_PAIRS_TRIED = 6


def broken_cuts(master: Master) -> np.ndarray:
    """Triples of orders of which more than one trolley carries two (Jepsen et al. 2008)."""
    columns, shares = master.support()
    flags, count = columns.flags(master.orders), master.orders
    weights, thirds = np.full((count, count), 1 + _LEAST_EXCESS), np.zeros((count, count), np.int64)
    weigh_triples(pack_bits(flags.T), shares, _together(flags, shares), weights, thirds)
    ones, twos = np.nonzero(thirds)
    triples = np.column_stack([ones, twos, thirds[ones, twos]])
    cuts, uses = [], [0] * count
    for triple in triples[np.argsort(-weights[ones, twos], kind="stable")].tolist():
        if all(uses[order] < _CUTS_AN_ORDER for order in triple):
            cuts.append(triple)
            for order in triple:
                uses[order] += 1
    return np.array(cuts[:_CUTS_A_ROUND], np.int64).reshape(-1, 3)


def split_on_count(master: Master) -> list[Branch]:
    """Two branches if the number of trolleys is fractional, or else none."""
    branch, count = master.branch, float(master.shares.sum())
    if abs(count - round(count)) < _FRACTION or not branch.fewest < count < branch.most:
        return []
    child = replace(branch, start=master.essentials())
    return [replace(child, most=math.floor(count)), replace(child, fewest=math.ceil(count))]


def split_on_length(master: Master, enough: float) -> list[Branch]:
    """Two branches on the number of long routes, if mixing long and short gains much."""
    branch, (columns, shares) = master.branch, master.support()
    lengths = np.unique(columns.lengths).astype(np.int64)
    counts = ((columns.lengths >= lengths[1:, None]) * shares).sum(axis=1)
    doubt = np.abs(counts - counts.round())
    gains = doubt * (doubt > _FRACTION) * np.diff(lengths) * master.gauge.unit
    if gains.max(initial=0) <= _FAIR_GAIN * (enough - master.cost):
        return []
    place = gains.argmax()
    length, count = int(lengths[place] + lengths[place + 1] + 1) // 2, float(counts[place])
    quotas = Quota(length, 0, math.floor(count)), Quota(length, math.ceil(count), branch.most)
    if any(quota in branch.quotas for quota in quotas):
        return []
    child = replace(branch, start=master.essentials()._replace(basis=None))
    return [replace(child, quotas=tuple(sorted((*branch.quotas, quota)))) for quota in quotas]


def split_on_pair(master: Master, enough: float, budget: Budget) -> list[Branch]:
    """Two branches on the pair of orders that lifts both most, up to `enough`; or none."""
    branch, (columns, shares) = master.branch, master.support()
    together = np.triu(_together(columns.flags(master.orders), shares), 1)
    doubt = np.minimum(together, 1 - together)
    for decision in branch.decisions:
        if isinstance(decision, Pairing):
            doubt[decision.one, decision.other] = 0
    # Deciding on the orders that matter most to a route moves the bound most.
    weight = master.prices.prizes - master.prices.prizes.min() + 1
    ranked = np.argsort(-(doubt * np.add.outer(weight, weight)), axis=None, kind="stable")
    places = [p for p in ranked[:_PAIRS_TRIED].tolist() if doubt.flat[p] > _FRACTION]
    pairs = [divmod(place, master.orders) for place in places]
    choices = [[Pairing(one, other, way) for way in (True, False)] for one, other in pairs]
    child = replace(branch, start=master.essentials())

    def lift(pairings: list[Pairing]) -> float:
        if budget.spent() or len(choices) == 1:
            return 0
        return math.prod(min(master.cost_with(p), enough) - master.cost + 1e-3 for p in pairings)

    best = max(choices, key=lift, default=[])
    return [replace(child, decisions=(*branch.decisions, pairing)) for pairing in best]


def _together(flags: np.ndarray, shares: np.ndarray) -> np.ndarray:
    return np.einsum("ti,tj->ij", flags * shares[:, None], flags.astype(float))
