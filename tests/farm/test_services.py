"""How schedulers and workers start, and what they say of themselves."""

import shutil

import pytest

from benchmarks.farm_rig import free_port, frozen, get, metric, wait_for
from pickwave_common.errors import FarmError
from pickwave_common.ledger.durability import risks
from pickwave_common.ledger.roster import Member
from tests.farm.support import QUICK, invoke, marked_wave
from tests.support import random_wave

WAVE = random_wave(1)


def wait_for_health(service, status, text):
    def has_it():
        page = get(service.port, "/health")
        return page and page[0] == status and text in page[1]

    wait_for(has_it)


def test_a_worker_whose_processes_stand_still_is_unhealthy(farm):
    wait_for_health(farm.worker, 200, "ok")
    with frozen(*farm.worker.children(recursive=True)):
        wait_for_health(farm.worker, 503, "not taking jobs")
    wait_for_health(farm.worker, 200, "ok")


def test_a_worker_whose_jobs_all_raise_is_unhealthy_until_one_succeeds(farm):
    for _ in range(3):
        farm.client.submit(marked_wave("BROKEN"), **QUICK)
    wait_for(lambda: farm.counted("failed") == 3)
    wait_for_health(farm.worker, 503, "all raised errors")
    farm.client.result(farm.client.submit(WAVE, **QUICK), timeout=120)
    wait_for_health(farm.worker, 200, "ok")


def test_a_worker_of_another_release_than_the_scheduler_is_unhealthy(rig):
    port = free_port()
    worker = rig.worker(f"--metrics-port={port}")
    worker.port = port
    wait_for_health(worker, 200, "ok")

    def is_unhealthy():
        rig.roster.announce(Member("scheduler", "old", release="0.9"))
        return "takes no jobs from release 0.9" in get(port, "/health")[1]

    wait_for(is_unhealthy)


def test_a_workers_metrics_outlive_its_temporary_folder(rig):
    temporary, port = rig.folder / "temporary", free_port()
    temporary.mkdir()
    rig.env |= {"TMPDIR": str(temporary), "PROMETHEUS_MULTIPROC_DIR": str(temporary)}
    rig.scheduler()
    rig.worker(f"--metrics-port={port}")
    for _ in range(2):
        rig.farm.result(rig.farm.submit(WAVE, **QUICK), timeout=120)
        shutil.rmtree(temporary, ignore_errors=True)
        wait_for(lambda: metric(port, "pickwave_jobs_total") == rig.total("jobs"))


def test_services_wait_for_a_redis_that_is_still_loading(rig):
    client = rig.client(rig.port)
    client.mset({f"filler {number}": "x" * 20 for number in range(20_000)})
    client.save()
    rig.redis.end()
    slowly = ["--key-load-delay", 10_000, "--loading-process-events-interval-bytes", 1024]
    rig.start_server(rig.port, rig.folder, "--appendonly", "no", *slowly)
    wait_for(lambda: client.info()["loading"])

    services = [rig.scheduler(), rig.worker()]
    for service in services:
        service.wait_until_logged(f"the broker at 127.0.0.1:{rig.port} is still loading its data")
    client.config_set("key-load-delay", 0)

    assert rig.farm.result(rig.farm.submit(WAVE, **QUICK), timeout=120).trolleys


@pytest.mark.parametrize(
    ("denied", "unchecked"),
    [
        (["-config"], "appendfsync always"),
        (["-config", "-info"], "maxmemory-policy noeviction, appendonly yes, appendfsync always"),
    ],
)
def test_settings_that_redis_withholds_are_said_to_be_unchecked(rig, denied, unchecked):
    rig.broker.redis.execute_command("ACL", "SETUSER", "default", *denied)
    assert rig.farm.submit(WAVE)
    warning = f"could not be checked: make sure that it has {unchecked}\n"
    assert warning in invoke(rig, "status").stderr


def test_weak_settings_are_found_even_where_config_is_denied(rig):
    rig.broker.redis.config_set("appendonly", "no", "maxmemory-policy", "allkeys-lru")
    rig.broker.redis.execute_command("ACL", "SETUSER", "default", "-config")
    found = " ".join(risks(rig.broker))
    assert "may evict" in found
    assert "may forget" in found


def test_a_redis_cluster_is_refused_before_a_script_can_stop_half_way(rig):
    rig.redis.end()
    rig.start_server(
        rig.port, rig.folder, "--cluster-enabled", "yes", "--cluster-port", free_port()
    )
    wait_for(rig.client(rig.port).ping)
    with pytest.raises(FarmError, match="is a Redis Cluster"):
        rig.farm.submit(WAVE)
    assert rig.scheduler().wait(120) == 4


@pytest.mark.parametrize("hours", ["1e18", "inf", "nan", "0"])
def test_a_keep_time_that_redis_cannot_hold_is_refused(rig, hours):
    done = invoke(rig, "scheduler", f"--keep-hours={hours}")
    assert done.exit_code == 2
    assert "--keep-hours" in done.stderr
