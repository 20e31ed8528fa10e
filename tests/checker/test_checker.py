import math
import random

import pytest
from msgspec.structs import replace

from pickwave_common.checker import check_plan
from pickwave_common.options import Rules
from pickwave_common.plan import Pick, Plan, Route
from pickwave_common.wave import Line, Order, Stock, Unplanned
from tests.checker.by_hand import (
    A1,
    A2,
    B1,
    DEPOT,
    FIRST,
    PLAN,
    SECOND,
    WAVE,
    plan_of,
    with_pick,
)

TIMING = {"speed": 2, "line_time": 10, "unit_time": 1, "level_times": (0, 100)}
FIRST_SECONDS = 32 / 2 + 4 * 10 + 11 + 2 * 100
SECOND_SECONDS = 48 / 2 + 2 * 10 + 2.5


def first(**changes):
    return plan_of(replace(FIRST, **changes), SECOND)


def first_pick(number, **changes):
    return plan_of(with_pick(FIRST, number, **changes), SECOND)


def ruled(**rules):
    routes = replace(FIRST, tour_time=0), replace(SECOND, tour_time=0)
    return plan_of(*routes, rules=Rules(**rules))


def with_orders(**changes):
    """Each keyword gives a field's value for the three orders."""
    orders = [
        replace(order, **{name: values[number] for name, values in changes.items()})
        for number, order in enumerate(WAVE.orders)
    ]
    return replace(WAVE, orders=tuple(orders))


def faults_of_walk(path, distance, **layout):
    """For one trolley that picks from B1, at (3, 5)."""
    orders = (Order("1", (Line("jam", 1, B1),)),)
    wave = replace(WAVE, layout=replace(WAVE.layout, **layout), orders=orders)
    picks = (Pick("B1", "jam", 1, "1", 1),)
    return check_plan(
        plan_of(Route(id=1, orders=("1",), distance=distance, path=path, picks=picks)), wave
    )


SOUND = {
    "as worked out": PLAN,
    "read back from its file": Plan.from_json(PLAN.to_json()),
    "without the optional figures": first(baskets=0, tour_time=0),
    "link merged with the aisle": first(path=(DEPOT, (0, 10), (3, 10), (3, 0), DEPOT)),
    "points along the way": first(path=(DEPOT, DEPOT, (0, 0), (0, 3), (0, 3), *FIRST.path[2:])),
    "rounded coordinates": first(path=(DEPOT, (1e-7, 10), (3, 9.9999999), (3, 0), DEPOT)),
    "optimal": replace(PLAN, status="optimal", lower_bound=80),
    "bounded": replace(PLAN, lower_bound=70),
    "at the trolley cap": ruled(trolleys=2),
    "at the tour time": ruled(max_tour_time=FIRST_SECONDS, **TIMING),
    "at the spread": ruled(balance="time", max_spread=FIRST_SECONDS - SECOND_SECONDS, **TIMING),
    "picked on the way back": plan_of(
        FIRST,
        replace(SECOND, picks=(Pick("C2", "oil", 0.5, "3", 1), Pick("C1", "jam", 2, "3", 1))),
    ),
}

