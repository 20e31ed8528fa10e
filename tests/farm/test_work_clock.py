"""A job is charged the time that it worked, and not the time that it was kept from working."""

import time
from types import SimpleNamespace

import psutil
import pytest

from benchmarks.farm_rig import frozen
from pickwave_workers.farm import clock as clock_module
from pickwave_workers.farm.clock import WorkClock
from tests.farm.support import assert_sound_plan
from tests.support import random_wave


@pytest.fixture
def let_pass(monkeypatch):
    """Turns the wall clock and the processor's clock by hand."""
    times = SimpleNamespace(wall=0.0, cpu=0.0)
    readings = SimpleNamespace(monotonic=lambda: times.wall, process_time=lambda: times.cpu)
    monkeypatch.setattr(clock_module, "time", readings)

    def let_pass(wall, cpu):
        times.wall += wall
        times.cpu += cpu

    return let_pass


@pytest.mark.parametrize(
    ("pace", "wall", "cpu", "charged"),
    [
        pytest.param(None, 0.5, 0.1, 0.1, id="starved"),
        pytest.param(None, 12, 0.1, 0.1, id="frozen"),
        pytest.param(None, 0.5, 2, 0.5, id="several threads"),
        pytest.param(1, 0.5, 0.1, 0.5, id="starved before a deadline"),
        pytest.param(1, 12, 0.1, 0.1, id="frozen before a deadline"),
        pytest.param(0.5, 0.5, 0.5, 1, id="hurried"),
    ],
)
def test_the_seconds_charged(let_pass, pace, wall, cpu, charged):
    clock = WorkClock(pace)
    let_pass(wall, cpu)
    assert clock.now() == pytest.approx(charged)


def test_a_new_pace_leaves_the_past_alone(let_pass):
    clock = WorkClock(1)
    let_pass(4, 4)
    clock.set_pace(2)
    let_pass(4, 4)
    assert (clock.now(), clock.worked) == (6, 8)


def test_a_worker_that_mostly_stands_still_gives_a_wave_its_whole_limit(farm):
    wave, family = random_wave(1, orders=250), farm.worker.family()
    before = {process.pid: sum(process.cpu_times()[:2]) for process in family}
    wave_id = farm.client.submit(wave, time_limit=1, jobs=1, router="dp")
    while farm.client.status(wave_id).ended is None:
        with frozen(*family):
            time.sleep(0.06)
        time.sleep(0.03)

    assert_sound_plan(farm.rig, wave_id, wave)
    searchers = {start.pid for start in farm.starts() if start.kind == "search"}
    assert sum(sum(psutil.Process(pid).cpu_times()[:2]) - before[pid] for pid in searchers) > 0.7
