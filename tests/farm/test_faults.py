"""Something dies in the middle of a job. The wave still ends, once."""

import signal
import time
from collections import Counter
from contextlib import suppress

import psutil
import pytest

from benchmarks.farm_rig import wait_for
from pickwave_common.errors import FarmError
from pickwave_common.ledger.broker import key
from tests.farm.support import LEASE, PIO, marked_wave
from tests.support import random_wave

WAVE = random_wave(2, orders=7)


def resume_and_finish(farm, wave_id):
    started = len(farm.starts())
    farm.release()
    wait_for(lambda: len(farm.starts()) > started)
    farm.assert_ends_once_with_the_local_plan(wave_id, WAVE, **PIO)


def is_dead(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def repeats(farm):
    return sum(count - 1 for count in Counter(start.digest for start in farm.starts()).values())


@pytest.mark.parametrize("victim", ["child", "pool"])
def test_a_process_of_a_worker_is_killed(farm, victim):
    wave_id = farm.submit_and_hold(WAVE, after=2, **PIO)
    child = psutil.Process(farm.starts()[-1].pid)
    (child if victim == "child" else child.parent()).kill()
    wait_for(lambda: is_dead(child))
    resume_and_finish(farm, wave_id)
    assert repeats(farm) == farm.counted("retries") == 1


def test_a_whole_worker_is_killed(farm):
    wave_id = farm.submit_and_hold(WAVE, after=2, **PIO)
    family = farm.worker.children(recursive=True)
    farm.worker.end()
    wait_for(lambda: all(map(is_dead, family)))
    farm.worker = farm.new_worker()
    resume_and_finish(farm, wave_id)
    assert repeats(farm) == farm.counted("retries") == 1


def test_a_killed_scheduler_resumes_without_repeating_finished_stages(farm):
    wave_id = farm.submit_and_hold(WAVE, after=3, **PIO)
    assert [start.kind for start in farm.starts()].count("pio") >= 2
    farm.scheduler.end()
    farm.scheduler = farm.new_scheduler()
    resume_and_finish(farm, wave_id)
    assert repeats(farm) == 0
    assert "wave resumed" in farm.scheduler.log.read_text()


def test_a_second_scheduler_takes_over_and_the_first_does_no_harm_when_it_wakes(farm):
    first, second = farm.scheduler, farm.new_scheduler()
    wave_id = farm.submit_and_hold(WAVE, after=2, **PIO)
    first.suspend()
    try:
        second.wait_until_logged("leading")
    finally:
        first.resume()
    resume_and_finish(farm, wave_id)
    assert repeats(farm) == 0
    first.terminate()
    assert first.wait(30) == 0
    farm.scheduler = second


def test_redis_is_killed_and_comes_back_after_the_lease_has_run_out(farm):
    wave_id = farm.submit_and_hold(WAVE, after=2, **PIO)
    farm.rig.redis.end()
    time.sleep(LEASE + 0.5)
    farm.rig.start_redis()
    time.sleep(1)
    resume_and_finish(farm, wave_id)
    assert repeats(farm) == 0


def test_a_result_finished_while_redis_is_away_is_kept(farm):
    wave_id = farm.submit_and_hold(WAVE, after=2, **PIO)
    farm.rig.redis.end()
    farm.release()
    time.sleep(1)
    farm.rig.start_redis()
    farm.assert_ends_once_with_the_local_plan(wave_id, WAVE, **PIO)
    assert repeats(farm) == 0


@pytest.mark.parametrize("copies", [0, 20], ids=["lost", "duplicated"])
def test_a_celery_message_is_lost_or_duplicated(farm, copies):
    redis, queue = farm.rig.broker.redis, key("celery", "batching")
    blocker = farm.submit_and_hold(random_wave(1), method="mip")
    wave_id = farm.client.submit(WAVE, **PIO)
    message = wait_for(lambda: redis.rpop(queue))
    for _ in range(copies):
        redis.lpush(queue, message)
    farm.client.cancel(blocker)
    resume_and_finish(farm, wave_id)
    assert repeats(farm) == 0


def test_a_job_run_twice_by_a_worker_taken_for_dead_counts_once(farm):
    wave = random_wave(1, orders=1)
    quick = {"method": "fifo", "router": "dp"}
    wave_id = farm.submit_and_hold(wave, **quick)
    sleeper = psutil.Process(farm.starts()[0].pid)
    sleeper.suspend()
    try:
        wait_for(lambda: len(farm.starts()) == 2)
    finally:
        sleeper.resume()
    farm.release()
    farm.assert_ends_once_with_the_local_plan(wave_id, wave, **quick)
    assert (repeats(farm), farm.counted("jobs")) == (1, 1)


@pytest.mark.parametrize(
    ("mark", "reason"),
    [
        ("POISON", "its process on the worker died"),
        ("BROKEN", "ZeroDivisionError: no aisle to divide by"),
    ],
)
def test_a_poison_job_fails_its_own_wave_and_no_other(farm, mark, reason):
    poisoned = farm.client.submit(marked_wave(mark), method="fifo")
    healthy = farm.client.submit(WAVE, **PIO)
    with pytest.raises(FarmError, match=f"failed 4 times.*{reason}"):
        farm.client.result(poisoned, timeout=120)
    farm.assert_ends_once_with_the_local_plan(healthy, WAVE, **PIO)
    assert (repeats(farm), farm.counted("failed")) == (3, 1)


def test_sigterm_ends_a_worker_even_if_redis_stays_away(farm):
    wave_id = farm.submit_and_hold(WAVE, after=1, **PIO)
    farm.rig.redis.end()
    farm.worker.terminate()
    farm.release()
    try:
        assert farm.worker.wait(30) == 0
    finally:
        farm.rig.start_redis()
    farm.worker = farm.new_worker()
    farm.assert_ends_once_with_the_local_plan(wave_id, WAVE, **PIO)


def test_sigterm_lets_a_worker_finish_its_job_and_take_no_other(farm):
    wave_id = farm.submit_and_hold(WAVE, after=1, **PIO)
    farm.worker.send_signal(signal.SIGTERM)
    time.sleep(LEASE + 0.5)
    farm.release()
    assert farm.worker.wait(60) == 0
    assert len(farm.starts()) == farm.counted("jobs") == 2

    farm.worker = farm.new_worker()
    farm.assert_ends_once_with_the_local_plan(wave_id, WAVE, **PIO)
    assert repeats(farm) == 0


def test_a_reboot_that_signals_every_process_is_no_fault_of_the_job(farm):
    wave_id = farm.submit_and_hold(WAVE, after=1, **PIO)
    for process in farm.worker.family():
        with suppress(psutil.NoSuchProcess):
            process.terminate()
    assert farm.worker.wait(120) == 0

    wait_for(lambda: farm.counted("retries"))
    endings = farm.rig.broker.redis.hkeys(key("wave", wave_id, "attempts"))
    assert not [ending for ending in endings if ending.endswith(b":fault")]
    farm.worker = farm.new_worker()
    resume_and_finish(farm, wave_id)
