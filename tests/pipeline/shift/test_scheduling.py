"""Timing given tours."""

import json
import math
import random
from datetime import datetime
from itertools import combinations_with_replacement, pairwise, permutations
from zoneinfo import ZoneInfo

import pytest
from msgspec.structs import replace

from pickwave import InfeasibleError, InputError, Plan, check
from pickwave_common.floor.grid import Aisle, Bin
from pickwave_common.wave import Line, Order, Stock
from tests.floor import random_floors
from tests.shift.support import at, hours, order, plan_of, timetable, wave_of


def test_tours_wait_for_their_release_and_for_the_end_of_a_break():
    wave = wave_of(order("a", 10, due=15), order("b", 10, release=15), order("c", 3))
    plan = plan_of(wave, pickers=hours("Ann 06:00 07:00 06:20-06:30"), setup_time=60)
    assert timetable(plan) == [("a", 1, 0, 11), ("c", 1, 11, 15), ("b", 1, 30, 41)]
    assert (plan.work_time, plan.late) == (26 * 60, ())


def test_the_two_kinds_of_lateness_sacrifice_different_orders():
    wave = wave_of(order("a", 10, due=9), order("b", 10, due=19), order("c", 10, due=29))
    by_count = plan_of(wave, pickers=1)
    assert [(late.order, late.seconds) for late in by_count.late] == [("a", 21 * 60)]
    assert [late.seconds for late in plan_of(wave, pickers=1, lateness="total").late] == [60] * 3


def test_one_urgent_order_is_saved_before_two_others():
    others = [order(id, 5, due=10, priority=1) for id in "bc"]
    plan = plan_of(wave_of(*others, order("a", 10, due=10)), pickers=1)
    assert {late.order for late in plan.late} == {"b", "c"}


def test_with_no_deadlines_urgent_orders_go_first():
    plan = plan_of(wave_of(order("a", 5, priority=1), order("b", 9)), pickers=1)
    assert [route.orders for route in plan.trolleys] == [("b",), ("a",)]


def best_by_enumeration(jobs, windows, lateness):
    """Jobs are (minutes, release, due, priority). Returns the lateness and the least slack."""
    best = (math.inf,)
    for queue in permutations(jobs):
        for cuts in combinations_with_replacement(range(len(jobs) + 1), len(windows) - 1):
            ends = []
            for own, (first, last) in zip(windows, pairwise([0, *cuts, len(jobs)]), strict=True):
                now = 0
                for job in queue[first:last]:
                    possible = [(max(now, job[1], begin) + job[0], end) for begin, end in own]
                    now = next((done for done, end in possible if done <= end), math.inf)
                    ends.append((now, job))
            if all(end < math.inf for end, _ in ends):
                best = min(best, judged(ends, lateness))
    return best


def judged(ends, lateness):
    late = [(end - job[2], job[3]) for end, job in ends if end > job[2]]
    count, total = (
        [sum(f(by) for by, p in late if p == level) for level in (0, 1)] for f in (bool, abs)
    )
    first, second = (count, total) if lateness == "count" else (total, count)
    slack = min((job[2] - end for end, job in ends if end <= job[2]), default=math.inf)
    return *first, sum(second), -slack


@pytest.mark.parametrize("lateness", ["count", "total"])
@pytest.mark.parametrize("seed", range(12))
def test_the_timetable_of_five_tours_is_the_best_there_is(seed, lateness):
    rng = random.Random(seed)
    jobs = {
        id: (rng.randint(3, 14), rng.choice([0, 0, 12]), rng.randint(5, 45), rng.randint(0, 1))
        for id in "abcde"
    }
    orders = [order(id, m, release=r, due=d, priority=p) for id, (m, r, d, p) in jobs.items()]
    pickers = hours("Ann 06:00 08:00 06:15-06:22", "Bo 06:05 06:30")
    plan = plan_of(wave_of(*orders), pickers=pickers, lateness=lateness)
    ends = [(route.end / 60, jobs[route.orders[0]]) for route in plan.trolleys]
    windows = [[(0, 15), (22, 120)], [(5, 30)]]
    assert judged(ends, lateness) == best_by_enumeration(list(jobs.values()), windows, lateness)


def test_the_estimate_of_pickers_is_enough_and_one_fewer_is_not():
    wave = wave_of(*(order(str(n), 10, due=20) for n in range(13)))
    assert plan_of(wave, pickers=2).pickers_needed == 7
    assert not plan_of(wave, pickers=7).late
    assert "About 7 pickers would meet every deadline." in plan_of(wave, pickers=6).notes


def test_further_pickers_help_the_early_shift_though_the_late_one_is_longer():
    wave = wave_of(order("a", 10, due=10), order("b", 10, due=10))
    plan = plan_of(wave, pickers=hours("Ann 06:00 07:00", "Bo 14:00 22:00"))
    assert plan.pickers_needed == 3


