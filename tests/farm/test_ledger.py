"""The ledger and the stepper on a real Redis, with the test playing scheduler and worker."""

import time

import pytest
from msgspec.structs import replace

import pickwave
from benchmarks.farm_rig import wait_for
from pickwave._cli.services import MAX_KEEP_HOURS
from pickwave._farm import stepper
from pickwave._farm.stepper import Stepper, makespan
from pickwave_common.errors import FarmError, InputError
from pickwave_common.ledger import submission
from pickwave_common.ledger.broker import key
from pickwave_common.ledger.jobs import Jobs, wave_of
from pickwave_common.ledger.roster import Member
from pickwave_common.ledger.steps import Closing, NextStep, Steps
from pickwave_common.messages.codec import decode_job, encode
from pickwave_workers.jobs import run_job
from tests.farm.support import (
    PIO,
    QUICK,
    assert_local_plan,
    claim,
    run_to_the_end,
    step_due_waves,
    wave_field,
    work,
)
from tests.support import random_wave

WAVE = random_wave(2, orders=7)


def test_the_first_result_wins(rig):
    wave_id = rig.farm.submit(WAVE, **QUICK)
    step_due_waves(rig)
    jobs, slow = Jobs(rig.broker), claim(rig, seconds=0)
    assert jobs.reap() == [(slow.lease, "job sent again")]
    second = claim(rig)
    assert second.message == slow.message

    assert jobs.complete(slow.lease, encode(run_job(decode_job(slow.message))), 0)
    assert not jobs.renew(second.lease, 60)
    assert not jobs.complete(second.lease, b"a later result", 0)

    work(rig)
    run_to_the_end(rig)
    assert_local_plan(rig, wave_id, WAVE, **QUICK)


def test_a_scheduler_that_acts_on_a_step_already_closed_changes_nothing(rig):
    wave_id, steps = rig.farm.submit(WAVE, **QUICK), Steps(rig.broker)
    steps.survey(1, 1)
    stale = steps.take(wave_id, "slow")
    step_due_waves(rig)

    assert not steps.open_next(stale, Closing(0, False), NextStep(jobs=[]))
    assert not steps.store_plan(stale, pickwave.solve(WAVE, **QUICK))
    assert not steps.fail(stale, "too late", 4)
    assert not steps.restart(stale)

    work(rig)
    run_to_the_end(rig)
    assert_local_plan(rig, wave_id, WAVE, **QUICK)


@pytest.mark.parametrize("method", ["search", "pio"])
def test_a_new_scheduler_at_every_step_repeats_no_job(rig, method):
    options = {"method": method, "router": "dp"}
    rig.farm.submit(WAVE, **options)
    undisturbed = run_to_the_end(rig, Stepper(rig.broker, "one"))
    wave_id = rig.farm.submit(WAVE, **options)
    assert len(run_to_the_end(rig)) == len(undisturbed)
    assert_local_plan(rig, wave_id, WAVE, **options)


def test_a_wave_with_a_time_limit_is_replayed_exactly(rig, caplog):
    wave_id = rig.farm.submit(WAVE, time_limit=1, router="dp")
    run_to_the_end(rig)
    assert rig.farm.status(wave_id).state == "done"
    assert "starts again" not in caplog.text


def test_time_in_the_queue_is_not_charged_to_the_time_limit(rig):
    wave_id = rig.farm.submit(WAVE, time_limit=60, **PIO)
    step_due_waves(rig)
    before = wave_field(rig, wave_id, "elapsed")
    time.sleep(1)
    while found := claim(rig, "batching"):
        result = run_job(decode_job(found.message))
        result.seconds = 7.0
        Jobs(rig.broker).complete(found.lease, encode(result), 7.0)
    jobs = rig.farm.status(wave_id).jobs
    step_due_waves(rig)
    assert wave_field(rig, wave_id, "elapsed") - before == pytest.approx(7 * jobs, abs=0.9)


def test_makespan_is_the_time_on_so_many_workers():
    assert [makespan([3, 1, 1, 2], width) for width in (1, 2, 4, 9)] == [7, 4, 3, 3]


@pytest.mark.parametrize("damage", ["1:digest", "1:0", "2:0", "release"])
def test_steps_that_cannot_be_replayed_send_the_wave_back_to_its_input(rig, damage):
    wave_id = rig.farm.submit(WAVE, **PIO)
    for _ in range(2):
        step_due_waves(rig)
        work(rig)
    if damage == "release":
        rig.broker.redis.hset(key("wave", wave_id), "release", "0.1")
        assert Steps(rig.broker).restart_other_releases() == [wave_id]
    else:
        rig.broker.redis.hset(key("wave", wave_id, "results"), damage, "of another release")
    run_to_the_end(rig)
    assert rig.broker.redis.hget(key("wave", wave_id), "restarts") == b"1"
    assert_local_plan(rig, wave_id, WAVE, **PIO)


def test_an_error_in_one_pipeline_fails_that_wave_alone(rig, monkeypatch):
    pipeline = stepper.Pipeline

    def flawed(wave, options, width):
        if options.seed == 13:
            raise KeyError("a flaw")
        return pipeline(wave, options, width)

    monkeypatch.setattr(stepper, "Pipeline", flawed)
    unlucky, other = rig.farm.submit(WAVE, seed=13, **QUICK), rig.farm.submit(WAVE, **QUICK)
    run_to_the_end(rig)
    with pytest.raises(FarmError, match="KeyError: 'a flaw'"):
        rig.farm.result(unlucky)
    assert_local_plan(rig, other, WAVE, **QUICK)


