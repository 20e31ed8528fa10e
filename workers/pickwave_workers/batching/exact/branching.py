"""Splitting a node whose LP solution is fractional."""

import math
from dataclasses import replace

import numpy as np

from pickwave_workers.batching.exact.duals import LongRouteCount
from pickwave_workers.batching.exact.master import Master
from pickwave_workers.batching.exact.node import Pairing, TreeNode
from pickwave_workers.batching.exact.parameters import TREE

_FRACTION = 1e-4
"""A value this near a whole number counts as whole."""


def split_on_count(master: Master) -> list[TreeNode]:
    """Two nodes if the number of trolleys is fractional, or else none."""
    node, count = master.node, float(master.shares.sum())
    if abs(count - round(count)) < _FRACTION or not node.fewest < count < node.most:
        return []
    child = replace(node, start=master.warm_start())
    return [replace(child, most=math.floor(count)), replace(child, fewest=math.ceil(count))]


def split_on_length(master: Master, cutoff: float) -> list[TreeNode]:
    """Two nodes on the number of long routes, if mixing long and short gains much."""
    node = master.node
    columns, shares = master.support()
    lengths = np.unique(columns.lengths).astype(np.int64)
    counts = ((columns.lengths >= lengths[1:, None]) * shares).sum(axis=1)
    fractionality = np.abs(counts - counts.round())
    gains = fractionality * (fractionality > _FRACTION) * np.diff(lengths) * master.unit_cost
    if gains.max(initial=0) <= TREE.least_gain_by_length * (cutoff - master.cost):
        return []
    place = gains.argmax()
    length = int(lengths[place] + lengths[place + 1] + 1) // 2
    count = float(counts[place])
    at_most = LongRouteCount(length, 0, math.floor(count))
    at_least = LongRouteCount(length, math.ceil(count), node.most)
    if any(row in node.long_routes for row in (at_most, at_least)):
        return []
    child = replace(node, start=master.warm_start()._replace(basis=None))
    return [
        replace(child, long_routes=tuple(sorted((*node.long_routes, row))))
        for row in (at_most, at_least)
    ]


def split_on_pair(master: Master, cutoff: float) -> list[TreeNode]:
    """Two nodes on the pair of orders that strong branching finds best; or none."""
    node = master.node
    together = np.triu(master.together(), 1)
    fractionality = np.minimum(together, 1 - together)
    for decision in node.decisions:
        if isinstance(decision, Pairing):
            fractionality[decision.one, decision.other] = 0
    # Deciding on the orders that matter most to a route moves the bound most.
    weight = master.duals.per_order - master.duals.per_order.min() + 1
    promise = fractionality * np.add.outer(weight, weight)
    ranked = np.argsort(-promise, axis=None, kind="stable")
    places = [p for p in ranked[: TREE.pairs_tried].tolist() if fractionality.flat[p] > _FRACTION]
    pairs = [divmod(place, master.orders) for place in places]
    choices = [[Pairing(one, other, way) for way in (False, True)] for one, other in pairs]
    child = replace(node, start=master.warm_start())

    def product_score(pairings: list[Pairing]) -> float:
        if len(choices) == 1:
            return 0
        gains = [min(master.rise_with(pairing), cutoff - master.cost) for pairing in pairings]
        return math.prod(gain + 1e-3 for gain in gains)

    best = max(choices, key=product_score, default=[])
    return [replace(child, decisions=(*node.decisions, pairing)) for pairing in best]
