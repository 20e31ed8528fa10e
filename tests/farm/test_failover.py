"""Redis fails over, or comes back with older data."""

import time

import pytest

import pickwave
from benchmarks.farm_rig import free_port, frozen, running_rig, wait_for
from benchmarks.farm_sentinel_rig import NAME, SentinelRig
from pickwave._farm.connection import FarmConnection
from pickwave._farm.deadline_keeper import DeadlineKeeper
from pickwave._farm.stepper import Stepper
from pickwave._farm.vanishing import VanishingWatch
from pickwave_common.errors import FarmError
from pickwave_common.ledger import durability
from pickwave_common.ledger.broker import key
from pickwave_common.ledger.jobs import Jobs
from pickwave_common.messages.codec import decode_job, encode
from pickwave_workers.jobs import run_job
from tests.farm.support import (
    PIO,
    GatedFarm,
    assert_local_plan,
    assert_sound_plan,
    claim,
    run_to_the_end,
    step_due_waves,
    work,
)
from tests.support import random_wave

WAVE = random_wave(2, orders=7)


@pytest.fixture
def sentinel_rig(_ready_to_run):
    with running_rig(SentinelRig) as rig:
        yield rig


@pytest.fixture
def replica(rig):
    """A replica of the rig's Redis, with no sentinel."""
    port, folder = free_port(), rig.folder / "replica"
    folder.mkdir()
    rig.broker.redis.config_set("masterauth", rig.password, "repl-diskless-sync", "no")
    following = ["--replicaof", "127.0.0.1", rig.port, "--masterauth", rig.password]
    server = rig.start_server(port, folder, *following)
    server.port = port
    wait_for(lambda: rig.client(port).info().get("master_link_status") == "up")
    return server


def snapshot(rig):
    client = rig.broker.redis
    return {name: client.dump(name) for name in client.scan_iter()}


def roll_back(rig, earlier):
    rig.broker.redis.flushall()
    for name, value in earlier.items():
        rig.broker.redis.restore(name, 0, value)


def test_every_accepted_wave_ends_once_when_the_primary_is_killed_in_mid_wave(sentinel_rig):
    rig, farm = sentinel_rig, GatedFarm(sentinel_rig)
    farm.reset()
    waves = [random_wave(seed, orders=7) for seed in range(4)]
    ids = [farm.submit_and_hold(waves[0], after=2, **PIO)]
    ids += [rig.farm.submit(wave, **PIO) for wave in waves[1:3]]

    rig.servers[rig.primary_port()].end()
    farm.release()
    ids.append(rig.farm.submit(waves[3], **PIO))

    for wave_id, wave in zip(ids, waves, strict=True):
        assert_local_plan(rig, wave_id, wave, **PIO)
        assert len(wait_for(lambda wave_id=wave_id: farm.endings(wave_id))) == 1
    assert rig.total("done") == len(rig.waves.statuses()) == 4
    assert (farm.scheduler.poll(), farm.worker.poll()) == (None, None)
    assert any("has no replica" in risk for risk in durability.risks(rig.broker))


def test_a_wave_is_not_left_with_a_primary_that_was_replaced_but_lives(sentinel_rig):
    rig = sentinel_rig
    rig.farm.submit(WAVE)
    old, new = rig.primary_port(), rig.replica_port()
    rig.sentinel.execute_command("SENTINEL", "FAILOVER", NAME)
    wait_for(lambda: rig.client(new).info()["role"] == "master")

    wave_id = rig.farm.submit(WAVE)

    assert rig.primary_port() != old
    assert rig.client(new).exists(key("wave", wave_id))


def test_a_name_that_the_sentinels_do_not_know_is_reported(sentinel_rig):
    farm = FarmConnection(sentinel_rig.url.replace(f"/{NAME}/", "/other/"))
    with pytest.raises(FarmError, match="no sentinel watches a primary named 'other'"):
        farm.status("ab")


