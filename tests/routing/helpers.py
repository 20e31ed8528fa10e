"""Waves with scattered stock, and the routing stage under the checker's eye."""

import random
from itertools import combinations, product

from msgspec import structs

from benchmarks.branch_and_cut import route_batches
from pickwave_common.checker import check_plan
from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.options import Options
from pickwave_common.plan import Baseline, Batching, Plan
from pickwave_common.wave import Line, Order, Stock, Trolley, Wave
from tests.brute_force import shortest_walk
from tests.support import random_layout, random_spot

THREE_AISLES = Layout(
    aisles=(Aisle("A", 0.0), Aisle("B", 3.0), Aisle("C", 6.0)),
    cross_aisles=(0.0, 10.0),
    depot=(0.0, -2.0),
    depot_links=(2.0, None, None),
)


def small_wave(bins, orders, stock=None, trolley=None):
    """On three aisles. `bins` are (aisle, y), and `orders` lists of lines."""
    return Wave(
        layout=THREE_AISLES,
        trolley=trolley or Trolley(),
        bins=tuple(Bin(f"B{number}", *spot) for number, spot in enumerate(bins)),
        orders=tuple(Order(str(number), tuple(lines)) for number, lines in enumerate(orders, 1)),
        stock=stock or {},
    )


def faults_of(routes, wave, options):
    distance = sum(route.distance for route in routes)
    plan = Plan(
        status="feasible",
        distance=distance,
        seconds=0,
        batching=Batching(method="fifo", objective=distance),
        baseline=Baseline(distance),
        rules=options.rules(),
        trolleys=tuple(routes),
    )
    return check_plan(plan, wave)


def checked_routes(wave, batches=None, *, keep_bins=False, **settings):
    """One trolley for all, unless `batches` are given."""
    options = Options(**settings)
    batches = batches or [list(range(len(wave.orders)))]
    routes = route_batches(wave, batches, options, keep_bins=keep_bins)
    assert faults_of(routes, wave, options) == []
    return routes


def scattered_wave(seed, orders, products=3, places=3, lines=2, blocks=2, aisles=4, unit=1):
    """Each product lies in a few bins, which hold little more than is ordered."""
    rng = random.Random(seed)
    layout = random_layout(rng, blocks, aisles)
    bins = tuple(Bin(f"B{n}", *random_spot(rng, layout)) for n in range(products * places))
    asked = [
        {sku: rng.randint(1, 3) for sku in rng.sample(range(products), lines)}
        for _ in range(orders)
    ]
    held = [[0] * places for _ in range(products)]
    for sku in range(products):
        held[sku][0] += rng.randint(0, 2)
    for order in asked:
        for sku, units in order.items():
            for _ in range(units):
                held[sku][rng.randrange(places)] += 1
    return Wave(
        layout=layout,
        trolley=Trolley(),
        bins=bins,
        orders=tuple(
            Order(str(n), tuple(Line(f"S{p}", round(q * unit, 9)) for p, q in order.items()))
            for n, order in enumerate(asked, 1)
        ),
        stock={
            f"S{p}": tuple(Stock(p * places + k, round(q * unit, 9)) for k, q in enumerate(row))
            for p, row in enumerate(held)
        },
    )


def without_quantities(wave):
    stock = {sku: tuple(Stock(s.bin) for s in bins) for sku, bins in wave.stock.items()}
    return structs.replace(wave, stock=stock)


def shortest_over_all_bins(wave, batches, reversal):
    """Try every set of bins for each trolley and product, keeping those that Hall's rule allows."""

    def subsets(items):
        return [some for size in range(len(items)) for some in combinations(items, size + 1)]

    def ways(sku):
        wanted = {}
        for trolley, batch in enumerate(batches):
            lines = [line for order in batch for line in wave.orders[order].lines]
            if units := sum(line.quantity for line in lines if line.sku == sku):
                wanted[trolley] = units

        def enough(way):
            for group in subsets(list(wanted)):
                stocks = {stock for trolley in group for stock in way[trolley]}
                held = sum(1e9 if s.quantity is None else s.quantity for s in stocks)
                if held < sum(wanted[trolley] for trolley in group) - 1e-9:
                    return False
            return True

        def can_drop_a_bin(way):
            return any(
                enough(way | {trolley: set(stocks) - {stock}})
                for trolley, stocks in way.items()
                for stock in stocks
            )

        every = product(subsets(wave.stock[sku]), repeat=len(wanted))
        candidates = (dict(zip(wanted, way, strict=True)) for way in every)
        return [way for way in candidates if enough(way) and not can_drop_a_bin(way)]

    def length(choice, trolley):
        bins = [wave.bins[stock.bin] for way in choice for stock in way.get(trolley, ())]
        return shortest_walk(wave.layout, [(bin.aisle, bin.y) for bin in bins], reversal)

    return min(
        sum(length(choice, trolley) for trolley in range(len(batches)))
        for choice in product(*map(ways, wave.stock))
    )
