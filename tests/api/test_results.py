import csv
from threading import Event, get_ident
from xml.etree import ElementTree

import pytest
from msgspec.structs import replace

import pickwave
from tests.checker.by_hand import PLAN, WAVE
from tests.support import random_wave, regular_wave


def test_the_rows_are_those_of_the_csv_with_numbers_as_numbers(tmp_path):
    pickwave.write_plan(PLAN, WAVE, tmp_path)
    written = csv.DictReader((tmp_path / "picklists.csv").read_text().splitlines())
    rows = PLAN.rows()
    assert [{name: str(cell) for name, cell in row.items()} for row in rows] == list(written)
    assert [(row["quantity"], row["stop_total"]) for row in rows[:3]] == [(5, 7), (2, 7), (1, 1)]


def test_a_plan_and_a_wave_describe_themselves_in_a_line():
    assert (
        repr(PLAN)
        == "<Plan, feasible, distance: 80.00, baseline: 100.00, trolleys: 2, left out: 1>"
    )
    assert repr(replace(WAVE, source="monday.csv")) == (
        "<Wave from 'monday.csv', orders: 3, lines: 5, bins: 5, left out: 1>"
    )


def test_a_notebook_gets_the_map_of_the_trolley_asked_for():
    picture = pickwave.draw_route(PLAN, WAVE, 2)._repr_svg_()
    assert ElementTree.fromstring(picture).tag == "{http://www.w3.org/2000/svg}svg"
    assert "trolley 2" in picture
    with pytest.raises(pickwave.InputError, match="no trolley 3"):
        pickwave.draw_route(PLAN, WAVE, 3)
    with pytest.raises(pickwave.InputError, match="another wave"):
        pickwave.draw_route(PLAN, random_wave(0))


def test_progress_comes_in_the_callers_thread_and_ends_with_the_plans_distance():
    seen = []
    plan = pickwave.solve(
        random_wave(0, orders=12), router="dp", progress=lambda p: seen.append((get_ident(), p))
    )
    threads, reports = zip(*seen, strict=True)
    assert set(threads) == {get_ident()}
    assert "batching" in {report.stage for report in reports}
    assert reports[-1] == pickwave.Progress("done", best=plan.distance)


def test_progress_may_stop_the_run_or_raise():
    wave, stop = regular_wave(orders=200, lines=4, baskets=8), Event()
    plan = pickwave.solve(wave, time_limit=600, stop=stop, progress=lambda _: stop.set())
    assert any("Interrupted" in note for note in plan.notes)
    with pytest.raises(ZeroDivisionError):
        pickwave.solve(wave, time_limit=600, progress=lambda _: 1 / 0)
    with pytest.raises(pickwave.InputError, match="progress"):
        pickwave.solve(wave, progress=True)
