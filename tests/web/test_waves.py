"""The routes of the waves, on a server that solves by itself and on a farm's front door."""

import csv
import json
import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import pickwave
from benchmarks.farm_rig import NO_REDIS, redis_server, running_rig
from benchmarks.serve_rig import Server
from pickwave_common.ledger.waves import WaveStatus
from tests.support import ROOT, require
from tests.web.support import (
    EXAMPLE,
    ORDERS,
    QUICK,
    endless_wave,
    parts,
    plan_of,
    post,
    submit,
    wave_ids,
)

DOCS = (ROOT / "docs/serve.md").read_text()


@pytest.fixture(params=["server", "front_door"])
def either(request):
    return request.getfixturevalue(request.param)


def test_the_curl_example_of_the_docs_fetches_the_pick_lists(either, tmp_path):
    require(shutil.which("curl"), "curl is not installed")
    (script,) = [text for text in re.findall("```sh\n(.*?)```", DOCS, re.DOTALL) if "curl" in text]
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    env = os.environ | {"PICKWAVE_URL": either.url, "no_proxy": "127.0.0.1"}
    subprocess.run(["sh", "-c", script], cwd=tmp_path, env=env, check=True, timeout=600)

    def units(name):
        rows = csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines())
        return sorted((row["order"], row["sku"], row["bin"], row["quantity"]) for row in rows)

    assert units("picklists.csv") == units("orders.csv")


def test_the_json_example_of_the_docs_is_planned(either):
    body = json.loads(re.search("```json\n(.*?)```", DOCS, re.DOTALL)[1])
    reply = either.client.post("/v1/waves", json=body)
    assert reply.status_code == 202
    (trolley,) = plan_of(either, reply.json()["id"])["trolleys"]
    assert [(pick["sku"], pick["quantity"]) for pick in trolley["picks"]] == [("000481", 2)]
    assert trolley["picker"] in (1, 2)


def test_the_three_files_are_those_that_the_library_writes(either, tmp_path):
    reply = post(either, parts((EXAMPLE / "orders.csv").read_text()))
    assert list(reply.json()) == list(WaveStatus.__struct_fields__)
    served = pickwave.Plan.from_json(json.dumps(plan_of(either, reply.json()["id"])))

    wave = pickwave.read_wave(EXAMPLE / "orders.csv", layout=EXAMPLE / "layout.toml")
    plan = pickwave.solve(wave, **QUICK)
    pickwave.write_plan(plan, wave, tmp_path)
    assert served.trolleys == plan.trolleys
    address = reply.headers["location"]
    assert either.client.get(address).json()["distance"] == plan.distance
    lists = either.client.get(f"{address}/picklists.csv")
    assert lists.content == (tmp_path / "picklists.csv").read_bytes()
    report = either.client.get(f"{address}/report.html")
    assert report.text.count('id="trolley-') == len(plan.trolleys)
    assert str(either.data) not in report.text


def test_a_post_repeated_with_its_key_makes_one_wave(either):
    before = wave_ids(either)
    with ThreadPoolExecutor(4) as threads:
        ids = set(threads.map(lambda _: submit(either, parts(), "monday"), range(4)))
    ids.add(submit(either, parts(("renamed.csv", ORDERS)), "monday"))
    assert [*before, *ids] == wave_ids(either)
    assert len(ids) == 1

    other = post(either, parts(ORDERS + "3,TEA,1,C-06-1\n"), "monday")
    assert (other.status_code, other.json()["kind"]) == (409, "conflict")
    assert submit(either, parts()) not in ids


def test_finishing_early_gives_a_plan_no_longer_than_the_best_so_far(either):
    wave_id = submit(either, endless_wave())
    best = either.wait_until(wave_id, "best_distance")["best_distance"]
    early = either.client.get(f"/v1/waves/{wave_id}/plan.json")
    assert (early.status_code, early.json()["kind"]) == (409, "not-ready")
    assert either.client.post(f"/v1/waves/{wave_id}/finish").json()["finishing"]
    assert plan_of(either, wave_id)["distance"] <= best + 1e-6
    assert either.client.post(f"/v1/waves/{wave_id}/cancel").json()["state"] == "done"


def test_a_cancelled_wave_has_no_plan_and_makes_way(either):
    wave_id = submit(either, endless_wave())
    either.wait_until(wave_id, "stage")
    assert either.client.post(f"/v1/waves/{wave_id}/cancel").json()["state"] == "cancelled"
    assert plan_of(either, submit(either, parts()))["trolleys"]
    assert either.client.get(f"/v1/waves/{wave_id}/report.html").json()["kind"] == "cancelled"


def test_a_wave_that_fails_says_why(either):
    wave_id = submit(either, parts(options=QUICK | {"max_tour_time": 1}))
    status = either.wait_until(wave_id, "ended")
    assert (status["state"], status["exit_code"]) == ("failed", 3)
    assert "maximum tour time" in either.client.get(f"/v1/waves/{wave_id}/plan.json").text


@pytest.mark.parametrize("path", ["0123456789abcdef", "site.json", "..%2Fsite.json/plan.json"])
def test_an_unknown_id_is_not_found(either, path):
    reply = either.client.get(f"/v1/waves/{path}")
    assert (reply.status_code, reply.json()["kind"]) == (404, "not-found")


def test_a_wave_accepted_just_before_the_front_door_is_killed_gives_its_plan(front_door):
    wave_id = submit(front_door, parts(), "before the kill")
    front_door.kill()
    front_door.start()
    assert submit(front_door, parts(), "before the kill") == wave_id
    (trolley,) = plan_of(front_door, wave_id)["trolleys"]
    assert sorted(trolley["orders"]) == ["1", "2"]


def test_the_front_door_lists_the_farm(front_door):
    overview = front_door.client.get("/v1/waves").json()
    assert (overview["schedulers"], overview["workers"]) == (1, 1)


def test_the_front_door_keeps_the_limits_and_says_when_the_broker_is_away(tmp_path):
    require(redis_server(), NO_REDIS)
    with running_rig() as rig, Server(tmp_path, "--max-waiting=1", "--broker", rig.url) as server:
        wave_id = submit(server, parts(), "monday")
        assert post(server, parts()).status_code == 429
        assert submit(server, parts(), "monday") == wave_id
        assert rig.farm.status(wave_id).name == "orders.csv"
        rig.redis.end()
        reply = post(server, parts())
        assert (reply.status_code, reply.json()["kind"]) == (503, "unavailable")
        assert rig.password not in reply.text + server.process.log.read_text()
