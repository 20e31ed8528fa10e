"""A finished plan reaches its folder, whatever becomes of the printed summary."""

import os
import subprocess

import pytest

from pickwave._reports.folder import PAGE, PICK_LISTS, PLAN, replace_files
from tests.support import PICKWAVE, ROOT, require

GROCERY = ROOT / "examples/grocery"
SOLVE = [*PICKWAVE, "solve", GROCERY / "orders.csv", "--layout", GROCERY / "layout.toml"]
SOLVE += ["--method=fifo", "--router=dp"]


def solve(*flags, stdout, **environment):
    env = {**os.environ, **environment}
    return subprocess.run([*SOLVE, *flags], stdout=stdout, stderr=subprocess.PIPE, env=env)


@pytest.mark.parametrize(("flags", "exit_code"), [([], 0), (["--json"], 2)])
def test_a_full_disk_under_standard_output(tmp_path, flags, exit_code):
    require(os.path.exists("/dev/full"), "there is no /dev/full")
    with open("/dev/full", "w") as full:
        done = solve("--out", tmp_path, *flags, stdout=full)
    assert (tmp_path / "plan.json").exists()
    assert done.returncode == exit_code
    assert b"No space left on device; the plan is in" in done.stderr


def test_a_console_that_lacks_a_character(tmp_path):
    done = solve("--out", tmp_path / "Łódź", stdout=subprocess.PIPE, PYTHONIOENCODING="cp1252")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "Łódź/plan.json").exists()
    assert "\\u0141ód\\u017a" in done.stdout.decode("cp1252")


def test_the_files_are_not_made_in_a_private_folder(tmp_path, monkeypatch):
    """On Windows, a file moved out of a folder of mode 0o700 stays unreadable to other users."""
    modes, make_folder = [], os.mkdir

    def note_mode(path, mode=0o777):
        modes.append(mode)
        make_folder(path, mode)

    monkeypatch.setattr(os, "mkdir", note_mode)
    with replace_files(tmp_path) as write:
        for name in (PLAN, PICK_LISTS, PAGE):
            write(name, ["text"])
    assert set(modes) == {0o777}
