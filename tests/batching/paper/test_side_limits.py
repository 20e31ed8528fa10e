import pytest

import pickwave
from pickwave_common.errors import InfeasibleError
from pickwave_common.messages.mip import MipJob
from pickwave_common.options import Rules
from pickwave_workers.jobs import run_job
from tests.batching.paper import plain
from tests.brute_force import batch_length, batchings
from tests.support import random_wave

TIMES = {"speed": 1.5, "line_time": 4.0, "unit_time": 1.0, "level_times": (0.0, 2.0, 5.0)}


def tour_time(wave, batch, reversal=False):
    lines = [line for order in batch for line in order.lines]
    picking = sum(Rules(**TIMES).pick_seconds(x.quantity, wave.bins[x.bin].level) for x in lines)
    return batch_length(wave, batch, reversal) / TIMES["speed"] + picking


def spread(wave, batches, balance):
    measure = {
        "baskets": lambda batch: sum(map(wave.trolley.baskets_for, batch)),
        "distance": lambda batch: batch_length(wave, batch, False),
        "time": lambda batch: tour_time(wave, batch),
    }[balance]
    return round(max(map(measure, batches)) - min(map(measure, batches)), 6)


def total(wave, batches):
    return sum(batch_length(wave, batch, False) for batch in batches)


def model_alone(wave, **rules):
    """The MIP's own answer, with no search before it and no repair after."""
    problem = plain.problem_of(wave, routing="no-reversal", **TIMES, **rules)
    start = next(batchings(wave, rules["trolleys"]))
    result = run_job(MipJob(problem=problem, start=[[int(o.id) - 1 for o in b] for b in start]))
    return result, [[wave.orders[o] for o in batch] for batch in result.batches]


def solve(wave, **options):
    defaults = {"method": "mip", "routing": "no-reversal", "router": "dp", "jobs": 1}
    return pickwave.solve(wave, **defaults | TIMES | options)


@pytest.mark.parametrize("seed", range(6))
def test_the_model_keeps_a_tour_time_at_the_least_distance(seed):
    wave = random_wave(seed, blocks=1, baskets=5)
    plans = [(max(tour_time(wave, b) for b in p), total(wave, p)) for p in batchings(wave, 3)]
    limit = sorted(plans)[len(plans) // 10][0] + 1e-3
    result, batches = model_alone(wave, trolleys=3, max_tour_time=limit)
    assert result.proven and max(tour_time(wave, batch) for batch in batches) <= limit
    assert result.objective == pytest.approx(min(d for longest, d in plans if longest <= limit))


@pytest.mark.parametrize("balance", ["baskets", "distance", "time"])
@pytest.mark.parametrize("seed", range(3))
def test_the_model_balances_as_brute_force_does(balance, seed):
    wave = random_wave(seed, blocks=1, baskets=4)
    plans = sorted((spread(wave, p, balance), total(wave, p)) for p in batchings(wave, 3))
    result, batches = model_alone(wave, trolleys=3, balance=balance)
    assert (spread(wave, batches, balance), result.objective) == pytest.approx(plans[0])
    assert result.proven

    cap = plans[len(plans) // 8][0] + 1e-3
    result, batches = model_alone(wave, trolleys=3, balance=balance, max_spread=cap)
    assert result.proven and spread(wave, batches, balance) <= cap
    assert result.objective == pytest.approx(min(d for gap, d in plans if gap <= cap))


@pytest.mark.parametrize("seed", range(3))
def test_a_tour_time_adds_as_few_trolleys_as_it_must(seed):
    wave = random_wave(seed, blocks=1, baskets=12)
    limit = 1.2 * max(tour_time(wave, [order]) for order in wave.orders)
    allowed = [p for p in batchings(wave) if all(tour_time(wave, b) <= limit for b in p)]
    best = min((len(batches), total(wave, batches)) for batches in allowed)
    plan = solve(wave, max_tour_time=limit)
    assert (len(plan.trolleys), plan.distance) == pytest.approx(best)
    assert best[0] > 1 and plan.status == "optimal"


@pytest.mark.parametrize("method", ["mip", "pio"])
@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("blocks", [1, 3])
def test_limits_hold_on_the_real_routes(method, routing, blocks):
    wave, reversal = random_wave(blocks, blocks=blocks, aisles=3), routing == "reversal"
    limit = 1.1 * max(tour_time(wave, [order], reversal) for order in wave.orders)
    limits = {"max_tour_time": limit, "balance": "baskets", "max_spread": 1}
    batches = plain.batches_of(solve(wave, method=method, routing=routing, **limits), wave)
    assert max(tour_time(wave, batch, reversal) for batch in batches) <= limit
    assert spread(wave, batches, "baskets") <= 1


@pytest.mark.parametrize("method", ["mip", "pio"])
def test_the_least_spread_comes_first(method):
    wave = random_wave(5, blocks=1, baskets=5)
    batches = plain.batches_of(solve(wave, method=method, balance="time"), wave)
    options = batchings(wave, plain.fewest_trolleys(wave))
    assert spread(wave, batches, "time") == min(spread(wave, p, "time") for p in options)


@pytest.mark.parametrize("method", ["mip", "pio"])
def test_an_order_too_slow_on_its_own_is_named(method):
    with pytest.raises(InfeasibleError, match="even alone on a trolley"):
        solve(random_wave(0), method=method, max_tour_time=5)


def test_no_bound_is_claimed_when_another_bin_could_be_quicker_to_pick():
    wave = plain.scattered(random_wave(0, orders=4, blocks=1), 0)
    plan = solve(wave, max_tour_time=1000, router="scip")
    assert (plan.status, plan.lower_bound) == ("feasible", None)
