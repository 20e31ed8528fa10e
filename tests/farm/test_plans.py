"""A healthy farm of real processes."""

import time

import pytest
from msgspec.structs import replace

from benchmarks.farm_rig import wait_for
from pickwave_common.errors import FarmError, InfeasibleError
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.wave import Trolley
from tests.farm.support import (
    LEASE,
    QUICK,
    assert_sound_plan,
    marked_wave,
    run_to_the_end,
    step_due_waves,
    work,
)
from tests.floor import random_floors
from tests.routing.helpers import scattered_wave
from tests.shift import support as shift
from tests.support import random_wave


def submit_endless_mip(farm, **options):
    wave = random_wave(3, orders=40, aisles=8, lines=6, baskets=8)
    wave_id = farm.client.submit(wave, method="mip", router="dp", **options)
    wait_for(lambda: any(start.kind == "mip" for start in farm.starts()))
    return wave_id


@pytest.mark.parametrize(
    ("method", "orders"), [("search", 20), ("mip", 6), ("pio", 7), ("exact", 10)]
)
def test_a_farm_plan_equals_the_local_plan(farm, method, orders):
    wave = random_wave(2, orders=orders)
    wave_id = farm.client.submit(wave, method=method, seed=7)
    farm.assert_ends_once_with_the_local_plan(wave_id, wave, method=method, seed=7)
    assert {method, "route"} <= {start.kind for start in farm.starts()}


def ladder_wave():
    """On a network so large that its jobs refer to it, and do not hold it."""
    points = tuple((3.0 * (number % 2), float(number // 2)) for number in range(200))
    rails = [Link(number, number + 2, 1.0) for number in range(198)]
    rungs = [Link(number, number + 1, 3.0) for number in range(0, 200, 10)]
    names = tuple(f"P{number}" for number in range(200))
    network = Network(names=names, points=points, links=(*rails, *rungs), start=0, finish=0)
    wave = random_wave(2, orders=9)
    bins = tuple(Bin.at_point(bin.name, 7 * place + 1) for place, bin in enumerate(wave.bins))
    return replace(wave, layout=Layout.of_network(network), bins=bins)


def scattered_bins_wave():
    return replace(scattered_wave(1, orders=8, products=5), trolley=Trolley(baskets=3))


def shift_wave():
    return shift.wave_of(*(shift.order(str(n), n, due=12) for n in range(1, 10)), baskets=2)


with_every_feature = pytest.mark.parametrize(
    ("make_wave", "options"),
    [
        pytest.param(shift_wave, {"pickers": 2, "start": shift.START}, id="shift"),
        pytest.param(ladder_wave, {}, id="network"),
        pytest.param(lambda: random_floors.random_wave(1, "mixed"), {}, id="irregular grid"),
        pytest.param(lambda: random_wave(2, 9, blocks=1), {"routing": "largest-gap"}, id="policy"),
        pytest.param(scattered_bins_wave, {}, id="choice of bins"),
    ],
)


@with_every_feature
def test_every_feature_gives_the_local_plan(farm, make_wave, options):
    wave = make_wave()
    farm.assert_ends_once_with_the_local_plan(farm.client.submit(wave, **options), wave, **options)


@with_every_feature
@pytest.mark.parametrize("steps", [0, 1], ids=["queued", "running"])
def test_every_feature_has_a_plan_when_told_to_finish(rig, make_wave, options, steps):
    wave = make_wave()
    wave_id = rig.farm.submit(wave, time_limit=3600, **options)
    for _ in range(steps):
        step_due_waves(rig)
    rig.farm.finish(wave_id)
    work(rig)
    run_to_the_end(rig)
    assert_sound_plan(rig, wave_id, wave)


def test_a_replanned_shift_on_the_farm_equals_the_local_one(farm):
    orders = [shift.order(str(number), number, due=30) for number in range(1, 10)]
    pickers = shift.hours("Ann 06:00 08:00 06:20-06:30", "Bo 06:10 07:00")
    old = shift.plan_of(shift.wave_of(*orders[:-1], baskets=2), pickers=pickers)
    wave = shift.wave_of(*orders[1:], baskets=2)
    options = {"pickers": pickers, "replan": old, "started": [1], "router": "dp"}
    farm.assert_ends_once_with_the_local_plan(farm.client.submit(wave, **options), wave, **options)


def test_a_mip_that_outlasts_its_lease_runs_once_and_holds_up_no_route(farm):
    mip = submit_endless_mip(farm)
    started = time.monotonic()
    assert farm.client.result(farm.client.submit(random_wave(1), **QUICK), timeout=60).trolleys
    time.sleep(max(0, started + 2 * LEASE - time.monotonic()))

    assert farm.client.status(mip).state == "running"
    assert [start.kind for start in farm.starts()].count("mip") == 1
    assert farm.counted("retries") == 0


def test_a_job_that_holds_the_gil_past_its_lease_runs_once(farm):
    wave = marked_wave("HOLDS THE GIL")
    farm.assert_ends_once_with_the_local_plan(farm.client.submit(wave, **QUICK), wave, **QUICK)
    assert (len(farm.starts()), farm.counted("retries")) == (1, 0)


def test_cancel_stops_scip_and_frees_its_process(farm):
    mip = submit_endless_mip(farm)
    waiting = farm.client.submit(random_wave(1), method="mip")
    time.sleep(1)
    busy = farm.starts()

    assert farm.client.cancel(mip).state == "cancelled"
    next_job = wait_for(lambda: farm.starts()[len(busy) :])[0]

    assert next_job.pid == busy[-1].pid
    assert farm.client.result(waiting, timeout=60).trolleys
    with pytest.raises(FarmError, match="was cancelled"):
        farm.client.result(mip)


def test_cancel_frees_the_slot_of_a_job_that_will_not_stop(farm):
    deaf = farm.client.submit(marked_wave("IGNORES STOP"), method="mip")
    (stuck,) = wait_for(farm.starts)
    farm.client.submit(random_wave(1), method="mip")

    farm.client.cancel(deaf)

    assert wait_for(lambda: farm.starts()[1:])[0].pid != stuck.pid


def test_a_wave_with_no_plan_fails_as_it_would_locally(farm):
    # Three orders of two baskets fit the six baskets of two trolleys, but not the trolleys.
    wave = random_wave(1, orders=3)
    wave = replace(wave, orders=tuple(replace(order, baskets=2) for order in wave.orders))
    wave_id = farm.client.submit(wave, trolleys=2)
    with pytest.raises(InfeasibleError):
        farm.client.result(wave_id, timeout=60)


def test_logs_are_json_and_never_show_the_password(farm):
    farm.client.result(farm.client.submit(random_wave(1), **QUICK), timeout=60)
    logs = str(farm.rig.events("scheduler") + farm.rig.events("worker"))
    assert "wave started" in logs
    assert farm.rig.password not in logs
