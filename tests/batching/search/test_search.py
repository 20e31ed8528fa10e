import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import foodmart, mainz
from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.messages.batching import SearchJob
from pickwave_common.options import Rules
from pickwave_workers.jobs import run_job
from tests.brute_force import shortest_plan
from tests.support import random_wave, regular_wave


def timeless(plan):
    return structs.replace(plan, seconds=0)


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("blocks", [1, 2, 3, 4])
def test_search_finds_the_optimum_of_small_waves(blocks, routing):
    for seed in range(3):
        wave = random_wave(seed, orders=6, blocks=blocks)
        plan = pickwave.solve(wave, routing=routing, router="dp")
        assert plan.distance == pytest.approx(shortest_plan(wave, routing == "reversal"))
        assert plan.status == "feasible"


def test_search_keeps_to_the_number_of_trolleys():
    for seed in range(6):
        wave = random_wave(seed, orders=7)
        fewest = -(-sum(map(wave.trolley.baskets_for, wave.orders)) // 3)
        plan = pickwave.solve(wave, trolleys=fewest, router="dp")
        assert plan.distance == pytest.approx(shortest_plan(wave, trolleys=fewest))


@pytest.mark.parametrize("orders", [16, 230])
def test_one_seed_gives_one_plan_on_any_number_of_cores(orders):
    wave = random_wave(3, orders=orders, blocks=1, aisles=8, baskets=5)
    one, three = (pickwave.solve(wave, seed=5, jobs=jobs, router="dp") for jobs in (1, 3))
    assert timeless(one) == timeless(three)


def test_a_large_wave_beats_savings_within_a_cap_on_trolleys():
    wave = random_wave(1, orders=400, blocks=2, aisles=8, baskets=6)
    savings = pickwave.solve(wave, method="savings", router="dp")
    cap = len(savings.trolleys)
    plan = pickwave.solve(wave, router="dp", trolleys=cap)
    assert len(plan.trolleys) <= cap
    assert plan.distance < savings.distance


def test_many_blocks_are_searched_on_the_estimate_and_routed_by_scip():
    wave = random_wave(2, orders=6, blocks=6, aisles=3, lines=2)
    plan = pickwave.solve(wave)
    assert all(route.proven for route in plan.trolleys)
    assert shortest_plan(wave) - 1e-6 <= plan.distance <= 1.05 * shortest_plan(wave)


@pytest.mark.parametrize("name", ["b2_a8_d5_ord20", "b2_a8_d10_ord15", "b2_a8_d20_ord20"])
def test_search_reaches_published_optima(data, name):
    (instance,) = (i for i in foodmart() if i.name == name)
    plan = pickwave.solve(instance.read())
    assert plan.distance == pytest.approx(instance.published["wahlen_reversal_optimum"])


def test_tightly_packed_trolleys_come_close_to_the_published_optimum(data):
    (instance,) = mainz("muter/80_24_0")
    plan = pickwave.solve(instance.read(), router="dp")
    assert 1 - 1e-9 <= plan.distance / instance.published["best"] <= 1.005


def test_a_large_wave_that_fits_one_trolley_rides_on_one():
    assert len(pickwave.solve(regular_wave(400, 1, 400), router="dp").trolleys) == 1


@pytest.mark.parametrize(("orders", "baskets"), [(120, 40), (320, 80)])
def test_one_line_orders_on_large_trolleys_never_lose_to_savings(orders, baskets):
    wave = random_wave(orders, orders=orders, blocks=2, aisles=8, lines=1, baskets=baskets)
    savings = pickwave.solve(wave, method="savings", router="dp")
    assert pickwave.solve(wave, router="dp").distance <= savings.distance


def test_one_line_orders_on_large_trolleys_are_sorted_by_aisle():
    wave = regular_wave(300, 1, 60)
    savings = pickwave.solve(wave, method="savings", router="dp")
    problem = make_problem(wave, allocate(wave), Rules())
    unsearched = run_job(SearchJob(problem=problem))
    assert unsearched.length < savings.distance


def test_a_job_adds_trolleys_only_if_it_may_open_them():
    wave = regular_wave(240, 1, 12)
    problem = make_problem(wave, allocate(wave), Rules())
    full = [list(range(first, first + 12)) for first in range(0, 240, 12)]
    # At such a heat, the length of one more walk hardly counts.
    job = SearchJob(problem=problem, start=full, tries=200_000, hot=2, cold=1, segment=True)
    assert len(run_job(job).batches) > 20
    assert len(run_job(structs.replace(job, opens_trolleys=False)).batches) == 20
