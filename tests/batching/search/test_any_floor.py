from functools import cache
from itertools import combinations

import pytest

import pickwave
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