CORRUPT = {
    "order '3' is on no trolley": plan_of(FIRST),
    "order '3' is on trolleys 2, 3": plan_of(FIRST, SECOND, replace(SECOND, id=3)),
    "order '9' is not among the orders": first(orders=("1", "2", "9")),
    "order '1' (part 2) is not among": first_pick(0, part=2),
    "picks for order '2' but does not list it": first(orders=("1",)),
    "lists order '2' 2 times": first(orders=("1", "2", "2")),
    "carries no order": plan_of(
        FIRST, SECOND, Route(id=3, orders=(), distance=0, path=(DEPOT,), picks=())
    ),
    "numbers must rise": plan_of(FIRST, replace(SECOND, id=1)),
    "is not listed as unplanned": replace(PLAN, unplanned=()),
    "order '3' is listed as unplanned": plan_of(
        FIRST, unplanned=(*WAVE.unplanned, Unplanned("3", "too far"))
    ),
    "gets 6 of 'tea' from bin 'A1', not 7": first_pick(1, quantity=1),
    "gets 8 of 'tea' from bin 'A1', not 7": first_pick(2, bin="A1"),
    "gets 1 of 'jam' from stock, not 3": first(picks=FIRST.picks[:-1]),
    "gets 3.001 of 'jam' from stock, not 3": first_pick(4, quantity=2.001),
    "'jam' from bin 'A1', which serves none": first_pick(3, bin="A1"),
    "'gin' from bin 'B1', which serves none": first_pick(4, sku="gin"),
    "pick 5 names bin 'Z9', which the wave does not use": first_pick(4, bin="Z9"),
    "pick 1 has no finite quantity": first_pick(0, quantity=math.nan),
    "pick 2 has no finite quantity": first_pick(1, quantity=-2),
    "pick 3 has no finite quantity": first_pick(2, quantity=10**400),
    "bin 'B1' is overdrawn: the plan takes 5": first_pick(3, bin="B1"),
    "basket 3 holds both order '1' and order '2'": first_pick(2, basket=3),
    "basket 0 is not among": first_pick(0, basket=0),
    "basket 5 is not among": first_pick(0, basket=5),
    "basket 1 holds 7 units": first_pick(1, basket=1),
    "order '2' is spread over 2 baskets": first_pick(4, basket=4),
    "states 2 baskets": first(baskets=2),
    "states a tour time of 31": first(tour_time=31),
    "does not start and end at the depot": first(path=FIRST.path[:-1]),
    "trolley 1: its path does not start": first(path=FIRST.path[1:]),
    "its path does not start and end": first(path=()),
    "not a finite number": first(path=(DEPOT, (0, math.nan), DEPOT)),
    "from (0, 7) to (3, 7) follows no": first(path=(DEPOT, (0, 7), (3, 7), (3, 0), DEPOT)),
    "from (0, 10) to (3, 5) follows no": first(path=(DEPOT, (0, 10), (3, 5), (3, 0), DEPOT)),
    "from (3, 5) to (0, -4) follows no": first(path=(DEPOT, (0, 10), (3, 10), (3, 5), DEPOT)),
    "from (0, -4) to (0, 21) follows no": first(path=(DEPOT, (0, 21), *FIRST.path[2:])),
    "from (0, 10) to (7, 10) follows no": first(path=(DEPOT, (0, 10), (7, 10), *FIRST.path[3:])),
    "does not pass bin 'B1'": first(path=(DEPOT, (0, 16), (0, 0), DEPOT), distance=40),
    "does not pass bin 'A1' in the order": first(picks=(*FIRST.picks[2:4], *FIRST.picks[:2])),
    "does not pass bin 'A2' in the order": first(path=FIRST.path[::-1]),
    "distance of 31.999, but its path is 32": first(distance=31.999),
    "distance of 32.001, but its path is 32": first(distance=32.001),
    "distance of nan, but its path": first(distance=math.nan),
    "distance of 79.99, but its walks total 80": replace(PLAN, distance=79.99),
    "lower bound of 80.01 is above": replace(PLAN, lower_bound=80.01),
    "lower bound of nan": replace(PLAN, lower_bound=math.nan),
    "is called optimal": replace(PLAN, status="optimal"),
    "has no lower bound equal": replace(PLAN, status="optimal", lower_bound=79.99),
    "turns round inside a subaisle at (6, 16)": ruled(routing="no-reversal"),
    "uses 2 trolleys": ruled(trolleys=1),
    "trolley 1: its tour takes 267 s": ruled(max_tour_time=FIRST_SECONDS - 0.01, **TIMING),
    "spread in baskets is 2": ruled(balance="baskets", max_spread=1),
    "spread in distance is 16": ruled(balance="distance", max_spread=15.9),
    "spread in time is 220.5": ruled(balance="time", max_spread=220, **TIMING),
}


@pytest.mark.parametrize("case", SOUND)
def test_a_sound_plan_has_no_fault(case):
    assert check_plan(SOUND[case], WAVE) == []


@pytest.mark.parametrize("fault", CORRUPT)
def test_a_corrupt_plan_is_caught_and_its_fault_named(fault):
    assert fault in "\n".join(check_plan(CORRUPT[fault], WAVE))


@pytest.mark.parametrize(
    "measure, load", [("baskets", 3), ("weight", 9), ("volume", 9), ("lines", 3)]
)
def test_a_trolley_may_be_full_but_not_overloaded(measure, load):
    def faults(limit):
        return check_plan(PLAN, replace(WAVE, trolley=replace(WAVE.trolley, **{measure: limit})))

    assert faults(load) == []
    assert f"trolley 1: its load in {measure} is {load}," in faults(load - 1)[0]


