"""Planning again in mid-shift."""

import pytest
from msgspec.structs import replace

from pickwave import InfeasibleError, InputError
from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.options import Options
from pickwave_common.wave import Line, Order, Stock
from tests.shift.support import hours, order, plan_of, timetable, wave_of

A, B, C, D = (order(id, 10, due=due) for id, due in zip("abcd", (10, 20, 30, 40), strict=True))


def test_started_trolleys_stay_while_orders_join_and_leave():
    old = plan_of(wave_of(A, B, C, D), pickers=1)
    new = plan_of(wave_of(A, B, D, order("e", 5)), pickers=1, replan=old, started=[1])
    assert new.trolleys[:2] == old.trolleys[:2]
    assert [route.id for route in new.trolleys] == [1, 2, 4, 5]
    assert timetable(new)[2:] == [("d", 1, 20, 30), ("e", 1, 30, 35)]
    assert (new.replan.reprint, new.replan.withdrawn, new.replan.changed) == ((4, 5), (3,), ())
    assert (new.distance, new.work_time) == (35 * 60, 35 * 60)


@pytest.mark.parametrize("options", [{}, {"pickers": 2}])
def test_with_nothing_changed_nothing_is_printed_again(options):
    wave = wave_of(A, B, C, D)
    old = plan_of(wave, **options)
    new = plan_of(wave, replan=old, started=[1], **options)
    assert new.trolleys == old.trolleys
    assert new.replan.reprint == new.replan.withdrawn == ()


@pytest.mark.parametrize(
    ("now", "cause"),
    [
        ([], "no longer among the orders"),
        ([replace(A, lines=(Line("S10", 3, 9),))], "3 of 'S10' ordered, 1 on the list"),
        ([replace(A, lines=(*A.lines, Line("x", 1, 0)))], "1 of 'x' ordered, 0 on the list"),
        ([replace(A, lines=(Line("S10", 1, 0),))], "now to come from bin 'B1'"),
        ([replace(A, part=1), replace(A, part=2)], "2 of 'S10' ordered, 1 on the list"),
    ],
)
def test_a_started_order_that_changed_is_reported_and_not_picked_again(now, cause):
    old = plan_of(wave_of(A, B))
    new = plan_of(wave_of(*now, B), replan=old, started=[1])
    assert new.trolleys == old.trolleys
    ((trolley, id, reported),) = [(c.trolley, c.order, c.cause) for c in new.replan.changed]
    assert (trolley, id) == (1, "a")
    assert cause in reported


@pytest.mark.parametrize("router", ["dp", "scip"])
def test_the_stock_that_started_trolleys_draw_on_is_spent(router):
    first, second = (Order(id, (Line("x", 2),)) for id in "ab")
    stock = {"x": (Stock(0, 2), Stock(30, 2))}
    old = plan_of(wave_of(first, stock=stock), router=router)
    new = plan_of(wave_of(second, stock=stock), replan=old, started=[1], router=router)
    assert [route.picks[0].bin for route in new.trolleys] == ["B1", "B31"]


def test_a_shortage_that_the_started_trolleys_cause_says_so():
    first, second = (Order(id, (Line("x", 2),)) for id in "ab")
    stock = {"x": (Stock(0, 3),)}
    old = plan_of(wave_of(first, stock=stock))
    with pytest.raises(InfeasibleError, match=r"short by 1 .* once the started trolleys"):
        plan_of(wave_of(second, stock=stock), replan=old, started=[1])


def test_a_later_start_moves_the_clock_and_pickers_are_known_by_name():
    old = plan_of(wave_of(A, B), pickers=hours("Ann 06:00 07:00"))
    pickers = hours("Bo 06:30 07:00", "Ann 06:00 07:00")
    new = plan_of(wave_of(A, B), pickers=pickers, start="2026-01-05 06:04", replan=old, started=[1])
    assert timetable(new) == [("a", 2, -4, 6), ("b", 2, 6, 16)]
    assert new.replan.reprint == ()


def test_on_the_old_clock_nothing_is_planned_before_the_last_start():
    old = plan_of(wave_of(A, B), pickers=1)
    new = plan_of(wave_of(A, B, C), pickers=2, start=None, replan=old, started=[1, 2])
    assert timetable(new)[2] == ("c", 2, 10, 20)


def test_a_started_order_whose_deadline_has_moved_is_named_as_late():
    old = plan_of(wave_of(A), pickers=1)
    new = plan_of(wave_of(order("a", 10, due=8)), pickers=1, replan=old, started=[1])
    assert [(late.order, late.seconds) for late in new.late] == [("a", 120)]


def test_a_second_replan_keeps_what_had_started_and_reuses_no_id():
    first = plan_of(wave_of(A, B, C))
    second = plan_of(wave_of(A, B), replan=first, started=[1])
    third = plan_of(wave_of(B, D), replan=second, started=[2])
    assert third.replan.started == (1, 2)
    assert [route.id for route in third.trolleys] == [1, 2, 4]


def test_without_pickers_a_new_urgent_order_still_goes_first():
    waiting = [order(id, 5, rank=1) for id in "ab"]
    old = plan_of(wave_of(*waiting))
    new = plan_of(wave_of(*waiting, order("c", 5)), replan=old, started=[1])
    assert [route.orders for route in new.trolleys] == [("a",), ("c",), ("b",)]


def test_the_search_is_handed_the_old_batches():
    old = plan_of(wave_of(A, B, C, D, order("e", 1), order("f", 1), baskets=2))
    wave = wave_of(order("g", 3), A, B, D, order("e", 1), order("f", 1), baskets=2)
    (job, *_) = Pipeline(wave, Options(replan=old.to_json(), started=(1,)), width=1).jobs
    assert job.problem.start_batches() == [[1], [2, 3]]


def test_started_trolleys_count_towards_the_limit_and_must_exist():
    old = plan_of(wave_of(A, B))
    assert plan_of(wave_of(A, B), replan=old, started=[1], trolleys=2).rules.trolleys == 2
    with pytest.raises(InfeasibleError):
        plan_of(wave_of(B, C), replan=old, started=[1], trolleys=2)
    with pytest.raises(InputError, match="no trolley 7"):
        plan_of(wave_of(A, B), replan=old, started=[7])
