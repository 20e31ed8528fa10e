"""The search with pickers, against enumeration and published optima."""

import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import kris
from benchmarks.shift import KRIS_TIMES
from tests.batching.search.enumerated_shifts import best_score, clock_time, score_of, tiny_shift
from tests.support import regular_wave


@pytest.mark.parametrize("lateness", ["count", "total"])
@pytest.mark.parametrize("seed", range(12))
def test_tiny_shifts_equal_enumeration(seed, lateness):
    shift = tiny_shift(seed)
    plan = pickwave.solve(shift.wave, lateness=lateness, **shift.options())
    assert score_of(shift, plan, lateness) == pytest.approx(best_score(shift, lateness), abs=1e-3)


@pytest.mark.parametrize("number", [0, 12, 24])
def test_small_waves_with_deadlines_reach_their_published_optimum(data, number):
    instance = [one for one in kris() if one.name.startswith("small")][number]
    pickers = int(instance.published["pickers"])
    plan = pickwave.solve(instance.read(), pickers=pickers, **KRIS_TIMES)
    assert plan.late == ()
    assert plan.work_time == pytest.approx(instance.published["best_seconds"], abs=0.05)


def test_a_large_wave_meets_three_lorries_and_beats_savings_on_each_alone():
    wave, pickers = regular_wave(orders=600, lines=4, baskets=8, blocks=2), 3
    orders, walked = [], 0
    for lorry in range(3):
        load = wave.orders[lorry::3]
        alone = pickwave.solve(structs.replace(wave, orders=load), method="savings", router="dp")
        walked += alone.distance
        due = clock_time(round(1.1 * walked / pickers))
        orders += [structs.replace(order, due=due) for order in load]
    timed = structs.replace(wave, orders=tuple(orders))
    plan = pickwave.solve(timed, pickers=pickers, start=clock_time(0), router="dp")
    assert plan.late == ()
    assert plan.distance < walked
