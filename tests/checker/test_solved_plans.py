"""The checker on the solvers' own plans, on floors of every allowed shape."""

import pytest
from msgspec.structs import replace

import pickwave
from pickwave_common.checker import check_plan
from tests.support import random_wave


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("seed", range(16))
def test_a_solved_plan_is_sound_and_any_cut_in_a_walk_or_list_is_caught(seed, routing):
    wave = random_wave(seed, orders=4, blocks=1 + seed % 3, aisles=1 + seed % 5)
    plan = pickwave.solve(wave, method="fifo", router="dp", routing=routing, line_time=3, jobs=1)
    assert check_plan(plan, wave) == []
    assert plan.distance <= plan.baseline.distance + 1e-5

    route, *others = plan.trolleys
    cuts = [{"picks": route.picks[:n] + route.picks[n + 1 :]} for n in range(len(route.picks))]
    cuts += [{"path": (*route.path[:n], route.path[-1])} for n in range(len(route.path) - 2)]
    for cut in cuts:
        assert check_plan(replace(plan, trolleys=(replace(route, **cut), *others)), wave)
