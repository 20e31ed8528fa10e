import csv
import errno
import os

import pytest
from msgspec.structs import replace

from pickwave._reports import ensure_writable, write_plan
from pickwave._reports.pick_lists import plain_number
from pickwave_common.errors import InputError
from pickwave_common.plan import Plan
from tests.checker.by_hand import FIRST, PLAN, WAVE, plan_of
from tests.reports.support import named

FILES = ["picklists.csv", "plan.json", "report.html"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def rows(folder):
    with open(folder / "picklists.csv", encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def fail_on_call(monkeypatch, function, number, error):
    real, calls = getattr(os, function), iter(range(100))

    def failing(*arguments):
        if next(calls) == number:
            raise error
        return real(*arguments)

    monkeypatch.setattr(os, function, failing)


def test_three_files_are_written_into_a_new_folder(tmp_path):
    out = tmp_path / "waves" / "monday"
    write_plan(PLAN, WAVE, str(out))
    assert sorted(contents(out)) == FILES
    assert Plan.from_json((out / "plan.json").read_bytes()) == PLAN
    assert [",".join(row[:7]) for row in rows(out)] == [
        "trolley,stop,bin,sku,quantity,order,basket",
        "1,1,A1,tea,5,1,1",
        "1,1,A1,tea,2,1,2",
        "1,2,A2,tea,1,1,2",
        "1,2,A2,jam,1,2,3",
        "1,3,B1,jam,2,2,3",
        "2,1,B1,jam,2,3,1",
        "2,2,C2,oil,0.5,3,1",
    ]


def test_a_second_plan_replaces_the_first_and_spares_other_files(tmp_path):
    (tmp_path / "orders.csv").write_text("mine")
    write_plan(*named("first"), tmp_path)
    write_plan(*named("second"), tmp_path)
    files = contents(tmp_path)
    assert files.pop("orders.csv") == b"mine"
    assert sorted(files) == FILES
    assert all(b"second" in text for text in files.values())


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+2", "@SUM(A1)", " =1+1", "\tx", "\r=1"])
def test_a_formula_stays_text_in_the_csv_and_exact_in_the_json(tmp_path, name):
    plan, wave = named(name)
    write_plan(plan, wave, tmp_path)
    assert rows(tmp_path)[-1][:7] == ["2", "2", f"'{name}", f"'{name}", "0.5", f"'{name}", "1"]
    assert Plan.from_json((tmp_path / "plan.json").read_bytes()) == plan


@pytest.mark.parametrize("name", ["007", "<script>", 'a,"b"\nc', "Größe-箱"])
def test_other_names_reach_the_csv_unchanged(tmp_path, name):
    write_plan(*named(name), tmp_path)
    assert rows(tmp_path)[-1][:7] == ["2", "2", name, name, "0.5", name, "1"]


def test_quantities_are_spelt_plainly():
    amounts = [3.0, 0.1 + 0.2, 1e-7, 1234567.25, 1e16]
    spelt = ["3", "0.3", "0.0000001", "1234567.25", "10000000000000000"]
    assert [plain_number(amount) for amount in amounts] == spelt


@pytest.mark.parametrize(
    "function, call", [*(("fsync", n) for n in range(3)), *(("replace", n) for n in range(6))]
)
def test_a_failure_at_any_step_leaves_the_old_files(tmp_path, monkeypatch, function, call):
    write_plan(*named("old"), tmp_path)
    before = contents(tmp_path)
    fail_on_call(monkeypatch, function, call, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match="No space left"):
        write_plan(*named("new"), tmp_path)
    assert contents(tmp_path) == before


def test_ctrl_c_while_writing_leaves_no_new_folder(tmp_path, monkeypatch):
    fail_on_call(monkeypatch, "replace", 2, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        write_plan(PLAN, WAVE, tmp_path / "a" / "b")
    assert contents(tmp_path) == {}


def test_a_plan_that_does_not_fit_the_wave_is_not_written(tmp_path):
    with pytest.raises(InputError, match="order '3' is on no trolley"):
        write_plan(plan_of(FIRST), WAVE, tmp_path)
    assert contents(tmp_path) == {}


def test_an_empty_plan_is_written_too(tmp_path):
    write_plan(plan_of(), replace(WAVE, orders=()), tmp_path)
    assert len(rows(tmp_path)) == 1
    assert "Nothing to pick" in (tmp_path / "report.html").read_text("utf-8")


def test_trying_a_folder_leaves_nothing_behind(tmp_path):
    ensure_writable(tmp_path)
    ensure_writable(tmp_path / "a" / "b")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    "path, cause",
    [
        ("file", "it is a file"),
        ("file/below", "Not a directory"),
        ("taken", "report.html is a folder"),
        ("x" * 300, "too long"),
    ],
)
def test_a_place_that_cannot_take_the_files_is_refused_with_the_cause(tmp_path, path, cause):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "taken" / "report.html").mkdir(parents=True)
    with pytest.raises(InputError, match=cause):
        ensure_writable(tmp_path / path)
