"""Savings, first in first out, and packing."""

import random
from itertools import combinations

import pytest
from msgspec import structs

import pickwave
from pickwave_common.messages.batching import PackJob
from pickwave_common.options import Rules
from pickwave_common.problem import Demand, Problem
from pickwave_workers.jobs import run_job
from tests.brute_force import batch_length, partitions
from tests.support import random_wave


def baskets(wave, batch):
    return sum(map(wave.trolley.baskets_for, batch))


def savings_outcomes(wave, batches):
    """The final distances of the textbook heuristic, under every way to break its ties."""
    merges = [
        (batch_length(wave, a) + batch_length(wave, b) - batch_length(wave, a + b), a, b)
        for a, b in combinations(batches, 2)
        if baskets(wave, a + b) <= wave.trolley.baskets
    ]
    if not merges:
        yield sum(batch_length(wave, batch) for batch in batches)
    most = max((saving for saving, _, _ in merges), default=0)
    for saving, a, b in merges:
        if saving > most - 1e-5:
            yield from savings_outcomes(wave, [a + b] + [c for c in batches if c not in (a, b)])


@pytest.mark.parametrize("seed", range(6))
def test_savings_follows_the_textbook(seed):
    wave = random_wave(seed, orders=7, lines=2)
    plan = pickwave.solve(wave, method="savings", router="dp")
    outcomes = savings_outcomes(wave, [[order] for order in wave.orders])
    assert any(plan.distance == pytest.approx(distance) for distance in outcomes)


def test_fifo_takes_the_next_trolley_only_when_one_is_full():
    wave = random_wave(0, orders=30)
    plan = pickwave.solve(wave, method="fifo", router="dp")
    assert [name for route in plan.trolleys for name in route.orders] == [o.id for o in wave.orders]
    for route, following in zip(plan.trolleys, plan.trolleys[1:], strict=False):
        assert route.baskets + baskets(wave, [wave.orders[int(following.orders[0]) - 1]]) > 3


@pytest.mark.parametrize("seed", range(12))
def test_packing_finds_and_proves_the_fewest_trolleys(seed):
    rng = random.Random(seed)
    loads = [(float(rng.randint(3, 9)), float(rng.randint(1, 6))) for _ in range(8)]
    problem = Problem(random_wave(0).layout, Rules(), (15.0, 12.0), [Demand((), x) for x in loads])
    fewest = min(
        len(batches)
        for batches in partitions(loads)
        if all(sum(a for a, _ in b) <= 15 and sum(w for _, w in b) <= 12 for b in batches)
    )
    result = run_job(PackJob(problem=problem))
    assert (len(result.batches), result.fewest) == (fewest, fewest)
    assert sorted(order for batch in result.batches for order in batch) == list(range(8))
    assert all(problem.holds(problem.load(batch)) for batch in result.batches)


@pytest.mark.parametrize("method", ["search", "savings", "fifo", "mip", "pio", "exact"])
def test_every_method_keeps_weight_volume_and_lines(method):
    wave = random_wave(2, orders=7)
    orders = tuple(
        structs.replace(
            order,
            lines=tuple(
                structs.replace(line, weight=line.quantity * 0.7, volume=line.bin % 3 + 0.1)
                for line in order.lines
            ),
        )
        for order in wave.orders
    )
    trolley = type(wave.trolley)(weight=9.5, volume=7, lines=5)
    wave = structs.replace(wave, orders=orders, trolley=trolley)
    for route in pickwave.solve(wave, method=method, router="dp").trolleys:
        lines = [line for order in orders if order.id in route.orders for line in order.lines]
        assert sum(line.weight for line in lines) <= 9.5
        assert sum(line.volume for line in lines) <= 7
        assert len(lines) <= 5
