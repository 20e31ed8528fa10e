"""Visiting a node of patterns: solving its relaxation, and branching on a count of routes."""

import math
from dataclasses import replace

import numpy as np

from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.master import NOISE
from pickwave_workers.batching.exact.parameters import PATTERNS
from pickwave_workers.batching.exact.patterns.assignment import assign
from pickwave_workers.batching.exact.patterns.listing import Kind, Patterns
from pickwave_workers.batching.exact.patterns.master import Fillings, PatternMaster, PatternNode
from pickwave_workers.batching.exact.pricer import Pricer

_FRACTION = 1e-4
"""A count this near a whole number is whole."""


def pattern_root(patterns: Patterns, fewest: int, most: int) -> PatternNode:
    return PatternNode(
        bound=0.0,
        patterns=patterns,
        kinds=np.array([Kind()]),
        sides=np.array([[fewest, most]]),
        usable=np.arange(len(patterns.riders)),
        start=Fillings(np.zeros(0, np.int64), patterns.riders.sets[:0]),
        gains=np.full((2, len(patterns.kinds)), np.nan, np.float32),
    )


def visit_patterns(
    node: PatternNode, number: int, pricer: Pricer, best: Incumbent
) -> list[PatternNode]:
    """The nodes that take this one's place. `number` counts the proof's visits."""
    master = PatternMaster(node, pricer, best)
    master.solve()
    if not best.closes(node) and number % PATTERNS.visits_per_dive == 0:
        _dive(master, pricer)
    if best.closes(node):
        return []
    if pricer.turn.budget.spent():
        return [node]
    children = _split_on_kind(master)
    if children:
        return children
    routes = np.bincount(master.columns, master.shares)
    fractionality = np.abs(routes - routes.round())
    if fractionality.max(initial=0) > _FRACTION:
        pattern = int(fractionality.argmax())
        children = _split(master, node.patterns.only(pattern), math.floor(routes[pattern]))
        if not children:
            best.give_up(node.bound)
        return children
    return _examine_routes(master, routes.round().astype(int), pricer)


def _dive(master: PatternMaster, pricer: Pricer) -> None:
    """Look for a shorter plan: round up the count of the pattern nearest to that, and so on."""
    best = master.best
    while not best.closes(master.node) and not pricer.turn.is_overdue():
        routes = np.bincount(master.columns, master.shares)
        fractions = (routes + _FRACTION) % 1
        if fractions.max(initial=0) <= 2 * _FRACTION:
            _offer_routes(master, routes.round().astype(int), pricer)
            return
        pattern = int(fractions.argmax())
        children = _split(master, master.node.patterns.only(pattern), math.floor(routes[pattern]))
        if not children:
            return
        master = PatternMaster(children[1], pricer, best)
        master.solve()


def _offer_routes(master: PatternMaster, routes: np.ndarray, pricer: Pricer) -> bool:
    """Share the orders among so many `routes` of each pattern. Returns whether these are done with.

    They are if the orders surely do not fit, or if the best plan is now no longer than they are.
    """
    riders = master.node.patterns.riders[np.repeat(np.arange(len(routes)), routes)]
    orders, best = pricer.orders, master.best
    batches, is_sure = assign(riders.batches(), orders.sizes, orders.room, pricer.turn.budget)
    best.offer(pricer.columns(batches))
    return best.length <= int(riders.lengths.sum(dtype=np.int64)) if batches else is_sure


def _split(master: PatternMaster, kind: Kind, count: int) -> list[PatternNode]:
    """Nodes with at most `count` routes of a kind, and with more; or none if that is decided."""
    node = master.node
    fewest, most = _range_of(node, kind)
    if not fewest <= count < most:
        return []
    child = replace(node, kinds=np.vstack([node.kinds, kind]), start=master.start_of_child())
    ranges = (fewest, count), (count + 1, most)
    return [replace(child, sides=np.vstack([node.sides, sides])) for sides in ranges]


def _range_of(node: PatternNode, kind: Kind) -> tuple[int, int]:
    """The fewest and the most routes of a kind that the node's own rows allow."""
    sides = node.sides[(node.kinds == kind).all(axis=1)]
    return int(sides[:, 0].max(initial=0)), int(sides[:, 1].min(initial=node.sides[0, 1]))


def _split_on_kind(master: PatternMaster) -> list[PatternNode]:
    """Strong branching among the fractional counts that gained most on the way to this node."""
    node, kinds = master.node, master.node.patterns.kinds
    used = master.shares > NOISE
    counts = (node.patterns.are_of(kinds, master.columns[used]) * master.shares[used]).sum(axis=1)
    distances = np.stack([counts % 1, 1 - counts % 1])
    gap = master.best.enough - master.cost
    least_gain = 1e-3 * gap + NOISE
    promise = np.nan_to_num((node.gains * distances + least_gain).prod(axis=0), nan=np.inf)
    ranked = np.argsort(-promise, kind="stable")
    ranked = ranked[distances.min(axis=0)[ranked] > _FRACTION]
    if not len(ranked):
        return []
    tried = ranked[: PATTERNS.counts_tried + np.isinf(promise[ranked]).sum()]
    rises = np.zeros((2, len(tried)))
    for place, counted in enumerate(node.patterns.are_of(kinds[tried], master.columns)):
        count = math.floor(counts[tried[place]])
        rises[0, place] = master.rise_with(counted, -1, count)
        rises[1, place] = master.rise_with(counted, count + 1, master.best.orders + 1)
    rises = np.minimum(rises, max(1.1 * gap, 0))
    node.gains = node.gains.copy()
    node.gains[:, tried] = rises / np.maximum(distances[:, tried], 0.1)
    place = (rises + least_gain).prod(axis=0).argmax()
    children = _split(master, Kind(*kinds[tried[place]]), math.floor(counts[tried[place]]))
    # The last is visited first, and the cheaper is likelier to hold a shorter plan.
    return children[::-1] if rises[0, place] < rises[1, place] else children


def _examine_routes(master: PatternMaster, routes: np.ndarray, pricer: Pricer) -> list[PatternNode]:
    """Try to share the orders among so many `routes` of each pattern, then rule that choice out."""
    node, best = master.node, master.best
    is_examined = _offer_routes(master, routes, pricer)
    if best.closes(node):
        return []
    if pricer.turn.budget.spent():
        return [node]
    for pattern in np.flatnonzero(routes).tolist():
        kind = node.patterns.only(pattern)
        if children := _split(master, kind, routes[pattern] - 1):
            return children
        is_examined &= _range_of(node, kind)[0] >= routes[pattern]
    fewest, most = node.sides[0].tolist()
    if not (is_examined and fewest <= routes.sum() <= most):
        best.give_up(node.bound)
        return []
    # Every plan of the node has these routes, so any other has more.
    sides = node.sides.copy()
    sides[0, 0] = routes.sum() + 1
    return [replace(node, sides=sides)] if routes.sum() < most else []
