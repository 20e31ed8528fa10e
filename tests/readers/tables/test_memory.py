"""Tables that a program holds."""

import csv
import tomllib
from decimal import Decimal

import pandas
import polars
import pyarrow
import pytest

import pickwave
from pickwave._readers.tables import text
from tests.readers.samples import EXPECTED, EXPORTS, PLAIN, lines_of

LAYOUT = EXPORTS / "layout.toml"
DICTS = [dict(zip(("order", "sku", "quantity", "bin"), row, strict=True)) for row in EXPECTED]

every_kind = pytest.mark.parametrize(
    "make", [list, iter, pandas.DataFrame, polars.DataFrame, pyarrow.Table.from_pylist]
)


@every_kind
def test_rows_give_the_lines_of_their_file(make):
    assert lines_of(pickwave.read_wave(make(DICTS), layout=LAYOUT)) == EXPECTED


@every_kind
def test_the_stock_may_be_rows_too(make):
    orders = make([{name: row[name] for name in ("order", "sku", "quantity")} for row in DICTS])
    stock = make([{"sku": row["sku"], "bin": row["bin"]} for row in DICTS])
    assert lines_of(pickwave.read_wave(orders, layout=LAYOUT, stock=stock)) == EXPECTED


@every_kind
def test_a_missing_value_is_a_fault_that_names_its_row(make):
    rows = [*DICTS[:2], DICTS[2] | {"quantity": None}]
    with pytest.raises(pickwave.InputError, match="<orders>, row 3: quantity is empty"):
        pickwave.read_wave(make(rows), layout=LAYOUT)


def test_numbers_are_never_in_doubt_and_whole_ones_lose_their_point():
    rows = [{"order": 7.0, "sku": 10**17 + 1, "quantity": Decimal("1.125"), "bin": "A-01-1"}]
    wave = pickwave.read_wave(rows, layout=LAYOUT)
    assert lines_of(wave) == [("7", str(10**17 + 1), 1.125, "A-01-1")]


def test_a_frame_may_have_the_order_as_its_index_and_dates_as_timestamps():
    frame = pandas.DataFrame(DICTS).assign(due=pandas.Timestamp("2026-01-05")).set_index("order")
    wave = pickwave.read_wave(frame, layout=LAYOUT)
    assert lines_of(wave) == EXPECTED
    assert wave.orders[0].due == "2026-01-05"


def test_no_rows_are_an_empty_wave():
    assert pickwave.read_wave([], layout=LAYOUT).orders == ()


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (7, "orders must be the path of a file, a list of dicts"),
        ([["1", "a"]], "row 1: a row must be a dict"),
        ([{"order": "1", "sku": "a"}], "<orders>, header: "),
        (csv.DictReader([*PLAIN.splitlines()[:2], "1,a,1,5,A-01-1"]), "row 2: more cells"),
    ],
)
def test_what_is_no_table_is_refused(rows, cause):
    with pytest.raises(pickwave.InputError, match=cause):
        pickwave.read_wave(rows, layout=LAYOUT)


@pytest.mark.parametrize("make", [list, pandas.DataFrame])
def test_a_wave_is_planned_with_no_file_read(make, monkeypatch):
    layout = tomllib.loads(LAYOUT.read_text())
    with monkeypatch.context() as patched:
        patched.setattr(text, "open", lambda *_: pytest.fail("a file was read"), raising=False)
        wave = pickwave.read_wave(make(DICTS), layout=layout)
    assert pickwave.solve(wave).distance == pytest.approx(226.79, abs=0.005)
