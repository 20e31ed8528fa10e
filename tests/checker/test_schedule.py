"""Doctored schedules and replans."""

import pytest
from msgspec.structs import replace

from pickwave import check
from pickwave_common.plan import Change, Late
from pickwave_common.wave import Line, Order, Stock
from tests.shift.support import hours, order, plan_of, timetable, wave_of

WAVE = wave_of(order("a", 10, due=10), order("b", 10, due=15), order("c", 10, release=45))


@pytest.fixture(scope="module")
def plan():
    plan = plan_of(WAVE, pickers=hours("Ann 06:00 07:00 06:25-06:30"))
    assert timetable(plan) == [("a", 1, 0, 10), ("b", 1, 10, 20), ("c", 1, 45, 55)]
    assert check(plan, WAVE) == []
    return plan


def with_trolley(plan, id, **changes):
    routes = (replace(route, **changes) if route.id == id else route for route in plan.trolleys)
    return replace(plan, trolleys=tuple(routes))


@pytest.mark.parametrize(
    ("id", "changes", "fault"),
    [
        (2, {"start": 300, "end": 900}, "trolleys 1 and 2 overlap"),
        (2, {"start": 1200, "end": 1800}, "runs into a break"),
        (3, {"start": 3300, "end": 3900}, "outside the hours"),
        (1, {"start": -60, "end": 540}, "outside the hours"),
        (3, {"start": 2400, "end": 3000}, "before order 'c' is released"),
        (2, {"end": 900}, "given 300 s from start to end, but takes 600 s"),
        (2, {"start": float("nan")}, "from start to end"),
        (1, {"picker": 2}, "not among the pickers"),
        (1, {"picker": None}, "lacks a picker"),
    ],
)
def test_a_doctored_tour_is_rejected(plan, id, changes, fault):
    assert fault in " ".join(check(with_trolley(plan, id, **changes), WAVE))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"late": ()}, "order 'b' is 300 s late, but is not listed"),
        ({"late": (Late("b", 1),)}, "is 300 s late, not 1 s"),
        ({"late": (Late("b", 300), Late("a", 1))}, "order 'a' is listed as late, but is not"),
        ({"work_time": 1700}, "its tours take 1800"),
        ({"format": 1}, "must be of format 2"),
    ],
)
def test_doctored_totals_are_rejected(plan, changes, fault):
    assert fault in " ".join(check(replace(plan, **changes), WAVE))


def test_doctored_rules_are_rejected(plan):
    assert "takes 660" in check(replace(plan, rules=replace(plan.rules, setup_time=60)), WAVE)[0]
    unscheduled = replace(plan.rules, pickers=None, start=None)
    assert "no pickers" in check(replace(plan, rules=unscheduled), WAVE)[0]


def test_a_doctored_replan_is_rejected():
    first, second = (Order(id, (Line("x", 2),)) for id in "ab")
    stock = {"x": (Stock(0, 2), Stock(30, 2))}
    old, wave = plan_of(wave_of(first, stock=stock)), wave_of(second, stock=stock)
    new = plan_of(wave, replan=old, started=[1])

    def faults(plan=new, **changes):
        return " ".join(check(replace(plan, replan=replace(plan.replan, **changes)), wave))

    assert faults() == ""
    assert "order 'a' has changed or gone, unreported" in faults(changed=())
    assert "not on a started trolley" in faults(changed=(*new.replan.changed, Change(2, "b", "")))
    assert "withdrawn, but is in the plan" in faults(withdrawn=(2,))
    from_the_same_bin = replace(plan_of(wave).trolleys[0], id=2)
    assert "overdrawn" in faults(replace(new, trolleys=(new.trolleys[0], from_the_same_bin)))
