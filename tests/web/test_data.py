"""What --data keeps through a kill, and what it refuses to touch."""

import json
import signal
import socket
from contextlib import suppress

import psutil
import pytest

from benchmarks.farm_rig import wait_for
from benchmarks.serve_rig import Server
from pickwave._web.data_folder import DataFolder
from pickwave_common.errors import InputError
from tests.support import run_cli
from tests.web.support import endless_wave, parts, plan_of, submit, wave_ids


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_waves_accepted_before_a_kill_give_their_plans_after_the_restart(tmp_path):
    with Server(tmp_path) as server:
        done = submit(server, parts())
        earlier_plan = plan_of(server, done)
        running = submit(server, endless_wave())
        server.wait_until(running, "stage")
        children = server.process.children(recursive=True)
        just_accepted = submit(server, parts(), "tonight")
        server.kill()
        wait_for(lambda: all(map(is_gone, children)))

        server.start()
        assert submit(server, parts(), "tonight") == just_accepted
        assert wave_ids(server) == [done, running, just_accepted]
        server.client.post(f"/v1/waves/{running}/finish")
        trolleys = plan_of(server, running)["trolleys"]
        assert sum(len(trolley["orders"]) for trolley in trolleys) == 150
        assert plan_of(server, just_accepted)["trolleys"] == earlier_plan["trolleys"]
        assert plan_of(server, done) == earlier_plan


def test_a_wave_outlasts_the_death_of_the_servers_processes_and_a_clean_stop(tmp_path):
    with Server(tmp_path) as server:
        wave_id = submit(server, endless_wave())
        server.wait_until(wave_id, "jobs")
        workers = [one for one in server.process.children() if "spawn_main" in str(one.cmdline())]
        for process in workers:
            process.kill()
        wait_for(lambda: all(map(is_gone, workers)))
        waiting = submit(server, parts())
        assert server.wait_until(wave_id, "stage")["state"] == "running"

        server.process.send_signal(signal.SIGTERM)
        server.process.wait(120)
        assert "Traceback" not in server.process.log.read_text()
        server.start()
        assert [server.status(one)["ended"] for one in (wave_id, waiting)] == [None, None]


def test_an_ended_wave_expires_and_a_damaged_one_harms_no_other(tmp_path):
    damaged = tmp_path / "data/waves/0123456789abcdef/status.json"
    damaged.parent.mkdir(parents=True)
    damaged.write_text('{"format": 1, "id": ')
    (tmp_path / "data/pickwave.json").write_text('{"format": 1}')
    with Server(tmp_path, "--keep-hours=1e-9") as server:
        assert f"{damaged}: the file is damaged" in server.process.log.read_text()
        wave_id = submit(server, endless_wave())
        assert wave_ids(server) == [wave_id]
        server.client.post(f"/v1/waves/{wave_id}/cancel")
        wait_for(lambda: not wave_ids(server) and not (server.data / "waves" / wave_id).exists())
        assert damaged.exists()


def test_every_record_carries_its_format(server):
    server.client.put("/v1/site", json={"shift": {"pickers": "3"}}).raise_for_status()
    assert server.client.put("/v1/site", json={"shift": 3}).status_code == 422
    assert server.client.get("/v1/site").json()["shift"] == {"pickers": "3"}
    folder = server.data / "waves" / submit(server, parts())
    for path in (server.data / "pickwave.json", server.data / "site.json", folder / "status.json"):
        assert json.loads(path.read_text())["format"] == 1


def test_a_newer_format_and_a_strangers_folders_are_left_alone(tmp_path):
    precious = tmp_path / "scratch/notes.txt"
    precious.parent.mkdir()
    precious.touch()
    with pytest.raises(InputError, match="is not Pickwave's"):
        DataFolder(tmp_path)
    (tmp_path / "pickwave.json").write_text('{"format": 2}')
    with pytest.raises(InputError, match="format 2 is unknown"):
        DataFolder(tmp_path)
    assert precious.exists()


def test_a_second_server_is_refused_the_folder_and_the_port(server, tmp_path):
    same_folder = run_cli("serve", "--broker=", "--port=0", "--data", server.data)
    assert (same_folder.returncode, "another pickwave serve" in same_folder.stderr) == (2, True)
    port = server.url.rpartition(":")[2]
    same_port = run_cli("serve", "--broker=", "--port", port, "--data", tmp_path)
    assert (same_port.returncode, "cannot listen" in same_port.stderr) == (2, True)


def test_a_broker_out_of_reach_is_reported_without_its_password(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"redis://:hunter2@127.0.0.1:{deaf.getsockname()[1]}/0"
        done = run_cli("serve", "--port=0", "--data", tmp_path, "--broker", url)
    assert done.returncode == 4
    assert "hunter2" not in done.stdout + done.stderr
