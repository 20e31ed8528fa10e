import re
from threading import Event

import pytest
from msgspec.structs import replace

import pickwave
from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.options import Options
from pickwave_common.wave import Line, Order, Trolley
from pickwave_workers.jobs import run_job
from tests.checker.by_hand import A1, C2, WAVE
from tests.floor import random_floors
from tests.support import regular_wave

# Two orders lie near the depot and two far off. By due time, each near one rides with a far one.
ORDERS = tuple(
    Order(str(number), (Line("tea", 1, bin),), rank=number // 2, due=f"0{number // 2}:00")
    for number, bin in enumerate((A1, C2, A1, C2))
)
DUE = replace(
    WAVE, orders=ORDERS, stock={}, unplanned=(), trolley=Trolley(baskets=2), unasked_due_column="By"
)


def notes_on(plan):
    return [note for note in plan.notes if note.startswith("Due times")]


def with_due_times(wave, levels):
    orders = (replace(order, rank=number % levels) for number, order in enumerate(wave.orders))
    return replace(wave, orders=tuple(orders), unasked_due_column="By")


@pytest.mark.parametrize("method", ["search", "fifo"])
def test_the_note_has_the_cost_that_can_be_worked_out_by_hand(method):
    # To A1 and back is 14, to C2 46.4, and past both 49.2.
    (note,) = notes_on(pickwave.solve(DUE, method=method, router="dp"))
    assert "from 'By' without being asked" in note
    assert "63% more walking: a quick batching of the orders walks 98 with them and 60 wi" in note


def test_the_estimate_changes_no_plan_and_a_large_wave_is_sampled():
    wave = with_due_times(regular_wave(orders=320, lines=3, baskets=8), levels=20)
    plan = pickwave.solve(wave, method="savings", router="dp")
    asked = pickwave.solve(replace(wave, unasked_due_column=""), method="savings", router="dp")
    assert plan.trolleys == asked.trolleys
    assert notes_on(asked) == []
    free = pickwave.solve(with_due_times(wave, levels=1), method="savings", router="dp")
    (note,) = notes_on(plan)
    assert "a sample of 300 orders" in note
    estimate = int(re.search(r"(\d+)% more", note)[1])
    assert estimate == pytest.approx(100 * (plan.distance / free.distance - 1), abs=4)


@pytest.mark.parametrize("kind", ["closed"])
def test_every_floor_gets_the_estimate(kind):
    wave = with_due_times(random_floors.random_wave(0, kind, orders=9), levels=2)
    (note,) = notes_on(pickwave.solve(wave, method="fifo", router="dp"))
    assert "a quick batching" in note


def test_due_times_that_order_nothing_beyond_the_priorities_get_no_note():
    orders = tuple(replace(order, priority=order.rank) for order in ORDERS)
    assert notes_on(pickwave.solve(replace(DUE, orders=orders), router="dp")) == []


def test_past_the_time_limit_or_a_stop_the_note_claims_no_figure():
    pipeline = Pipeline(DUE, Options(method="fifo", router="dp", time_limit=5), 1)
    while pipeline.plan is None:
        pipeline.advance([run_job(job) for job in pipeline.jobs], elapsed=6.5)
    stop = Event()
    stop.set()
    for plan in (pipeline.plan, pickwave.solve(DUE, stop=stop)):
        (note,) = notes_on(plan)
        assert "no time left" in note
