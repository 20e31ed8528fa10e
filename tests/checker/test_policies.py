"""Plans whose walks are sound, but not those of their policy."""

from itertools import pairwise, permutations

import pytest
from msgspec import structs

import pickwave
from pickwave_common.checker import check_plan
from tests.lengths.policies.test_policies import HALL, POLICIES, wave_of

WAVE = wave_of(HALL, [(0, 2.0), (1, 9.0), (2, 4.0), (2, 6.0), (3, 1.0), (4, 3.0)])


def under(policy, plan):
    return structs.replace(plan, rules=structs.replace(plan.rules, routing=policy))


def policy_faults(policy, wave, path):
    """The faults of a plan that takes this path, but for those of its figures and picks."""
    plan = pickwave.solve(wave, routing=policy, method="fifo")
    length = sum(abs(x - u) + abs(y - v) for (x, y), (u, v) in pairwise(path))
    route = structs.replace(plan.trolleys[0], path=tuple(path), distance=length)
    faults = check_plan(structs.replace(plan, trolleys=(route,)), wave)
    return [fault for fault in faults if f"does not follow routing {policy}" in fault]


@pytest.mark.parametrize(("walked", "claimed"), [*permutations([*POLICIES, "no-reversal"], 2)])
def test_the_walk_of_one_rule_is_rejected_under_another(walked, claimed):
    plan = pickwave.solve(WAVE, routing=walked, method="fifo")
    (fault, *_) = check_plan(under(claimed, plan), WAVE)
    assert claimed in fault


def test_aisles_out_of_order_are_rejected():
    wave = wave_of(HALL, [(1, 2.0), (2, 3.0)])
    far_first = [(0, 0), (6, 0), (6, 3), (6, 0), (3, 0), (3, 2), (3, 0), (0, 0)]
    assert policy_faults("return", wave, far_first)
    assert not policy_faults("return", wave, far_first[::-1])


def test_an_aisle_without_a_pick_may_not_be_walked():
    wave = wave_of(HALL, [(0, 9.0)])
    assert policy_faults("s-shape", wave, [(0, 0), (0, 10), (3, 10), (3, 0), (0, 0)])


def test_a_walk_may_not_go_past_its_last_pick():
    assert policy_faults("return", wave_of(HALL, [(0, 2.0)]), [(0, 0), (0, 3), (0, 0)])


def test_a_middle_cross_aisle_is_no_short_cut():
    layout = structs.replace(HALL, cross_aisles=(0.0, 5.0, 10.0))
    wave = wave_of(layout, [(0, 2.0), (1, 2.0)])
    assert policy_faults("s-shape", wave, [(0, 0), (0, 5), (3, 5), (3, 0), (0, 0)])


def test_combined_must_take_the_better_way():
    wave = wave_of(HALL, [(0, 2.0), (1, 2.0)])
    assert policy_faults("combined", wave, [(0, 0), (0, 10), (3, 10), (3, 0), (0, 0)])


def test_either_of_two_equal_ways_is_accepted():
    wave = wave_of(HALL, [(0, 5.0), (1, 5.0), (2, 5.0)])
    from_back = [(0, 0), (0, 10), (3, 10), (3, 5), (3, 10), (6, 10), (6, 0), (0, 0)]
    from_front = [(0, 0), (0, 10), (6, 10), (6, 0), (3, 0), (3, 5), (3, 0), (0, 0)]
    assert not policy_faults("largest-gap", wave, from_back)
    assert not policy_faults("largest-gap", wave, from_front)
    assert policy_faults("midpoint", wave, from_back)


def test_a_policy_is_no_claim_on_a_floor_that_it_does_not_fit():
    wave = wave_of(structs.replace(HALL, cross_aisles=(0.0, 5.0, 10.0)), [(0, 2.0)])
    plan = under("midpoint", pickwave.solve(wave, routing="return"))
    assert "more than one block" in check_plan(plan, wave)[0]
