from threading import Event

import numpy as np
import pytest
from msgspec import structs

import pickwave
from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.messages import codec
from pickwave_common.options import Options
from pickwave_common.wave import Line, Order
from pickwave_workers.jobs import run_job
from tests.support import random_wave


def test_every_public_name_loads():
    assert [getattr(pickwave, name).__name__ for name in pickwave.__all__] == pickwave.__all__


def test_a_plan_survives_its_file():
    wave = random_wave(0)
    plan = pickwave.solve(wave, method="fifo")
    assert pickwave.Plan.from_json(plan.to_json()) == plan
    assert pickwave.check(plan, wave) == []
    assert pickwave.check(plan, random_wave(1))


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"metod": "mip"}, "metod"),
        ({"method": "x"}, "method"),
        ({"seed": "1"}, "seed"),
        ({"time_limit": 1e305}, "time_limit"),
        ({"speed": 1e-320}, "speed"),
        ({"constraint_39": False}, "mip or pio"),
        ({"stop": True}, "stop"),
    ],
)
def test_a_bad_option_is_named(options, named):
    with pytest.raises(pickwave.InputError, match=named):
        pickwave.solve(random_wave(0), **options)


def test_numpy_numbers_are_options_like_any_other():
    plan = pickwave.solve(random_wave(0), seed=np.int64(1), speed=np.float32(2))
    assert plan.rules.speed == 2


@pytest.mark.parametrize("orders", [1, 20, 300])
@pytest.mark.parametrize("method", ["search", "savings", "mip", "pio", "exact"])
def test_a_run_stopped_at_once_still_gives_a_plan(method, orders):
    stop, wave = Event(), random_wave(0, orders=orders, baskets=30)
    stop.set()
    plan = pickwave.solve(wave, method=method, stop=stop)
    assert sum(len(route.orders) for route in plan.trolleys) == orders


def test_two_lines_of_one_product_in_one_bin_are_one_reach():
    order = Order("1", (Line("x", 1, 0), Line("x", 2, 0)))
    wave = structs.replace(random_wave(0), orders=(order,))
    (route,) = pickwave.solve(wave, line_time=5, unit_time=1).trolleys
    assert route.tour_time == pytest.approx(route.distance + 5 + 3)


@pytest.mark.parametrize("method", ["search", "savings", "mip", "pio", "exact"])
def test_replaying_stored_results_gives_the_same_plan(method):
    wave, options = random_wave(5, orders=8), Options(method=method)
    first, stored = Pipeline(wave, options, 2), []
    while first.plan is None:
        jobs = [codec.decode_job(codec.encode(job)) for job in first.jobs]
        stored.append([codec.encode(run_job(job)) for job in jobs])
        first.advance([codec.decode_result(data) for data in stored[-1]], len(stored))
    again = Pipeline(wave, options, 2)
    for step, results in enumerate(stored, 1):
        again.advance([codec.decode_result(data) for data in results], step)
    assert again.plan == first.plan
