"""The farm's commands, as an operator types them."""

import json
import os
import socket

import pytest

from pickwave_common.ledger.durability import risks
from tests.support import ROOT, run_cli

ORDERS = ROOT / "examples/grocery/orders.csv"
FLAGS = ("--layout", ROOT / "examples/grocery/layout.toml", "--method=fifo", "--router=dp")


def test_submit_and_result_give_the_files_of_solve(farm, tmp_path):
    env = farm.rig.env
    wave_id = run_cli("submit", ORDERS, *FLAGS, env=env).stdout.removesuffix("\n")
    fetched = run_cli("result", wave_id, "--wait", "--json", "--out", tmp_path / "farm", env=env)
    solved = run_cli("solve", ORDERS, *FLAGS, "--json", "--out", tmp_path / "local")

    assert fetched.returncode == 0, fetched.stderr
    assert json.loads(fetched.stdout)["trolleys"] == json.loads(solved.stdout)["trolleys"]
    assert sorted(os.listdir(tmp_path / "farm")) == sorted(os.listdir(tmp_path / "local"))
    assert json.loads(run_cli("status", wave_id, "--json", env=env).stdout)["state"] == "done"


def test_many_waves_go_in_one_command_that_is_safe_to_repeat(rig, tmp_path):
    copy = tmp_path / "second\x1b[2J.csv"
    copy.write_bytes(ORDERS.read_bytes())
    command = ("submit", ORDERS, copy, *FLAGS, "--key=tonight", "--priority=3")

    first, second = run_cli(*command, env=rig.env).stdout.split()
    assert run_cli(*command, env=rig.env).stdout.split() == [first, second]
    assert "cancelled" in run_cli("cancel", first, env=rig.env).stdout

    listing = run_cli("status", env=rig.env).stdout
    assert "waves: 2" in listing
    assert f"{second}  queued" in listing
    assert "priority 3" in listing
    assert "\x1b" not in listing


def test_one_bad_file_keeps_every_wave_back(rig, tmp_path):
    done = run_cli("submit", ORDERS, tmp_path / "absent.csv", *FLAGS, env=rig.env)
    assert (done.returncode, done.stdout) == (2, "")
    assert "absent.csv" in done.stderr
    assert rig.waves.statuses() == []


def test_waiting_on_an_empty_farm_says_what_is_missing(rig):
    wave_id = run_cli("submit", ORDERS, *FLAGS, env=rig.env).stdout.strip()
    done = run_cli("result", wave_id, "--timeout=0.2", env=rig.env)
    assert done.returncode == 4
    assert "warning: no scheduler is running" in done.stderr
    assert "warning: no worker is running" in done.stderr
    assert "still queued" in done.stderr


def test_a_redis_that_could_evict_or_forget_draws_a_warning(rig):
    assert risks(rig.broker) == []
    rig.broker.redis.config_set("appendonly", "no", "maxmemory-policy", "allkeys-lru")
    done = run_cli("submit", ORDERS, *FLAGS, env=rig.env)
    assert done.returncode == 0
    assert "may evict" in done.stderr
    assert "may forget" in done.stderr


@pytest.mark.parametrize(
    "command",
    [("submit", ORDERS, *FLAGS), ("result", "ab", "--wait"), ("scheduler",), ("worker",)],
    ids=lambda command: command[0],
)
def test_a_stopped_broker_gives_exit_code_4(rig, command):
    rig.redis.end()
    done = run_cli(*command, env=rig.env)
    assert done.returncode == 4
    assert f"cannot reach the broker at 127.0.0.1:{rig.port}" in done.stderr
    assert rig.password not in done.stderr


def test_a_broker_that_never_answers_gives_exit_code_4():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        done = run_cli("status", f"--broker=redis://127.0.0.1:{silent.getsockname()[1]}")
    assert done.returncode == 4
    assert "Timeout" in done.stderr


def test_there_is_no_default_broker():
    env = {name: value for name, value in os.environ.items() if name != "PICKWAVE_BROKER"}
    done = run_cli("status", env=env)
    assert done.returncode == 2
    assert "--broker" in done.stderr
