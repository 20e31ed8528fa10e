"""Tour time and workload balance, against brute force."""

import pytest

import pickwave
from tests.brute_force import batch_length, batchings, shortest_plan
from tests.support import random_wave, regular_wave

TIMING = {"speed": 1.5, "line_time": 4, "unit_time": 0.5, "level_times": (2, 0, 7)}


def tour_time(wave, batch):
    lines = [line for order in batch for line in order.lines]
    picking = sum(
        4 + line.quantity / 2 + (2, 0, 7)[wave.bins[line.bin].level - 1] for line in lines
    )
    return batch_length(wave, batch) / 1.5 + picking


MEASURES = {
    "baskets": lambda wave, batch: sum(map(wave.trolley.baskets_for, batch)),
    "distance": batch_length,
    "time": tour_time,
}


def spread(values):
    return round(max(values) - min(values), 4)


def all_plans(wave, measure, trolleys=None):
    """The spread, distance and longest tour of every plan."""
    return [
        (
            spread([MEASURES[measure](wave, batch) for batch in batches]),
            sum(batch_length(wave, batch) for batch in batches),
            max(tour_time(wave, batch) for batch in batches),
        )
        for batches in batchings(wave, trolleys)
    ]


def spread_of(plan, measure):
    field = "tour_time" if measure == "time" else measure
    return spread([getattr(route, field) for route in plan.trolleys])


def binding_tour_time(wave):
    return max(tour_time(wave, [order]) for order in wave.orders) + 8.001


@pytest.mark.parametrize("seed", range(6))
def test_search_finds_the_best_plan_within_a_tour_time(seed):
    wave = random_wave(seed, orders=7, baskets=5)
    limit = binding_tour_time(wave)
    best = min(distance for _, distance, longest in all_plans(wave, "time") if longest <= limit)
    assert best > shortest_plan(wave)
    plan = pickwave.solve(wave, max_tour_time=limit, router="dp", **TIMING)
    assert plan.distance == pytest.approx(best)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("seed", range(4))
def test_search_finds_the_least_spread_and_then_the_least_distance(seed, measure):
    wave = random_wave(seed, orders=7, baskets=4)
    fewest = min(map(len, batchings(wave)))
    plan = pickwave.solve(wave, balance=measure, router="dp", **TIMING)
    least, distance, _ = min(all_plans(wave, measure, fewest))
    assert (spread_of(plan, measure), plan.distance) == pytest.approx((least, distance), abs=1e-3)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("seed", range(4))
def test_search_finds_the_best_plan_within_a_spread(seed, measure):
    wave = random_wave(seed, orders=7, baskets=4)
    plans = sorted(all_plans(wave, measure))
    cap = plans[len(plans) // 20][0] + 0.001
    plan = pickwave.solve(wave, balance=measure, max_spread=cap, router="dp", **TIMING)
    assert plan.distance == pytest.approx(min(p[1] for p in plans if p[0] <= cap))


@pytest.mark.parametrize("method", ["fifo", "savings", "mip", "pio"])
def test_every_method_keeps_the_limits_on_its_real_routes(method):
    wave = random_wave(1, orders=7, baskets=5)
    limit = binding_tour_time(wave)
    cap = min(spread for spread, _, longest in all_plans(wave, "distance") if longest <= limit) + 3
    rules = {"max_tour_time": limit, "balance": "distance", "max_spread": cap, **TIMING}
    plan = pickwave.solve(wave, method=method, **rules)
    orders = {order.id: order for order in wave.orders}
    batches = [[orders[name] for name in route.orders] for route in plan.trolleys]
    assert max(tour_time(wave, batch) for batch in batches) <= limit
    assert spread([batch_length(wave, batch) for batch in batches]) <= cap


def test_an_order_that_is_too_slow_alone_is_named():
    wave = random_wave(0, orders=5)
    times = {order.id: tour_time(wave, [order]) for order in wave.orders}
    limit = max(times.values()) - 0.01
    slowest = ", ".join(name for name, seconds in times.items() if seconds > limit)
    with pytest.raises(pickwave.InfeasibleError, match=f"even alone.*: {slowest}$"):
        pickwave.solve(wave, max_tour_time=limit, **TIMING)


def test_limits_that_no_plan_keeps_are_named():
    wave = random_wave(0, orders=5)
    assert min(all_plans(wave, "distance"))[0] > 0
    with pytest.raises(pickwave.InfeasibleError, match="spread in distance"):
        pickwave.solve(wave, balance="distance", max_spread=0)


def test_a_large_wave_keeps_a_tour_time():
    wave = random_wave(4, orders=260, blocks=1, aisles=6, baskets=8)
    limit = binding_tour_time(wave) + 30
    plan = pickwave.solve(wave, max_tour_time=limit, router="dp", time_limit=1, **TIMING)
    assert max(route.tour_time for route in plan.trolleys) <= limit
    assert len(plan.trolleys) < 130


@pytest.mark.parametrize("options", [{"trolleys": 40}, {"method": "fifo"}])
def test_a_tour_time_may_need_many_times_the_trolleys_of_the_start(options):
    wave = regular_wave(40, 3, 8)
    plan = pickwave.solve(wave, router="dp", max_tour_time=300, line_time=55, **options)
    assert len(plan.trolleys) == 40


def test_a_tour_time_that_only_exact_routes_keep_does_not_end_the_search():
    wave = regular_wave(40, 3, 8, blocks=3, depot=(0, -20))
    longest = max(batch_length(wave, [order]) for order in wave.orders)
    plan = pickwave.solve(wave, router="dp", max_tour_time=longest + 8)
    assert len(plan.trolleys) <= 10