def test_baskets_given_outright_hold_any_number_of_units():
    assert check_plan(first_pick(1, basket=1), with_orders(baskets=(2, None, None))) == []


def test_lines_that_name_their_bin_draw_on_its_stock_too():
    wave = replace(WAVE, stock={**WAVE.stock, "tea": (Stock(A1, 6), Stock(A2, 1))})
    assert check_plan(PLAN, wave) == [
        "bin 'A1' is overdrawn: the plan takes 7 of 'tea', and it holds 6"
    ]


def test_urgent_orders_may_share_a_trolley_with_others_but_not_follow_them():
    assert check_plan(PLAN, with_orders(rank=(0, 1, 1))) == []
    assert check_plan(PLAN, with_orders(rank=(0, 1, 0))) == [
        "trolley 2: order '3' is more urgent than order '2', which rides on an earlier trolley"
    ]


def test_the_parts_of_a_split_order_ride_apart_and_none_may_be_lost():
    wave = with_orders(id=("1", "2", "2"), part=(0, 1, 2))
    one = with_pick(with_pick(FIRST, 3, part=1), 4, part=1)
    picks = tuple(replace(pick, order="2", part=2) for pick in SECOND.picks)
    assert check_plan(plan_of(one, replace(SECOND, orders=("2",), picks=picks)), wave) == []
    assert check_plan(plan_of(one), wave) == ["order '2' (part 2) is on no trolley"]


def test_no_reversal_allows_turning_round_on_a_cross_aisle():
    path = (DEPOT, (3, 0), (3, 10), (6, 10), (6, 15), (6, 20), (6, 0), (3, 0), DEPOT)
    second = replace(SECOND, path=path, distance=56, tour_time=56)
    assert check_plan(plan_of(FIRST, second, rules=Rules(routing="no-reversal")), WAVE) == []


def test_a_link_counts_at_the_length_the_layout_gives_it():
    path = (DEPOT, (3, 0), (3, 5), (3, 0), DEPOT)
    assert faults_of_walk(path, 20.02, depot_links=(4, 5.01, 7.21)) == []
    assert faults_of_walk(path, 20, depot_links=(4, 5.01, 7.21))


def test_the_depot_is_left_by_its_own_links_only():
    direct = (DEPOT, (3, 0), (3, 5), (3, 0), DEPOT)
    by_a = (DEPOT, (0, 0), (3, 0), (3, 5), (3, 0), (0, 0), DEPOT)
    assert faults_of_walk(by_a, 24, depot_links=(4, None, None)) == []
    assert "follows no aisle" in faults_of_walk(direct, 20, depot_links=(4, None, None))[0]


@pytest.mark.parametrize(
    "depot, links, path, distance",
    [
        ((3, 0), (), [(3, 5)], 10),
        ((1, 0), (), [(3, 0), (3, 5), (3, 0)], 14),
        ((-2, 0), (2, None, None), [(3, 0), (3, 5), (3, 0)], 20),
        ((6, 20), (None, None, 0), [(3, 20), (3, 5), (3, 10), (6, 10)], 36),
        ((3, 22), (), [(3, 5)], 34),
    ],
)
def test_the_depot_may_stand_on_a_head_on_a_cross_aisle_or_at_the_back(
    depot, links, path, distance
):
    path = (depot, *path, depot)
    assert faults_of_walk(path, distance, depot=depot, depot_links=links) == []
    assert faults_of_walk(path, distance - 1, depot=depot, depot_links=links)


def test_an_empty_plan_suits_only_an_empty_wave():
    assert check_plan(plan_of(), replace(WAVE, orders=())) == []
    assert len(check_plan(plan_of(), WAVE)) == 3


def test_wild_edits_give_faults_and_never_a_crash():
    rng = random.Random(1)
    wild = [math.nan, math.inf, -math.inf, 1e308, -1e308, -1.0, 5e-324]
    rules = Rules(routing="no-reversal", max_tour_time=99, balance="time", max_spread=1)
    for _ in range(500):
        route = with_pick(FIRST, rng.randrange(5), quantity=rng.choice(wild), basket=-(10**30))
        path = [(rng.choice([x, x, x, *wild]), rng.choice([y, y, *wild])) for x, y in route.path]
        inner = path[1 : rng.randint(1, 5)]
        route = replace(route, path=(DEPOT, *inner, DEPOT), distance=rng.choice(wild))
        assert check_plan(plan_of(route, route, lower_bound=rng.choice(wild), rules=rules), WAVE)
