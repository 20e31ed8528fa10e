"""Waves that must be planned by a certain time, and waves that are told to finish."""

import json
import time
from datetime import UTC, datetime, timedelta

import pytest
from msgspec.structs import replace

from benchmarks.farm_rig import frozen, metric, wait_for
from pickwave._cli.finish_by import read_deadline
from pickwave._farm.deadline_keeper import DeadlineKeeper
from pickwave_common.errors import InputError
from pickwave_common.ledger.broker import key
from pickwave_common.ledger.jobs import Jobs
from tests.farm.support import (
    QUICK,
    assert_sound_plan,
    claim,
    invoke,
    run_to_the_end,
    step_due_waves,
    wave_field,
    work,
)
from tests.support import random_wave

WAVE = random_wave(2, orders=20)
HOUR = 3600
EVENING = datetime(2026, 1, 4, 22, 0)


def after(seconds):
    return datetime.now(UTC) + timedelta(seconds=seconds)


def review(rig, slots):
    DeadlineKeeper(rig.broker, keep_seconds=HOUR).review(slots)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("06:00", datetime(2026, 1, 5, 6, 0)),
        ("6:00", datetime(2026, 1, 5, 6, 0)),
        ("23:30:15", datetime(2026, 1, 4, 23, 30, 15)),
        ("2026-01-06 05:45", datetime(2026, 1, 6, 5, 45)),
        ("2026-01-06T05:45+01:00", datetime(2026, 1, 6, 4, 45, tzinfo=UTC)),
        ("+90m", EVENING + timedelta(minutes=90)),
        ("+1.5h", EVENING + timedelta(minutes=90)),
    ],
)
def test_a_deadline_is_read_as_people_write_it(text, expected):
    assert read_deadline(text, EVENING).timestamp() == expected.timestamp()


@pytest.mark.parametrize("text", ["6", "25:00", "2026-01-05", "+90", "6:00 pm", "05/01/2026 06:00"])
def test_a_doubtful_deadline_is_refused(rig, text):
    done = invoke(rig, "submit", "orders.csv", f"--finish-by={text}")
    assert done.exit_code == 2
    assert "write a time such as 06:00" in done.stderr


def test_a_deadline_that_has_passed_is_refused(rig):
    with pytest.raises(InputError, match="has passed"):
        rig.farm.submit(WAVE, finish_by=after(-1))
    assert rig.waves.statuses() == []


def test_a_running_job_hears_of_a_new_pace_when_workers_die_or_join(rig):
    finish_by = after(10 * HOUR)
    wave = random_wave(1, orders=4)
    for _ in range(2):
        rig.farm.submit(wave, finish_by=finish_by, jobs=4)
    review(rig, slots=4)
    step_due_waves(rig)
    lease = claim(rig, "batching").lease

    def pace_with(slots):
        review(rig, slots)
        return Jobs(rig.broker).renew(lease, 60).pace

    assert [pace_with(slots) for slots in (4, 2, 8)] == pytest.approx([1, 0.5, 2], rel=0.02)


def test_at_the_last_call_running_and_queued_waves_end_with_a_plan(rig):
    finish_by = after(HOUR)
    ids = [rig.farm.submit(WAVE, finish_by=finish_by, router="dp") for _ in range(4)]
    review(rig, slots=1)
    step_due_waves(rig)
    assert {rig.farm.status(wave_id).state for wave_id in ids} == {"running", "queued"}

    for wave_id in ids:
        rig.broker.redis.hset(key("wave", wave_id), "finish_by", time.time() + 1)
    review(rig, slots=1)

    work(rig)
    run_to_the_end(rig)
    for wave_id in ids:
        assert_sound_plan(rig, wave_id, WAVE)


def test_status_says_when_a_wave_is_expected_and_when_it_is_at_risk(rig):
    wave_id = rig.farm.submit(WAVE, finish_by=after(HOUR))
    review(rig, slots=1)
    status = rig.farm.status(wave_id)
    assert status.finish_by - 600 < status.expected_end < status.finish_by
    assert not status.at_risk
    assert ", expected " in invoke(rig, "status", wave_id).stdout

    review(rig, slots=0)
    assert "(AT RISK)" in invoke(rig, "status", wave_id).stdout
    assert rig.roster.census().at_risk == 1


def test_a_finishing_wave_does_not_wait_for_a_batching_slot(rig):
    wave_id = rig.farm.submit(WAVE, time_limit=HOUR)
    step_due_waves(rig)
    assert rig.farm.finish(wave_id).finishing
    assert claim(rig, "batching") is None
    assert claim(rig, "routing").terms.finishing


@pytest.mark.parametrize("method", ["search", "savings", "mip", "pio", "exact"])
def test_a_wave_that_is_finished_before_it_starts_still_gets_a_plan(rig, method):
    wave_id = rig.farm.submit(WAVE, method=method, time_limit=HOUR)
    rig.farm.finish(wave_id)
    run_to_the_end(rig)
    assert_sound_plan(rig, wave_id, WAVE)
    assert not wave_field(rig, wave_id, "restarts")


def test_finishing_a_wave_that_has_ended_changes_nothing(rig):
    wave_id = rig.farm.submit(WAVE, **QUICK)
    run_to_the_end(rig)
    before = rig.farm.status(wave_id)
    assert rig.farm.finish(wave_id) == before


def test_finish_ends_a_long_search_with_no_worse_than_its_best_so_far(farm):
    wave = random_wave(1, orders=250)
    wave_id = farm.client.submit(wave, time_limit=20, router="dp")
    wait_for(lambda: farm.client.status(wave_id).best_distance)
    farm.hold()
    status = json.loads(invoke(farm.rig, "status", wave_id, "--json").stdout)
    assert status["state"] == "running"

    assert invoke(farm.rig, "finish", wave_id).stdout.startswith(wave_id)

    assert assert_sound_plan(farm.rig, wave_id, wave).distance <= status["best_distance"] + 1e-6


def test_a_deadline_cuts_a_time_limit_short(farm):
    waves = [replace(WAVE, orders=WAVE.orders[:size]) for size in (20, 15)]
    finish_by = after(6)
    ids = [farm.client.submit(wave, time_limit=HOUR, finish_by=finish_by) for wave in waves]
    for wave_id, wave in zip(ids, waves, strict=True):
        assert_sound_plan(farm.rig, wave_id, wave)


def test_a_deadline_without_workers_is_logged_and_shows_in_the_metrics(farm):
    with frozen(*farm.worker.family()):
        wave_id = farm.client.submit(WAVE, finish_by=after(HOUR))
        wait_for(lambda: metric(farm.scheduler.port, "pickwave_waves_at_risk") == 1)
    assert wait_for(lambda: farm.logged(wave_id, "wave may miss its deadline"))
    wait_for(lambda: metric(farm.scheduler.port, "pickwave_waves_at_risk") == 0)
