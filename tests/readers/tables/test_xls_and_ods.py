"""xls and ods workbooks, written by other libraries than those that read them."""

import datetime
import io

import pytest
import xlwt
from odf import office, opendocument, style, table, text

from pickwave._readers.tables.workbooks import limits
from tests.readers.samples import EXPECTED, ROWS
from tests.readers.tables.test_xlsx import with_parts, workbook

MIDNIGHT = datetime.datetime(2026, 1, 6)
_FORMATS = {datetime.datetime: "yyyy-mm-dd hh:mm", datetime.date: "yyyy-mm-dd"}


class Code(int):
    """A number shown with six digits."""


def xls(*sheets, hidden=(), merge=False):
    book = xlwt.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"S{number}")
        sheet.visibility = number in hidden
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                shown = "000000" if type(cell) is Code else _FORMATS.get(type(cell), "General")
                if cell is not None:
                    sheet.write(line, column, cell, xlwt.easyxf(num_format_str=shown))
        if merge:
            sheet.merged_ranges.append((1, 2, 0, 0))
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(*sheets, hidden=(), merge=False):
    book = opendocument.OpenDocumentSpreadsheet()
    unseen = style.Style(name="unseen", family="table")
    unseen.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(unseen)
    for number, rows in enumerate(sheets):
        sheet = table.Table(
            name=f"S{number}", **({"stylename": unseen} if number in hidden else {})
        )
        for line, row in enumerate(rows):
            sheet.addElement(cells := table.TableRow())
            for column, value in enumerate(row):
                cells.addElement(cell := ods_cell(value))
                if merge and (line, column) == (1, 0):
                    cell.setAttribute("numberrowsspanned", 2)
            cells.addElement(table.TableCell(numbercolumnsrepeated=16000))
        sheet.addElement(rest := table.TableRow(numberrowsrepeated=1_048_000))
        rest.addElement(table.TableCell(numbercolumnsrepeated=16384))
        book.spreadsheet.addElement(sheet)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, datetime.date):
        cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif isinstance(value, int | float):
        cell = table.TableCell(valuetype="float", value=value)
    else:
        cell = table.TableCell(valuetype="string")
    cell.addElement(comment := office.Annotation())
    comment.addElement(text.P(text="a comment"))
    shown = f"{value:06}" if type(value) is Code else str(value)
    cell.addElement(text.P(text=shown.replace(".", ",")))
    return cell


both = pytest.mark.parametrize("save", [xls, ods])


@both
def test_a_table_anywhere_on_a_sheet_is_read(desk, save):
    rows = [[], [None, "Monday"], *([None, *row] for row in ROWS)]
    assert desk.lines(save(rows)) == EXPECTED
    assert "line 27: quantity 'x'" in desk.refusal(save([*rows, [None, 1, "a", "x"]]))


@both
def test_codes_keep_their_zeros_and_fractions_are_not_in_doubt(desk, save):
    rows = [ROWS[0], [1001, Code(481), 1.125, "A-03-1"]]
    assert desk.lines(save(rows)) == [("1001", "000481", 1.125, "A-03-1")]
    assert "loses digits" in desk.refusal(save([ROWS[0], [1, 1e17, 1, "A-01-1"]]))


@pytest.mark.parametrize("save", [xls, ods, workbook])
def test_midnight_is_told_from_a_date_alone(desk, save):
    dues = [MIDNIGHT, MIDNIGHT.date(), MIDNIGHT.replace(hour=9)]
    rows = [[*ROWS[0], "due"], *([n, "a", 1, "A-01-1", due] for n, due in enumerate(dues))]
    read = [order.due for order in desk.read(save(rows)).orders]
    assert read == ["2026-01-06T00:00:00", "2026-01-06", "2026-01-06T09:00:00"]


@both
def test_a_merged_order_cell_covers_its_lines(desk, save):
    rows = [ROWS[0], [7, "a", 1, "A-01-1"], [None, "b", 1, "A-01-1"]]
    assert [line[0] for line in desk.lines(save(rows, merge=True))] == ["7", "7"]
    assert "line 3: order is empty" in desk.refusal(save(rows))


@both
def test_a_hidden_sheet_is_read_only_by_name(desk, save):
    assert "--sheet" in desk.refusal(save(ROWS, ROWS[:2]))
    data = save(ROWS, ROWS[:2], hidden=[1])
    assert desk.lines(data) == EXPECTED
    assert desk.lines(data, sheet="s1") == EXPECTED[:1]


@both
def test_a_cut_workbook_is_refused(desk, save):
    data = save(ROWS)
    assert "damaged or cut off" in desk.refusal(data[: len(data) // 2])


@both
def test_the_limits_on_cells_and_text_hold(desk, save, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 200_000)
    assert "unpacks to more" in desk.refusal(save([["x" * 30_000]] * 10))
    monkeypatch.setattr(limits, "MAX_CELLS", 50)
    assert "the limit is 50" in desk.refusal(save(ROWS))


def test_a_run_of_repeated_cells_is_measured_before_it_is_spelt_out(desk):
    def fill_the_rest(xml):
        empty = b'table:number-columns-repeated="16384"/>'
        return xml.replace(empty, empty[:-2] + b"><text:p>x</text:p></table:table-cell>")

    assert "stray cell" in desk.refusal(with_parts(ods(ROWS), {"content.xml": fill_the_rest}))
