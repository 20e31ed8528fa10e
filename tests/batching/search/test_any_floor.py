from functools import cache
from itertools import combinations

import pytest

import pickwave
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.wave import Line, Order, Trolley, Wave
from tests.floor import random_floors as floors


def least_total(orders, baskets, length):
    """The shortest way to put these orders on trolleys, by trying every partition."""

    @cache
    def least(left):
        if not left:
            return 0
        first, *others = sorted(left)
        batches = (
            frozenset((first, *more))
            for size in range(baskets)
            for more in combinations(others, size)
        )
        return min(length(batch) + least(left - batch) for batch in batches)

    return least(frozenset(orders))


def shortest_plan(wave):
    @cache
    def tour(spots):
        return floors.shortest_tour(wave.layout, spots)

    def length(batch):
        lines = (line for order in batch for line in wave.orders[order].lines)
        return tour(frozenset(wave.bins[line.bin].spot for line in lines))

    return least_total(range(len(wave.orders)), wave.trolley.baskets, length)


@pytest.mark.parametrize("kind", floors.KINDS)
def test_plans_of_nine_orders_equal_enumeration(kind):
    for seed, router in enumerate(["scip", "dp"]):
        wave = floors.random_wave(seed, kind, orders=9, lines=2)
        assert pickwave.solve(wave, router=router).distance == pytest.approx(shortest_plan(wave))


@pytest.mark.parametrize("kind", ["mixed", "one_way_network", "acyclic"])
@pytest.mark.parametrize("method", ["search", "savings"])
def test_the_tour_time_is_kept(kind, method):
    wave = floors.random_wave(1, kind, orders=9, lines=2)
    free = pickwave.solve(wave, method=method, router="dp", line_time=2)
    limit = max(trolley.tour_time for trolley in free.trolleys) - 1
    plan = pickwave.solve(wave, method=method, line_time=2, max_tour_time=limit)
    assert max(trolley.tour_time for trolley in plan.trolleys) <= limit + 1e-6


def test_a_large_wave_gets_a_further_trolley_where_no_walk_joins_two_aisles():
    fork = Network(
        names=("start", "left", "right", "finish"),
        points=((0, 0), (-1, 1), (1, 1), (0, 2)),
        links=tuple(Link(*ends, 5, one_way=True) for ends in [(0, 1), (0, 2), (1, 3), (2, 3)]),
        start=0,
        finish=3,
    )
    orders = tuple(Order(str(n), (Line(f"S{n % 2}", 1, n % 2),)) for n in range(244))
    bins = Bin.at_point("L", 1), Bin.at_point("R", 2)
    layout = Layout.of_network(fork)
    wave = Wave(layout=layout, trolley=Trolley(baskets=4), bins=bins, orders=orders)
    # 61 trolleys would hold all the orders, but each side's 122 need 31.
    assert pickwave.solve(wave, router="dp").distance == 62 * 10
