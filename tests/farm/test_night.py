"""Many waves as one thing: one submission, a folder each, one summary and one exit code."""

import json
import os
import shutil
from pathlib import Path

import pytest

import pickwave
from pickwave._cli.night import folder_names
from tests.farm.redis_sample import STORED
from tests.farm.support import invoke, run_to_the_end, step_due_waves, wave_field

LAYOUT = STORED / "layout.toml"
FILES = [STORED / name for name in ("north.csv", "south.csv", "night/east.csv", "night/west.csv")]
FLAGS = (f"--layout={LAYOUT}", "--method=fifo", "--router=dp")


def submit(rig, *arguments):
    return invoke(rig, "submit", *arguments, *FLAGS)


def test_each_plan_goes_to_the_folder_named_after_its_file(farm, tmp_path):
    done = submit(farm.rig, *FILES, "--out", tmp_path)

    assert done.exit_code == 0, done.stderr
    assert "4 of 4 waves planned" in done.stdout
    for path in FILES:
        local = pickwave.solve(pickwave.read_wave(path, layout=LAYOUT), method="fifo", router="dp")
        written = json.loads((tmp_path / path.stem / "plan.json").read_text())
        assert written["trolleys"] == json.loads(local.to_json())["trolleys"]


def test_a_wave_without_a_plan_sets_the_exit_code_and_its_stale_files_are_named(rig, tmp_path):
    cancelled, planned = submit(rig, *FILES[:2]).stdout.split()
    rig.farm.cancel(cancelled)
    run_to_the_end(rig)
    (tmp_path / "north").mkdir()
    (tmp_path / "north/picklists.csv").write_text("last night's")

    done = invoke(rig, "result", cancelled, planned, "--out", tmp_path)

    assert done.exit_code == 4
    assert f"north  no plan: wave {cancelled} was cancelled" in done.stdout
    assert "north are of an EARLIER run" in done.stdout
    assert "1 of 2 waves planned" in done.stdout
    assert sorted(os.listdir(tmp_path / "south")) == ["picklists.csv", "plan.json", "report.html"]


def test_an_unknown_id_keeps_no_other_plan_back(rig, tmp_path):
    (planned,) = submit(rig, FILES[0]).stdout.split()
    run_to_the_end(rig)
    done = invoke(rig, "result", "abc", planned, "--out", tmp_path)
    assert done.exit_code == 2
    assert "no plan: this farm has no wave 'abc'" in done.stdout
    assert os.listdir(tmp_path) == ["north"]


@pytest.mark.parametrize(("command", "state"), [("finish", "done"), ("cancel", "cancelled")])
def test_an_unknown_id_keeps_no_other_wave_from_being_told(rig, command, state):
    (wave_id,) = submit(rig, FILES[0]).stdout.split()
    done = invoke(rig, command, "abc", wave_id)
    run_to_the_end(rig)
    assert done.exit_code == 2
    assert "has no wave 'abc'" in done.stderr
    status = rig.farm.status(wave_id)
    assert (status.state, status.finishing) == (state, command == "finish")


def test_result_tells_files_of_one_name_apart_as_submit_does(rig, tmp_path):
    copies = [tmp_path / site / "orders.csv" for site in ("leeds", "york")]
    for source, copy in zip(FILES[:2], copies, strict=True):
        copy.parent.mkdir()
        shutil.copy(source, copy)
    ids = submit(rig, *copies).stdout.split()
    run_to_the_end(rig)
    assert invoke(rig, "result", *ids, "--out", tmp_path / "plans").exit_code == 0
    assert sorted(os.listdir(tmp_path / "plans")) == ["leeds-orders", "york-orders"]


def test_a_folder_that_cannot_be_written_is_refused_before_anything_is_sent(rig, tmp_path):
    (tmp_path / "south").write_text("a file")
    done = submit(rig, *FILES, "--out", tmp_path)
    assert done.exit_code == 2
    assert "south: cannot write the plan there" in done.stderr
    assert rig.waves.statuses() == []


@pytest.mark.parametrize("count", [1, 2])
def test_a_folder_that_cannot_be_written_is_refused_before_any_waiting(rig, tmp_path, count):
    ids = submit(rig, *FILES[:count]).stdout.split()
    shutil.copy(LAYOUT, tmp_path / "taken")
    done = invoke(rig, "result", *ids, "--timeout=30", "--out", tmp_path / "taken")
    assert done.exit_code == 2
    assert "cannot write the plan there" in done.stderr


def test_the_first_waves_of_a_submission_leave_slots_for_the_later_ones(rig):
    ids = submit(rig, *FILES).stdout.split()
    step_due_waves(rig, slots=8)
    assert [wave_field(rig, wave_id, "width") for wave_id in ids] == [2, 2, 2, 2]


def test_a_scheduler_cannot_see_a_part_of_a_submission(rig):
    """Redis runs one script at a time, so it is enough that one script stores them all."""
    with rig.broker.redis.monitor() as monitor:
        ids = submit(rig, *FILES).stdout.split()
        commands = (entry["command"] for entry in monitor.listen())
        first = next(text for text in commands if text.startswith("EVAL") and " 0 submit " in text)
    assert all(wave_id in first for wave_id in ids)


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (["a/north.csv", "a/south.xlsx"], ["north", "south"]),
        (["a/orders.csv", "b/orders.csv", "c.csv"], ["a-orders", "b-orders", "c"]),
        (["a/north.csv", "a/North.xlsx"], ["north.csv", "North.xlsx"]),
        (["a/north.csv", "a/north.csv"], ["north-1", "north-2"]),
        (["...csv", "a:b\\c\x1b.csv"], ["wave", "a_b_c_"]),
    ],
)
def test_every_wave_gets_a_folder_of_its_own_inside_out(paths, names):
    assert folder_names([*map(Path, paths)]) == names
