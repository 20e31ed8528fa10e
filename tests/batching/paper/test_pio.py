import random
from itertools import chain, combinations, pairwise

import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import foodmart
from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.messages.codec import decode_job, decode_result, encode
from pickwave_common.messages.mip import StageJob
from pickwave_common.options import Options
from pickwave_common.wave import Line, Trolley
from pickwave_workers.jobs import run_job
from tests.batching.paper import plain
from tests.support import random_wave


def solve(wave, **options):
    return pickwave.solve(wave, method="pio", routing="no-reversal", router="dp", **options)


def with_baskets(wave, sizes, capacity):
    orders = (structs.replace(o, baskets=size) for o, size in zip(wave.orders, sizes, strict=True))
    return structs.replace(wave, orders=tuple(orders), trolley=Trolley(baskets=capacity))


@pytest.mark.parametrize("seed", range(4))
def test_with_every_trolley_integer_it_is_the_mip(seed):
    wave = random_wave(seed)
    least = plain.least_total(wave, plain.fewest_trolleys(wave), plain.approximation)
    assert solve(wave, tau=99).batching.objective == pytest.approx(least)


@pytest.mark.parametrize(("tau", "stages"), [(1, 5), (2, 3), (3, 2)])
def test_each_stage_is_a_job_that_settles_tau_full_trolleys(tau, stages):
    wave = with_baskets(random_wave(tau, orders=14), [1] * 14, 3)
    pipeline, settled = Pipeline(wave, Options(method="pio", tau=tau, router="dp"), 1), []
    while pipeline.plan is None:
        results = [decode_result(encode(run_job(decode_job(encode(j))))) for j in pipeline.jobs]
        if pipeline.jobs[0].kind == "pio":
            assert results[0].proven
            settled.append(list(map(len, results[0].settled)))
        pipeline.advance(results, 0)
    assert len(settled) == stages
    assert all(sizes == [3] * tau for sizes in settled[:-1])
    batches = plain.batches_of(pipeline.plan, wave)
    objective = sum(plain.approximation(wave, batch) for batch in batches)
    assert pipeline.plan.batching.objective == pytest.approx(objective)


@pytest.mark.parametrize("seed", range(5))
def test_step_a_fills_the_first_trolley_as_far_as_the_largest_order_allows(seed):
    rng = random.Random(seed)
    sizes = sorted((rng.randint(4, 14) for _ in range(7)), reverse=True)
    problem = plain.problem_of(with_baskets(random_wave(seed, orders=7), sizes, 30), trolleys=7)
    (batch,) = run_job(StageJob(problem=problem, start=[[o] for o in range(7)])).settled
    fills = (sizes[0] + sum(rest) for k in range(7) for rest in combinations(sizes[1:], k))
    assert sum(sizes[o] for o in batch) == max(fill for fill in fills if fill <= 30)


def test_a_stage_passes_over_the_fullest_trolley_if_it_strands_the_rest():
    # 11 + 3 + 3 + 3 is the only full trolley with the 11, but two trolleys hold just four 7s.
    wave = with_baskets(random_wave(0, orders=9), [11, 7, 7, 7, 7, 7, 3, 3, 3], 20)
    assert sorted(trolley.baskets for trolley in solve(wave).trolleys) == [17, 18, 20]


@pytest.mark.parametrize("seed", range(6))
def test_tightly_packed_fractional_weights_stay_on_their_trolleys(seed):
    rng, wave = random.Random(seed), random_wave(seed, orders=12, blocks=1)
    cuts = [[0, rng.uniform(2, 4), rng.uniform(6, 8), 9.9] for _ in range(4)]
    weights = [high - low for cut in cuts for low, high in pairwise(cut)]
    orders = tuple(
        structs.replace(order, lines=(Line("S", 1, order.lines[0].bin, weight),))
        for order, weight in zip(wave.orders, weights, strict=True)
    )
    wave = structs.replace(wave, orders=orders, trolley=Trolley(weight=10))
    plan = solve(wave, trolleys=4, tau=1 + seed % 2)
    assert len(plan.trolleys) == 4
    assert len(set(chain(*(trolley.orders for trolley in plan.trolleys)))) == 12
    assert plan.distance == pytest.approx(plan.batching.objective)


def test_a_published_row_repeats_between_the_optimum_and_savings(data):
    (instance,) = (i for i in foodmart() if i.name == "b1_a8_d10_ord25")
    first, second = (solve(instance.read(), jobs=jobs) for jobs in (1, 2))
    paper = instance.published
    assert paper["approx_value"] - 0.06 <= first.distance < paper["savings_no_reversal"]
    assert first.trolleys == second.trolleys