def test_services_with_a_plain_url_follow_their_server_to_its_new_primary(rig, replica):
    farm = GatedFarm(rig)
    farm.reset()
    wave_id = farm.submit_and_hold(WAVE, after=2, **PIO)

    rig.client(rig.port).execute_command("FAILOVER")
    wait_for(lambda: rig.client(replica.port).info()["role"] == "master")
    farm.release()

    farm.assert_ends_once_with_the_local_plan(wave_id, WAVE, **PIO)
    assert_local_plan(rig, rig.farm.submit(WAVE, **PIO), WAVE, **PIO)
    assert rig.client(rig.port).info()["role"] == "slave"


def test_submit_waits_for_the_replica_and_warns_if_it_is_silent(rig, replica, caplog, monkeypatch):
    monkeypatch.setattr(durability, "_REPLICA_MILLISECONDS", 100)
    with frozen(replica):
        wave_id = rig.farm.submit(WAVE, key="night")
    assert "no replica has confirmed" in caplog.text

    monkeypatch.undo()
    caplog.clear()
    assert pickwave.Farm(rig.url).submit(WAVE, key="night") == wave_id
    assert "no replica has confirmed" not in caplog.text
    assert rig.client(replica.port).exists(key("wave", wave_id))


def test_a_result_for_a_step_that_was_rolled_back_is_not_taken_for_the_new_one(rig):
    wave = random_wave(1, orders=250)
    wave_id, stepper = rig.farm.submit(wave, time_limit=1, router="dp"), Stepper(rig.broker, "one")
    while_queued = snapshot(rig)
    step_due_waves(rig, stepper, slots=1)
    stale = claim(rig, "batching")

    # With more slots the wave is cut into groups, so the same step now has other jobs.
    roll_back(rig, while_queued)
    step_due_waves(rig, stepper, slots=2)

    result = encode(run_job(decode_job(stale.message)))
    assert not Jobs(rig.broker).renew(stale.lease, 60)
    assert not Jobs(rig.broker).complete(stale.lease, result, 0)
    work(rig)
    run_to_the_end(rig, stepper)
    assert_sound_plan(rig, wave_id, wave)


def test_a_scheduler_that_is_ahead_of_redis_goes_back_with_it(rig):
    wave_id, stepper = rig.farm.submit(WAVE, **PIO), Stepper(rig.broker, "one")
    step_due_waves(rig, stepper)
    work(rig)
    after_one_step = snapshot(rig)
    for _ in range(2):
        step_due_waves(rig, stepper)
        work(rig)
    roll_back(rig, after_one_step)
    run_to_the_end(rig, stepper)
    assert_local_plan(rig, wave_id, WAVE, **PIO)


def test_a_wave_that_vanishes_is_logged_and_counted_and_ends_the_wait_for_it(rig, caplog):
    deadline_keeper = DeadlineKeeper(rig.broker, keep_seconds=3600)
    ended = rig.farm.submit(WAVE)
    earlier = snapshot(rig)
    lost = rig.farm.submit(WAVE)
    deadline_keeper.review(slots=0)
    endings = FarmConnection(rig.url).as_they_end([ended, lost], timeout=60)
    rig.farm.cancel(ended)
    assert next(endings).id == ended

    roll_back(rig, earlier)
    rig.farm.cancel(ended)
    deadline_keeper.review(slots=0)

    assert [record.wave for record in caplog.records if "vanished" in record.message] == [lost]
    assert rig.total("vanished") == 1
    assert "vanished from Redis" in next(endings).error


@pytest.mark.parametrize(("seconds_later", "vanished"), [(60, 1), (7200, 0)], ids=["lost", "old"])
def test_a_wave_that_had_ended_is_missed_too_unless_it_expired(rig, seconds_later, vanished):
    watch, now = VanishingWatch(rig.broker, keep_seconds=3600), time.time()
    wave_id = rig.farm.submit(WAVE, method="fifo", router="dp")
    watch.look({wave_id}, now)
    run_to_the_end(rig)
    watch.look(set(), now + 1)
    assert rig.total("vanished") == 0

    rig.broker.redis.flushall()
    for recount in (1, 2):
        watch.look(set(), now + recount * seconds_later)

    assert rig.total("vanished") == vanished
