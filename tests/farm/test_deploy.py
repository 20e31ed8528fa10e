"""The files in deploy/, checked with the programs that read them."""

import json
import os
import shutil
import subprocess
from contextlib import suppress
from functools import cache
from urllib.parse import urlencode

import pytest
import yaml

from benchmarks.farm_rig import free_port, get, wait_for
from tests.support import PICKWAVE, ROOT, random_wave, require

PROMETHEUS = ROOT / "deploy/prometheus"


def run(program, *arguments, **environment):
    require(shutil.which(program), f"{program} is not installed")
    env = {**os.environ, **environment}
    return subprocess.run([program, *arguments], capture_output=True, text=True, cwd=ROOT, env=env)


@cache
def compose_services():
    done = run("docker-compose", "config", REDIS_PASSWORD="secret", GRAFANA_PASSWORD="other")
    assert done.returncode == 0, done.stderr
    return yaml.safe_load(done.stdout)["services"]


def start_like_compose(rig, name, *flags):
    """The service's command from the compose file, on a loopback port of its own."""
    port = free_port()
    here = ["--metrics-host=127.0.0.1", f"--metrics-port={port}", *flags]
    rig.start(name, [*PICKWAVE, *compose_services()[name]["command"], *here])
    return port


def start_prometheus(rig, ports):
    """The deployed configuration, with fixed targets in place of Docker's DNS."""
    config = yaml.safe_load((PROMETHEUS / "prometheus.yml").read_text())
    config["global"] = {"scrape_interval": "500ms"}
    config["rule_files"] = [str(PROMETHEUS / name) for name in config["rule_files"]]
    for job in config["scrape_configs"]:
        (service,) = job.pop("dns_sd_configs")[0]["names"]
        job["static_configs"] = [{"targets": [f"127.0.0.1:{port}" for port in ports[service]]}]
    path, port = rig.folder / "prometheus.yml", free_port()
    path.write_text(yaml.safe_dump(config))
    flags = [f"--storage.tsdb.path={rig.folder}/series", f"--web.listen-address=127.0.0.1:{port}"]
    rig.start("prometheus", ["prometheus", f"--config.file={path}", *flags])
    wait_for(lambda: (get(port, "/-/ready") or [0])[0] == 200)

    def query(expression):
        status, page = get(port, f"/api/v1/query?{urlencode({'query': expression})}")
        assert status == 200, page
        values = [series["value"][1] for series in json.loads(page)["data"]["result"]]
        return [float(value) for value in values if value != "NaN"]

    return query


def test_the_alert_rules_pass_their_tests():
    for arguments in (
        ("check", "config", PROMETHEUS / "prometheus.yml"),
        ("test", "rules", PROMETHEUS / "alerts_test.yml"),
    ):
        done = run("promtool", *arguments)
        assert done.returncode == 0, done.stdout + done.stderr


def test_the_compose_file_is_valid_and_opens_nothing_to_the_network():
    services = compose_services()
    assert all("healthcheck" in service for service in services.values())
    ports = [port for service in services.values() for port in service.get("ports", [])]
    assert len(ports) == 4
    assert all("127.0.0.1" in str(port) for port in ports)
    assert not {"ports", "container_name"} & set(services["worker"]), "would prevent --scale"
    assert services["redis"]["command"][-2:] == ["--requirepass", "secret"]


def test_prometheus_scrapes_a_farm_and_answers_every_dashboard_query(rig):
    require(shutil.which("prometheus"), "prometheus is not installed")
    web_port = free_port()
    web_flags = ["--host=127.0.0.1", f"--port={web_port}", f"--data={rig.folder}/served"]
    ports = {
        "serve": [start_like_compose(rig, "serve", *web_flags)],
        "scheduler": [start_like_compose(rig, "scheduler")],
        "worker": [start_like_compose(rig, "worker") for _ in range(2)],
    }
    every_port = [*ports["serve"], *ports["scheduler"], *ports["worker"]]
    query = start_prometheus(rig, ports)
    wait_for(lambda: all(get(port, "/health") == (200, "ok\n") for port in every_port))
    plans = []
    for seed in range(2):
        get(web_port, "/v1/waves")
        ids = [rig.farm.submit(random_wave(seed), method=method) for method in ("mip", "fifo")]
        plans += [rig.farm.result(wave_id, timeout=120) for wave_id in ids]
        # The workers' own counts, over all their processes, must add up to the ledger's.
        wait_for(lambda: query("sum(pickwave_jobs_total)") == [rig.total("jobs")])
    wait_for(lambda: query("pickwave_orders_planned_total") == [24])

    assert query("pickwave_workers") == [2]
    walked = sum(plan.distance for plan in plans)
    assert query("pickwave_distance_planned_total") == [pytest.approx(walked)]
    dashboard = json.loads((ROOT / "deploy/grafana/dashboards/farm.json").read_text())
    queries = [target["expr"] for panel in dashboard["panels"] for target in panel["targets"]]
    with suppress(TimeoutError):
        wait_for(lambda: all(map(query, queries)), seconds=10)
    assert [expression for expression in queries if not query(expression)] == []

    rig.redis.end()
    wait_for(lambda: all(get(port, "/health")[0] == 503 for port in every_port))
    wait_for(lambda: query("pickwave_broker_up") == [0])
