"""Slow, plain answers that share nothing with the solvers."""

import math
from functools import cache
from itertools import permutations, product


@cache
def _distances(layout):
    """Shortest walks between the intersections (aisle, y) and the depot."""
    xs, ys = [aisle.x for aisle in layout.aisles], layout.cross_aisles
    corners = list(product(range(len(xs)), ys))
    far = {
        (p, q): abs(xs[p[0]] - xs[q[0]]) + abs(p[1] - q[1]) for p, q in product(corners, corners)
    }
    far["depot", "depot"] = 0
    for corner in corners:
        far["depot", corner] = far[corner, "depot"] = min(
            link + far[(aisle, layout.depot_y), corner]
            for aisle, link in enumerate(layout.links())
            if link is not None
        )
    return far


def _ends(layout, spot):
    aisle, y = spot
    below = max(c for c in layout.cross_aisles if c < y)
    above = min(c for c in layout.cross_aisles if c > y)
    return (aisle, below), (aisle, above)


@cache
def _shortest(layout, spots, reversal):
    far = _distances(layout)

    def exits(place):
        if place == "depot":
            return [(place, 0)]
        return [(end, abs(end[1] - place[1])) for end in _ends(layout, place)]

    @cache
    def between(p, q):
        if "depot" not in (p, q) and _ends(layout, p) == _ends(layout, q):
            return abs(p[1] - q[1])
        return min(a + far[u, v] + b for (u, a), (v, b) in product(exits(p), exits(q)))

    @cache
    def visit(here, rest):
        if not rest:
            return between(here, "depot")
        return min(between(here, spot) + visit(spot, rest - {spot}) for spot in rest)

    @cache
    def traverse(here, rest):
        if not rest:
            return far[here, "depot"]
        return min(
            far[here, start] + far[start, end] + traverse(end, rest - {subaisle})
            for subaisle in rest
            for start, end in permutations(subaisle)
        )

    if reversal:
        return visit("depot", spots)
    return traverse("depot", frozenset(_ends(layout, spot) for spot in spots))


def shortest_walk(layout, spots, reversal=True):
    """The length of the best route through up to about a dozen (aisle, y) spots."""
    return _shortest(layout, frozenset(spots), reversal)


def partitions(items):
    if not items:
        yield []
        return
    first, *rest = items
    for others in partitions(rest):
        yield [[first], *others]
        for index, group in enumerate(others):
            yield [*others[:index], [first, *group], *others[index + 1 :]]


def batch_length(wave, orders, reversal=True):
    """For orders whose lines all name their bin."""
    bins = [wave.bins[line.bin] for order in orders for line in order.lines]
    return shortest_walk(wave.layout, [(b.aisle, b.y) for b in bins], reversal)


def batchings(wave, trolleys=None):
    """Every way to put the wave's orders on trolleys that can carry them."""
    for batches in partitions(list(wave.orders)):
        if len(batches) <= (trolleys or math.inf) and all(
            sum(wave.trolley.load_of(order)[name] for order in batch) <= limit + 1e-9
            for batch in batches
            for name, limit in wave.trolley.limits().items()
        ):
            yield batches


def shortest_plan(wave, reversal=True, trolleys=None):
    return min(
        sum(batch_length(wave, batch, reversal) for batch in batches)
        for batches in batchings(wave, trolleys)
    )
