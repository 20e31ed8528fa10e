import math
from threading import Event

import numpy as np
import pytest

from pickwave_common.messages.codec import decode_job, decode_result, encode
from pickwave_common.messages.exact import ExactJob
from pickwave_workers.batching.exact import visits
from pickwave_workers.batching.exact.duals import Duals, LongRouteCount, RoundingRow
from pickwave_workers.batching.exact.parameters import CUTS, PRICING, TREE
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.batching.exact.turn import Turn
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.jobs import run_job
from pickwave_workers.lengths.grid.provider import GridLengths
from tests.batching.exact.support import all_trolleys, one_each, optimum, random_problem


def solve(problem, start=None):
    result = run_job(ExactJob(problem=problem, start=start or one_each(problem)))
    trolleys = all_trolleys(problem)
    assert sorted(o for batch in result.batches for o in batch) == list(range(len(problem.orders)))
    assert sum(trolleys[tuple(sorted(b))] for b in result.batches) == pytest.approx(result.length)
    return result


def assert_proves_optimum(problem, start=None):
    result = solve(problem, start)
    assert result.proven
    assert result.bound == result.length == pytest.approx(optimum(problem))
    return result


@pytest.mark.parametrize(
    ("seed", "orders", "capacity"), [(s, 12, 12.0) for s in range(4)] + [(6, 70, 4.0)]
)
def test_pricing_lists_exactly_the_trolleys_below_the_limit(seed, orders, capacity):
    problem, rng = random_problem(seed, orders, capacity), np.random.default_rng(seed)
    if orders > 64:
        demands = [type(order)(order.spots, (2.0,)) for order in problem.orders]
        problem = type(problem)(problem.layout, problem.rules, problem.capacity, demands)
    provider = GridLengths(problem)
    pricer = Pricer(problem, provider, 1 / provider.scale, Turn())
    rounding = RoundingRow.of(pricer.orders.sizes, pricer.orders.room)
    cuts = np.array([rng.choice(orders, 3, replace=False) for _ in range(70)])
    trolleys = all_trolleys(problem)
    marks = np.quantile(list(trolleys.values()), [0.3, 0.7]) + 0.0123
    long_routes = [LongRouteCount(int(mark * provider.scale), 0, orders) for mark in marks]
    rebates = tuple(zip(long_routes, (-6.0, 25.0), strict=True))
    prizes = rng.uniform(-5, 40, orders)
    duals = Duals(
        prizes, cuts, rng.uniform(0, 1, 70), 0.0, 9.0, rounding, 1 / provider.scale, rebates
    )
    fines = [(set(cut), fine) for cut, fine in zip(cuts.tolist(), duals.cut_penalties, strict=True)]
    values = {
        members: length
        + sum(fine for cut, fine in fines if len(cut.intersection(members)) > 1)
        - duals.per_order[list(members)].sum()
        - 9 * rounding.coefficients[rounding.sizes[list(members)].sum()]
        - np.dot((-6, 25), length >= marks)
        for members, length in trolleys.items()
    }
    ranked = sorted(values, key=values.get)
    limit = (values[ranked[99]] + values[ranked[100]]) / 2

    for most in (1000, 7):
        priced = pricer.everywhere(duals, limit, most)
        pricer.run(priced, lambda: False)
        found = [tuple(batch) for batch in priced.columns.batches()]
        assert sorted(found) == sorted(ranked[: min(most, 100)])
        assert priced.values == pytest.approx([values[members] for members in found])
        assert duals.values(priced.columns) == pytest.approx(priced.values)


@pytest.mark.parametrize("seed", range(24))
def test_the_optimum_is_found_from_the_worst_start(seed):
    assert_proves_optimum(random_problem(seed, 13))


def test_branching_alone_finds_the_optimum(monkeypatch):
    monkeypatch.setattr(TREE, "cover_work", 0)
    monkeypatch.setattr(CUTS, "most_binding", 0)
    monkeypatch.setattr(visits, "dive", lambda *_: None)
    pairs, split = [], visits.split_on_pair
    monkeypatch.setattr(visits, "split_on_pair", lambda *a: pairs.append(a) or split(*a))
    for seed in range(30, 42):
        assert_proves_optimum(random_problem(seed, 13))
    assert len(pairs) > 10


def test_branching_on_the_number_of_long_routes_finds_the_optimum(monkeypatch):
    monkeypatch.setattr(TREE, "least_gain_by_length", 0)
    monkeypatch.setattr(CUTS, "most_binding", 0)
    monkeypatch.setattr(PRICING, "passes", (1, 1, 1, 1, 1, 3, 1, 100_000))
    splits, split = [], visits.split_on_length
    monkeypatch.setattr(
        visits, "split_on_length", lambda *a: splits.append(split(*a)) or splits[-1]
    )
    for seed in range(100, 130):
        assert_proves_optimum(random_problem(seed, 12).with_rules(routing="no-reversal"))
    assert sum(map(bool, splits)) > 5


def test_lists_that_overflow_give_a_bound_and_no_false_proof(monkeypatch):
    monkeypatch.setattr(PRICING, "passes", (1, 12))
    proven = []
    for seed in range(50, 66):
        problem = random_problem(seed, 13)
        result, best = solve(problem), optimum(problem)
        assert result.bound <= best + 1e-6 * best
        proven.append(result.proven)
    assert any(proven)
    assert not all(proven)


@pytest.mark.parametrize("seed", range(80, 88))
def test_a_cap_on_trolleys_is_kept(seed):
    problem = random_problem(seed, 11, capacity=7.0)
    start = first_fit(problem, largest_first(problem), 32)
    result = assert_proves_optimum(problem.with_rules(trolleys=len(start)), start)
    assert len(result.batches) <= len(start)


@pytest.mark.parametrize("seed", range(90, 98))
def test_a_tour_time_is_kept(seed):
    problem = random_problem(seed, 11, capacity=20.0, speed=2.0)
    seconds = GridLengths(problem).lengths(one_each(problem)).max() / 2 + 12.3
    timed = problem.with_rules(max_tour_time=float(seconds))
    assert assert_proves_optimum(timed).length > optimum(problem)


@pytest.mark.parametrize("seed", range(12))
def test_the_step_divides_every_route_and_the_quick_bound_holds(seed):
    problem = random_problem(seed, 9)
    provider = GridLengths(problem)
    assert not (provider.units(list(all_trolleys(problem))) % provider.resolution().step).any()
    result = run_job(ExactJob(problem=problem))
    assert max(provider.lengths(one_each(problem))) < result.bound <= optimum(problem)


def test_a_stopped_job_returns_its_start_and_survives_the_wire():
    problem, stop = random_problem(2, 40), Event()
    stop.set()
    job = decode_job(encode(ExactJob(problem=problem, start=one_each(problem))))
    result = decode_result(encode(run_job(job, stop)))
    assert result.batches == one_each(problem)
    assert not result.proven
    assert 0 < result.bound < result.length < math.inf
