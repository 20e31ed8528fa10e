"""What release 1.0 offered keeps working. That release wrote all the files in release-1.0/."""

import csv
import itertools
import json
from pathlib import Path

import pytest

import pickwave
from tests.compatibility.interface import describe
from tests.support import run_cli

RELEASED = Path(__file__).parent / "release-1.0"
THEN = json.loads((RELEASED / "interface.json").read_text())
OLD_PLAN = (RELEASED / "plan.json").read_text()
OLD_OPTIONS = {"method": "fifo", "router": "dp", "line_time": 4, "level_times": (1, 2)}


@pytest.fixture(scope="module")
def now():
    return describe()


def read(layout="layout.toml"):
    keywords = {"layout": RELEASED / layout, "skip_bad_orders": True, "split_orders": True}
    return pickwave.read_wave(RELEASED / "orders.csv", **keywords)


def assert_holds(new, old, where="plan"):
    """Every field of `old` is in `new` with the same value; `new` may have more."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert name in new, f"{where}.{name} is gone"
            assert_holds(new[name], value, f"{where}.{name}")
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for number, (new_item, old_item) in enumerate(zip(new, old, strict=True)):
            assert_holds(new_item, old_item, f"{where}[{number}]")
    else:
        assert new == old, where


def test_its_names_errors_and_options_remain(now):
    assert set(THEN["names"]) <= set(now["names"])
    assert_holds(now["exit_codes"], THEN["exit_codes"], "exit_codes")
    assert_holds(now["options"], THEN["options"], "options")


@pytest.mark.parametrize("function", THEN["signatures"])
def test_its_calls_still_bind(now, function):
    old, new = THEN["signatures"][function], now["signatures"][function]
    assert_holds(new, old, function)
    assert all("default" in new[added] for added in new.keys() - old.keys())


def as_typed(parameters):
    """A command's parameters by flag, or by place: nobody types an argument's name."""
    places = itertools.count()
    return {
        name if name.startswith("-") else next(places): parameter
        for name, parameter in parameters.items()
    }


@pytest.mark.parametrize("command", THEN["commands"])
def test_its_command_lines_still_parse(now, command):
    old, new = as_typed(THEN["commands"][command]), as_typed(now["commands"][command])
    for flag, was in old.items():
        assert new[flag]["takes_value"] == was["takes_value"], flag
        assert new[flag]["required"] <= was["required"], flag
        assert set(was["choices"]) <= set(new[flag]["choices"]), flag
    assert not any(new[added]["required"] for added in new.keys() - old.keys())


@pytest.mark.parametrize("layout", ["layout.toml", "uneven.toml"])
def test_its_layouts_give_the_plan_that_it_made_with_every_field(layout):
    new = json.loads(pickwave.solve(read(layout), **OLD_OPTIONS).to_json())
    old = json.loads(OLD_PLAN)
    del old["seconds"], old["notes"]
    assert_holds(new, old)


def test_its_plan_opens_whole_and_passes_the_check():
    plan = pickwave.Plan.from_json(OLD_PLAN)
    assert_holds(json.loads(plan.to_json()), json.loads(OLD_PLAN))
    assert pickwave.check(plan, read()) == []
    flags = "--layout", "layout.toml", "--skip-bad-orders", "--split-orders"
    assert run_cli("check", "plan.json", "orders.csv", *flags, cwd=RELEASED).returncode == 0


def test_its_pick_lists_are_the_first_columns_of_todays(tmp_path):
    pickwave.write_plan(pickwave.Plan.from_json(OLD_PLAN), read(), tmp_path)
    old, new = (
        list(csv.reader((folder / "picklists.csv").read_text().splitlines()))
        for folder in (RELEASED, tmp_path)
    )
    assert [row[:7] for row in new] == old