def test_a_wave_that_keeps_killing_its_scheduler_fails(rig):
    wave_id, steps = rig.farm.submit(WAVE, **QUICK), Steps(rig.broker)
    steps.survey(1, 1)
    for number in range(5):
        steps.take(wave_id, f"doomed {number}")
    run_to_the_end(rig)
    with pytest.raises(FarmError, match="5 schedulers in turn died"):
        rig.farm.result(wave_id)


def test_an_urgent_wave_passes_those_running_and_those_queued(rig):
    first, queued = (rig.farm.submit(WAVE, **QUICK) for _ in range(2))
    step_due_waves(rig, seats=1)
    urgent = rig.farm.submit(WAVE, priority=1, **QUICK)
    step_due_waves(rig, seats=1)

    order = [wave_of(found.lease) for found in iter(lambda: claim(rig), None)]

    half = len(order) // 2
    assert order == [urgent] * half + [first] * half
    assert rig.farm.status(queued).state == "queued"


def test_a_huge_wave_does_not_starve_a_small_one(rig):
    huge = rig.farm.submit(random_wave(1, orders=600), **QUICK)
    step_due_waves(rig)
    small = rig.farm.submit(WAVE, **QUICK)
    step_due_waves(rig)
    turns = []
    while rig.farm.status(small).jobs_left:
        lease = claim(rig).lease
        turns.append(wave_of(lease))
        Jobs(rig.broker).complete(lease, b"", 1.0 if turns[-1] == huge else 0.01)
    assert turns.count(huge) == 1
    assert rig.farm.status(huge).jobs_left > 100


def test_a_wave_of_one_job_a_step_pays_for_its_time_like_any_other(rig):
    many = rig.farm.submit(random_wave(1, orders=60), **QUICK)
    single = rig.farm.submit(WAVE, **QUICK)
    steps, jobs = Steps(rig.broker), Jobs(rig.broker)
    steps.survey(2, 1)
    Stepper(rig.broker, "test").step(many)
    turns = []
    for _ in range(10):
        if due := steps.take(single, "test"):
            steps.open_next(due, Closing(0, False), NextStep(jobs=[("routing", b"")]))
        lease = claim(rig).lease
        turns.append(wave_of(lease))
        jobs.complete(lease, b"", 30.0)
    assert 4 <= turns.count(many) <= 6


def test_a_full_redis_still_lets_a_wave_be_cancelled(rig):
    wave_id = rig.farm.submit(WAVE)
    rig.broker.redis.config_set("maxmemory", 1)
    assert rig.farm.cancel(wave_id).state == "cancelled"


def test_ended_waves_expire_and_leave_nothing_behind(rig):
    scheduler = Member("scheduler", "test")
    rig.roster.lead(scheduler, 0.5)
    done, cancelled = (rig.farm.submit(WAVE, **QUICK) for _ in range(2))
    step_due_waves(rig)
    rig.farm.cancel(cancelled)
    work(rig)
    run_to_the_end(rig)

    wait_for(lambda: not rig.broker.redis.keys(key("wave", "*")), seconds=10)

    with pytest.raises(InputError, match="expired"):
        rig.farm.result(done)
    census = rig.roster.census()
    assert (census.totals["done"], census.totals["cancelled"]) == (1, 1)
    assert not any([*census.waves.values(), *census.depth.values(), census.leases])


def test_cancelling_a_finished_wave_keeps_its_plan(rig):
    wave_id = rig.farm.submit(WAVE, **QUICK)
    run_to_the_end(rig)
    assert rig.farm.cancel(wave_id).state == "done"
    assert_local_plan(rig, wave_id, WAVE, **QUICK)


def test_a_wave_past_the_size_limit_is_refused(rig):
    with pytest.raises(InputError, match="at most 128 MiB"):
        rig.farm.submit(replace(WAVE, notes=("x" * submission.MAX_BYTES,)))
    assert rig.waves.statuses() == []


def test_a_nearly_full_redis_takes_no_more_waves(rig):
    used = rig.broker.redis.info()["used_memory"]
    rig.broker.redis.config_set("maxmemory", int(used * 1.1))
    with pytest.raises(FarmError, match="80% full"):
        rig.farm.submit(WAVE)


def test_the_longest_keep_time_does_not_overflow(rig):
    seconds = MAX_KEEP_HOURS * 3600
    rig.roster.lead(Member("scheduler", "test"), seconds)
    wave_id = rig.farm.submit(WAVE, **QUICK)
    run_to_the_end(rig)
    assert rig.broker.redis.ttl(key("wave", wave_id, "plan")) == pytest.approx(seconds, abs=3600)


def test_a_job_outlasts_many_lost_workers_but_not_endlessly_many(rig):
    wave_id, jobs = rig.farm.submit(random_wave(1, orders=1), **QUICK), Jobs(rig.broker)
    step_due_waves(rig)
    outcomes = []
    while claim(rig, seconds=0):
        outcomes += [outcome for _, outcome in jobs.reap()]
    assert outcomes == ["job sent again"] * 19 + ["wave failed"]
    assert "the worker died or stopped answering" in rig.farm.status(wave_id).error


def test_a_job_that_is_handed_back_is_never_blamed(rig):
    wave_id, jobs = rig.farm.submit(WAVE, **QUICK), Jobs(rig.broker)
    step_due_waves(rig)
    for _ in range(30):
        assert jobs.retry(claim(rig).lease, "handed back", "a drain") == "job sent again"
    work(rig)
    run_to_the_end(rig)
    assert_local_plan(rig, wave_id, WAVE, **QUICK)
