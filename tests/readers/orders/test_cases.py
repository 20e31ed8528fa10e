"""Exports with a trap in them. `cases/README.md` says what a case holds."""

import csv
import io
import tomllib
from collections import Counter

import openpyxl
import pytest

import pickwave
from pickwave_common.errors import QuestionError
from tests.readers.samples import EXPORTS, advice_in, keywords_of, lines_of

CASES = sorted(folder for folder in (EXPORTS.parent / "cases").iterdir() if folder.is_dir())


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


# For each question, a piece of one answer's flags and the lines that must follow from it.
ANSWERS = [
    ("odoo-two-warehouses", "WH/", "EGG-001 2 C-06-1, TEA-100 1 A-02-1, RICE-1K 3 D-04-1"),
    ("odoo-two-warehouses", "WH2/", "MUG-300 4 C-06-1, NUT-200 1 B-01-1"),
    ("odoo-zones-share-bin-names", "Chilled", "EGG-001 2 C-06-1, JAM-220 3 B-03-1"),
    ("odoo-zones-share-bin-names", "Dry", "RICE-1K 1 C-06-1, SALT-25 1 E-02-2"),
    ("sap-two-warehouse-numbers", "=001", "EGG-001 2 C-06-1, TEA-100 1 A-02-1, RICE-1K 3 D-04-1"),
    ("sap-two-warehouse-numbers", "=002", "MUG-300 4 C-06-1, NUT-200 1 B-01-1"),
    ("shopify-partly-refunded", "--except", "TEA-100 2 A-02-1, RICE-1K 1 D-04-1, MUG-300 1 D-07-2"),
    (
        "shopify-stock-two-locations",
        "Main",
        "MUG-300 2 D-07-2, NUT-200 1 E-09-1, RICE-1K 3 D-04-1, MUG-300 1 D-07-2",
    ),
    (
        "shopify-stock-two-locations",
        "Outlet",
        "MUG-300 2 A-01-1, NUT-200 1 A-02-1, RICE-1K 3 A-03-1, MUG-300 1 A-01-1",
    ),
    (
        "erpnext-kilos-under-gram-limit",
        "unit g",
        "TEA-100 2 A-02-1, RICE-1K 9 D-04-1, SALT-25 3 E-02-2, OIL-750 7 B-09-3, RICE-1K 8 D-04-1",
    ),
]


def follow_advice(name, piece, **more):
    files = files_of(CASES[0].parent / name)
    with pytest.raises(QuestionError) as asked:
        pickwave.read_wave(**files)
    (flags,) = [flags for flags in advice_in(str(asked.value)) if piece in flags]
    return pickwave.read_wave(**files, **keywords_of(flags), **more)


def test_every_case_that_asks_has_its_advice_followed():
    asking = {case.name for case in CASES if about(case)["outcome"] == "ask"}
    assert asking == {name for name, _, _ in ANSWERS}


@pytest.mark.parametrize(("name", "piece", "right"), ANSWERS)
def test_the_advice_gives_a_right_list_and_a_profile_repeats_it(tmp_path, name, piece, right):
    profile = tmp_path / "site.toml"
    wave = follow_advice(name, piece, save_profile=profile)
    assert ", ".join(f"{sku} {count} {bin}" for _, sku, count, bin in lines_of(wave)) == right
    files = files_of(CASES[0].parent / name)
    assert pickwave.read_wave(files["orders"], stock=files["stock"], profile=profile) == wave


def test_grams_and_kilos_are_added_in_the_unit_of_the_limit():
    wave = follow_advice("erpnext-kilos-under-gram-limit", "unit g")
    assert [wave.trolley.load_of(order)["weight"] for order in wave.orders] == [9200, 9150, 8000]
    assert len(plan_of(wave).trolleys) == 3
    wave = follow_advice("erpnext-grams-under-kilo-limit", "unit kg")
    assert sum(line.weight for o in wave.orders for line in o.lines) == pytest.approx(8.35)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_every_row_is_accounted_for(case):
    files = files_of(case)
    try:
        wave = pickwave.read_wave(**files)
    except QuestionError as error:
        wave = pickwave.read_wave(**files, **error.questions[0].answers[0].keywords)
    for reading, path in zip(wave.tables, (files["orders"], files["stock"]), strict=False):
        assert reading.rows == len(rows_of(path)) - 1
        lines = [line for rows in reading.skipped for line in rows.lines]
        assert len(set(lines)) == len(lines) == reading.rows - reading.used
        assert set(reading.account()) <= set(wave.notes)


def rows_of(path):
    text = path.read_text()
    separator = max(",;\t", key=text.partition("\n")[0].count)
    return list(csv.reader(text.splitlines(), delimiter=separator))


def as_text(separator, encoding, line_end="\r\n", title=""):
    def save(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
        return (title + text.getvalue()).encode(encoding)

    return save


def as_workbook(rows):
    """With numbers as numbers, as a spreadsheet stores what is typed."""

    def stored(cell):
        is_number = cell.replace(".", "", 1).isdecimal() and len(cell) < 10
        return float(cell) if is_number and (cell[0] != "0" or cell[1:2] in ".") else cell or None

    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(list(map(stored, row)))
    book.save(data)
    return data.getvalue()


WAYS = {
    "utf-16 with tabs": as_text("\t", "utf-16"),
    "semicolons in a code page": as_text(";", "cp1252"),
    "a mark and a title": as_text(",", "utf-8-sig", "\n", title="Open orders\n\n"),
    "xlsx": as_workbook,
}


def result_of(files):
    try:
        return lines_of(pickwave.read_wave(**files))
    except QuestionError as error:
        return [question.text for question in error.questions]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_a_case_saved_in_another_way_gives_the_same(tmp_path, case, way):
    files = files_of(case)
    again = dict(files)
    for role in ("orders", "stock"):
        if files[role]:
            again[role] = tmp_path / files[role].name
            again[role].write_bytes(WAYS[way](rows_of(files[role])))
    assert result_of(again) == result_of(files)
