import os
import re
from xml.etree import ElementTree

import pytest

from pickwave._readers.layouts.layout_file import parse_layout, read_layout
from pickwave_common.floor.grid import Bin
from pickwave_common.wave import Trolley
from tests.floor.samples import LAYOUT, edited
from tests.support import run_cli

MEASURED = [
    *("--aisles=3", "--aisle-spacing=3,2", "--blocks=2", "--slots-per-block=4"),
    *("--slot-width=1", "--cross-aisle-width=3", "--depot-setback=2"),
]


def labels(drawing):
    return set(ElementTree.parse(drawing).getroot().itertext())


@pytest.mark.parametrize("form", [[], ["--uneven"]])
def test_measurements_become_a_layout_and_its_drawing(tmp_path, form):
    run = run_cli("init", *MEASURED, *form, "--weight=80", "--find=WH/C-05-2", cwd=tmp_path)
    assert "C-05-2 is in aisle C at x = 6.4, y = 9, level 2" in run.stdout
    floor = read_layout(tmp_path / "layout.toml")
    assert (floor.layout.cross_aisles, floor.layout.depot) == ((0, 7, 14), (0, -2))
    assert floor.find_bin("B-08-1") == Bin("B-08-1", 1, 12, 1)
    assert floor.trolley == Trolley(baskets=8, weight=80)
    assert {"A", "B", "C"} <= labels(tmp_path / "layout.svg")


def test_every_line_that_is_commented_out_can_be_switched_on(tmp_path):
    run_cli("init", *MEASURED, cwd=tmp_path)
    text = re.sub(r"(?m)^# (?=\w+ = )", "", (tmp_path / "layout.toml").read_text())
    floor = parse_layout(text, tmp_path / "layout.toml")
    assert floor.layout.links() == (2, None, None)
    assert floor.layout.finish and floor.layout.closed and floor.layout.one_way
    assert len(floor.trolley.limits()) == 5


def test_an_edited_file_is_redrawn_and_never_replaced_unasked(tmp_path):
    file = tmp_path / "hall.toml"
    run_cli("init", file, *MEASURED, "--uneven")
    text = edited(file.read_text(), "C = 6.4", 'C = 6.4\n"<b>" = 11')
    file.write_text(text)
    assert run_cli("init", file, *MEASURED).returncode == 2
    assert run_cli("init", "--draw", file).returncode == 0
    assert "<b>" in labels(tmp_path / "hall.svg")
    assert file.read_text() == text


def test_someone_elses_drawing_is_kept(tmp_path):
    (tmp_path / "layout.svg").write_text("<svg/>")
    assert run_cli("init", *MEASURED, cwd=tmp_path).returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["<svg/>"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (MEASURED[:-3], "give --slot-width, --cross-aisle-width"),
        ([*MEASURED, "--aisles=5000"], "--aisles: it must be from 1 to 2,000"),
        ([*MEASURED, "--slot-width=1,000"], "not a plain number"),
        ([*MEASURED, "--pattern={aisle}"], "--pattern: the pattern needs"),
        ([*MEASURED, "--find=D-01-1"], "there is no aisle D"),
    ],
)
def test_a_wrong_measurement_names_its_flag_and_writes_nothing(tmp_path, arguments, message):
    run = run_cli("init", *arguments, cwd=tmp_path, input="")
    assert (run.returncode, list(tmp_path.iterdir())) == (2, [])
    assert message in run.stderr


def test_a_terminal_is_asked_for_what_is_missing_and_again_for_what_is_wrong(tmp_path):
    keyboard, terminal = pytest.importorskip("pty").openpty()
    answers = ["01", "3", "", "5", "y", "1", "2", "", "", "", "6", "", "4"]
    try:
        os.write(keyboard, "".join(f"{answer}\n" for answer in answers).encode())
        run = run_cli("init", "--aisles=2", cwd=tmp_path, stdin=terminal)
    finally:
        os.close(keyboard)
        os.close(terminal)
    assert "must be even" in run.stdout
    floor = read_layout(tmp_path / "layout.toml")
    assert (floor.find_bin("02-04-1"), floor.trolley.baskets) == (Bin("02-04-1", 1, 2.5), 6)


def test_a_listed_bin_that_cannot_be_reached_is_drawn_and_is_an_error(tmp_path):
    (tmp_path / "floor.csv").write_text("START,A1,#,,Z9\n")
    (tmp_path / "layout.toml").write_text('[map]\nfile = "floor.csv"\ncell = 2\n')
    run = run_cli("init", "--draw", "--find=a1", "--find=z9", cwd=tmp_path)
    assert "A1 is picked from A1 at x = 0, y = 0" in run.stdout
    assert (run.returncode, "Z9" in labels(tmp_path / "layout.svg")) == (2, True)
    assert "bin 'Z9' cannot be reached from the start" in run.stderr


def test_a_patterns_slot_behind_a_wall_is_only_warned_of(tmp_path):
    (tmp_path / "layout.toml").write_text("closed = [[[3, 5], [3, 7]]]\n" + LAYOUT)
    run = run_cli("init", "--draw", cwd=tmp_path)
    assert (run.returncode, "bin 'B-03-1' cannot be reached" in run.stderr) == (0, True)