def test_the_estimate_sets_hopeless_orders_aside_and_divides_a_trolley():
    wave = wave_of(order("a", 30, due=20), order("b", 5, due=10), baskets=2)
    assert "About 2 pickers would meet all deadlines but 1" in plan_of(wave, pickers=1).notes[-1]
    alone = plan_of(wave_of(order("a", 30, due=20)), pickers=1)
    assert alone.pickers_needed is None
    assert "More pickers would not help" in alone.notes[-1]


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ([order(id, 20) for id in "abcde"], "3 of 5 tours are left over.*about 3 pickers"),
        ([order("a", 40)], "order 'a' takes 2,400 s, and no picker works so long"),
        ([order("a", 10, release=55)], "after its release at 06:55"),
    ],
)
def test_work_that_does_not_fit_the_hours_is_refused(orders, cause):
    with pytest.raises(InfeasibleError, match=cause):
        plan_of(wave_of(*orders), pickers=hours("Ann 06:00 07:00 06:25-06:30"))


def test_the_set_up_time_counts_towards_the_maximum_tour_time():
    wave = wave_of(order("a", 10))
    assert plan_of(wave, pickers=1, setup_time=60, max_tour_time=660).work_time == 660
    with pytest.raises(InfeasibleError):
        plan_of(wave, pickers=1, setup_time=61, max_tour_time=660)


def test_a_bin_that_is_nearer_but_slower_is_given_up_for_a_deadline():
    """Batching draws x from the low bin in a busy aisle; routing finds a high one on the way."""

    def bin_of_x(due):
        busy = [Order(id, (Line("z", 1, 0),)) for id in "cd"]
        stock = {"x": (Stock(0), Stock(1))}
        wave = wave_of(Order("a", (Line("x", 1),)), order("b", 20, due=due), *busy, baskets=2)
        layout = replace(wave.layout, aisles=(Aisle("A", 0.0), Aisle("B", 20.0)))
        bins = (Bin("low", 1, 1.0), Bin("high", 0, 300.0, level=2), *wave.bins[2:])
        wave = replace(wave, layout=layout, bins=bins, stock=stock)
        plan = plan_of(wave, pickers=2, router="scip", level_times=(0, 900))
        assert not plan.late
        return next(row["bin"] for row in plan.rows() if row["sku"] == "x")

    assert (bin_of_x(due=60), bin_of_x(due=30)) == ("high", "low")


@pytest.mark.parametrize("kind", random_floors.KINDS)
def test_every_floor_can_be_scheduled(kind):
    wave = random_floors.random_wave(1, kind)
    wave = replace(wave, orders=tuple(replace(one, due=at(1)) for one in wave.orders))
    plan = plan_of(wave, pickers=1, setup_time=40)
    assert plan.late
    assert check(plan, wave) == []


def test_what_was_assumed_about_times_is_said():
    wave = wave_of(order("a", 5, due="2026-01-05"))
    start = datetime(2026, 1, 5, 23, 58, tzinfo=ZoneInfo("Europe/Berlin"))
    plan = plan_of(wave, pickers=1, start=start)
    assert plan.late[0].seconds == 180
    assert "end of that day" in plan.notes[0]
    assert "that of the start, Europe/Berlin" in plan.notes[1]


def test_a_time_alone_after_midnight_is_said_to_be_the_next_days():
    plan = plan_of(wave_of(order("a", 40, due="00:30:00")), pickers=1, start="23:55")
    assert plan.late[0].seconds == 300
    assert "up to 00:30, are taken as the next day's" in plan.notes[0]


def test_a_question_about_times_stops_a_schedule_only():
    wave = wave_of(order("a", 5), time_question="day or month?")
    assert plan_of(wave).trolleys
    with pytest.raises(InputError, match="day or month"):
        plan_of(wave, pickers=1)


def test_only_a_plan_with_a_schedule_has_the_new_format_and_fields():
    wave = wave_of(order("a", 5, due=1))
    plain, scheduled = plan_of(wave), plan_of(wave, pickers=hours("Ann 06:00 07:00"))
    assert json.loads(plain.to_json())["format"] == 1
    assert "picker" not in plain.to_json()
    assert json.loads(scheduled.to_json())["format"] == 2
    assert Plan.from_json(scheduled.to_json()) == scheduled


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"pickers": 0}, "pickers must be a whole number"),
        ({"pickers": True}, "bad option"),
        ({"pickers": 1, "setup_time": -1}, "setup_time must be"),
        ({"pickers": 1, "lateness": "worst"}, "lateness must be one of count, total"),
        ({"setup_time": 5}, "setup_time needs pickers"),
        ({"started": [1]}, "started needs replan"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        plan_of(wave_of(order("a", 5)), **options)


def test_one_long_tour_is_let_be_late_so_that_many_are_not():
    orders = [order(str(n), 2, due=40 + n) for n in range(1, 31)]
    plan = plan_of(wave_of(order("long", 40, due=40), *orders), pickers=1)
    assert [late.order for late in plan.late] == ["long"]
