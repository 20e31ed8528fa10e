"""Equation 36 by enumeration, and waves to try it on."""

import math
import random
from functools import cache
from itertools import combinations, product

from msgspec import structs

from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.options import Rules
from pickwave_common.wave import Stock
from tests.brute_force import batchings, shortest_walk


def problem_of(wave, **rules):
    return make_problem(wave, allocate(wave), Rules(**rules))


def fewest_trolleys(wave):
    return min(map(len, batchings(wave)))


def batches_of(plan, wave):
    orders = {order.id: order for order in wave.orders}
    return [[orders[name] for name in trolley.orders] for trolley in plan.trolleys]


def scattered(wave, seed):
    """The same wave with every product in a second bin too, and no line naming its bin."""
    rng = random.Random(seed)
    count = len(wave.bins)
    stock = {
        f"S{b}": (Stock(b), Stock((b + rng.randrange(1, count)) % count)) for b in range(count)
    }
    orders = tuple(
        structs.replace(order, lines=tuple(structs.replace(x, bin=None) for x in order.lines))
        for order in wave.orders
    )
    return structs.replace(wave, stock=stock, orders=orders)


def spots_by_line(wave, batch):
    for line in (line for order in batch for line in order.lines):
        bins = [line.bin] if line.bin is not None else [s.bin for s in wave.stock[line.sku]]
        yield [(wave.bins[b].aisle, wave.bins[b].y) for b in bins]


def shortest_over_bins(wave, batch):
    choices = {tuple(spots) for spots in spots_by_line(wave, batch)}
    return min(shortest_walk(wave.layout, spots, reversal=False) for spots in product(*choices))


def approximation(wave, batch):
    """The least value of (36) over every set of edges that covers the batch."""
    layout = wave.layout

    def edge(aisle, y):
        low, high = sorted((y, layout.depot_y))
        return aisle, sum(low < cross < high for cross in layout.cross_aisles)

    needs = [{edge(*spot) for spot in spots} for spots in spots_by_line(wave, batch)]
    return next(value for value, x in _edge_sets(layout) if all(q & x for q in needs))


@cache
def _edge_sets(layout):
    edges = list(product(range(len(layout.aisles)), range(layout.num_blocks)))
    sets = [set(x) for size in range(len(edges) + 1) for x in combinations(edges, size)]
    valued = [(_value(layout, x), x) for x in sets if any(block == 0 for _, block in x)]
    return sorted(valued, key=lambda pair: pair[0])


def _value(layout, edges):
    xs = [aisle.x for aisle in layout.aisles]
    ys = sorted(layout.cross_aisles, key=lambda y: abs(y - layout.depot_y))
    links = [(x, link) for x, link in zip(xs, layout.links(), strict=True) if link is not None]
    front, everywhere = [xs[a] for a, b in edges if b == 0], [xs[a] for a, _ in edges]
    first, last = min(front), max(front)
    depot = sum(min(link + abs(x - end) for x, link in links) for end in (first, last))
    across = last - first + 2 * (first - min(everywhere)) + 2 * (max(everywhere) - last)
    along = sum(
        abs(ys[block + 1] - ys[block]) * 2 * math.ceil(sum(b == block for _, b in edges) / 2)
        for block in range(layout.num_blocks)
    )
    return depot + across + along


def least_total(wave, trolleys, length):
    return min(sum(length(wave, b) for b in batches) for batches in batchings(wave, trolleys))
