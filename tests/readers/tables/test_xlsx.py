"""Workbooks, written by another library than the one that reads them."""

import datetime
import io
import re
import struct
import zipfile

import openpyxl
import pytest

from pickwave._readers.tables.workbooks import limits
from tests.readers.samples import EXPECTED, ROWS

SHEET = "xl/worksheets/sheet1.xml"


def workbook(rows=ROWS, change=None, **other_sheets):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for name, its_rows in other_sheets.items():
        sheet = book.create_sheet(name)
        for row in its_rows:
            sheet.append(row)
    if change:
        change(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_parts(data, changes):
    """`changes` maps a part's name to a function of its bytes."""
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts |= {name: change(parts.get(name, b"")) for name, change in changes.items()}
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in parts.items():
            new.writestr(name, content)
    return file.getvalue()


def without_references(xml):
    return re.sub(rb' r="\w+"', b"", xml)


def test_a_table_anywhere_on_a_sheet_is_read(desk):
    rows = [[], [None, None, "Monday"], [], *([None, None, *row] for row in ROWS)]
    assert desk.lines(workbook(rows)) == EXPECTED
    assert "line 28: quantity 'x'" in desk.refusal(workbook([*rows, [None, None, 1, "a", "x"]]))


def test_cells_need_no_references(desk):
    assert desk.lines(with_parts(workbook(), {SHEET: without_references})) == EXPECTED


def test_numbers_keep_the_zeros_and_dashes_of_their_format(desk):
    def show_as_codes(sheet):
        for cell in sheet["C"]:
            cell.number_format = "000000"
        for cell in sheet["E"]:
            cell.number_format = '"A-"00\\-0'

    rows = [[None, *ROWS[0]], [None, 1001, 481, 2, 31], [None, 1001, 1234567, 1, 102]]
    expected = [("1001", "000481", 2, "A-03-1"), ("1001", "1234567", 1, "A-10-2")]
    assert desk.lines(workbook(rows, show_as_codes)) == expected


def test_a_stored_fraction_is_not_in_doubt_but_text_is(desk):
    assert desk.lines(workbook([ROWS[0], [1, "a", 1.125, "A-01-1"]]))[0][2] == 1.125
    assert "--decimal" in desk.refusal(workbook([ROWS[0], [1, "a", "1.125", "A-01-1"]]))


def test_a_code_too_long_for_a_workbook_number_is_refused(desk):
    assert "loses digits" in desk.refusal(workbook([ROWS[0], [1, 10**17 + 1, 1, "A-01-1"]]))


def test_a_formula_with_no_stored_value_is_a_fault(desk):
    assert "line 2: quantity is empty" in desk.refusal(
        workbook([ROWS[0], [1, "a", "=2", "A-01-1"]])
    )


def test_a_merged_order_cell_covers_its_lines(desk):
    rows = [ROWS[0], [7, "a", 1, "A-01-1"], [None, "b", 1, "A-01-1"]]
    data = workbook(rows, lambda sheet: sheet.merge_cells("A2:A3"))
    assert [line[0] for line in desk.lines(data)] == ["7", "7"]
    assert "line 3: order is empty" in desk.refusal(workbook(rows))


def test_date_cells_are_due_times(desk):
    dues = [datetime.datetime(2026, 2, 1, 9), datetime.date(2026, 1, 2), datetime.date(2026, 2, 1)]
    rows = [[*ROWS[0], "due"], *([n, "a", 1, "A-01-1", due] for n, due in enumerate(dues))]
    assert [order.rank for order in desk.read(workbook(rows)).orders] == [2, 0, 1]


def test_the_sheet_with_the_table_is_found_and_two_are_a_question(desk):
    assert desk.lines(workbook([["Read me"]], Empty=[], Monday=ROWS)) == EXPECTED
    two = workbook(ROWS[:2], Monday=ROWS)
    assert "--sheet" in desk.refusal(two)
    assert desk.lines(two, sheet="monday") == EXPECTED
    assert "no sheet 'Friday' among 'Sheet', 'Monday'" in desk.refusal(two, sheet="Friday")


def test_orders_and_stock_may_share_a_workbook(desk):
    both = workbook([row[:3] for row in ROWS], Stock=[row[1::2] for row in ROWS])
    assert desk.lines(both, both) == EXPECTED


def test_a_cut_or_foreign_archive_is_refused(desk):
    assert "damaged or cut off" in desk.refusal(workbook()[:-200])
    assert "damaged or cut off" in desk.refusal(with_parts(workbook(), {SHEET: lambda x: x[:900]}))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert "save it as xlsx or CSV" in desk.refusal(file.getvalue())


@pytest.mark.parametrize("spelling", [b'<c r="XFD1048576"', b"<c s='0'\nr='XFD1048576'"])
def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_loaded(desk, spelling):
    data = workbook(change=lambda sheet: sheet.cell(1048576, 16384, 1))
    data = with_parts(data, {SHEET: lambda xml: xml.replace(b'<c r="XFD1048576"', spelling)})
    assert "stray cell" in desk.refusal(data)


def test_a_formatted_empty_cell_far_away_does_no_harm(desk):
    def format_corner(sheet):
        sheet.cell(1048576, 16384).number_format = "0.00"

    assert desk.lines(workbook(change=format_corner)) == EXPECTED


def test_a_workbook_cannot_unpack_without_bound(desk, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 2_000_000)
    data = with_parts(workbook(), {SHEET: lambda xml: xml + b" " * 3_000_000})
    assert "unpacks to more than 2 MB" in desk.refusal(data)

    size = struct.pack("<I", zipfile.ZipFile(io.BytesIO(data)).getinfo(SHEET).file_size)
    assert "larger than the archive says" in desk.refusal(data.replace(size, struct.pack("<I", 9)))


def test_one_long_text_shared_by_many_cells_counts_for_each(desk, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 2_000_000)
    rows = b'<row><c t="s"><v>0</v></c></row>' * 100
    changes = {
        "xl/sharedStrings.xml": lambda _: b"<sst><si><t>%b</t></si></sst>" % (b"x" * 30_000),
        SHEET: lambda _: b"<worksheet><sheetData>%b</sheetData></worksheet>" % rows,
    }
    assert "unpacks to more than 2 MB" in desk.refusal(with_parts(workbook(), changes))
