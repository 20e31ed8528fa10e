"""Exports with a trap in them. `cases/README.md` says what a case holds."""

import csv
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import pickwave
from pickwave_common.errors import QuestionError
from tests.readers.samples import EXPORTS

CASES = sorted(folder for folder in (Path(__file__).parent / "cases").iterdir() if folder.is_dir())


def files_of(case):
    layout = case / "layout.toml"
    return {
        "orders": next(case.glob("orders.*")),
        "stock": next(case.glob("stock.*"), None),
        "layout": layout if layout.exists() else EXPORTS / "layout.toml",
    }


def about(case):
    return tomllib.loads((case / "case.toml").read_text())


def expected_picks(case):
    with (case / "picks.csv").open() as file:
        return {(r["order"], r["sku"], r["bin"]): int(r["quantity"]) for r in csv.DictReader(file)}


def plan_of(wave):
    return pickwave.solve(wave, method="fifo", router="dp")


def picks_of(plan):
    picks = Counter()
    for pick in (pick for trolley in plan.trolleys for pick in trolley.picks):
        picks[pick.order, pick.sku, pick.bin] += pick.quantity
    return picks


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_a_case_gives_its_outcome_with_no_option(case):
    outcome, names = about(case)["outcome"], about(case).get("names", [])
    try:
        wave = pickwave.read_wave(**files_of(case))
    except QuestionError as error:
        assert outcome in ("ask", "either"), error
        assert any(name in question.text for question in error.questions for name in names)
        return
    plan = plan_of(wave)
    assert outcome != "ask"
    if outcome == "nothing":
        assert not plan.trolleys
        assert any(name in note for note in plan.notes for name in names)
    else:
        assert picks_of(plan) == expected_picks(case)
