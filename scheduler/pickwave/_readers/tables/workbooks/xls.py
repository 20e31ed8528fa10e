"""The sheets of an Excel 97-2003 workbook, read by xlrd, which also tells number formats."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from pickwave._readers.tables.cell_text import CODE_FORMAT, TIME_FORMAT, cell_text
from pickwave._readers.tables.sheet import CellRange, Row, Sheet
from pickwave._readers.tables.workbooks.limits import (
    check_extent,
    check_unpacked,
    reporting_damage,
)
from pickwave_common.errors import InputError

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
"""An xlsx file with a password is wrapped in the same container as an xls file."""


def xls_sheets(data: bytes, file: str) -> list[Sheet]:
    """Sheets are loaded in turn, so that the limits stop a large workbook early."""
    book = _open(data, file)
    sheets: list[Sheet] = []
    area = characters = 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        for row in range(sheet.nrows):
            area += sheet.row_len(row)
            characters += sum(len(cell) for cell in sheet.row_values(row) if type(cell) is str)
        check_extent(file, sheet.nrows, area)
        check_unpacked(file, characters)
        sheets.append(XlsSheet(book, sheet))
    return sheets


def _open(data: bytes, file: str) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED_XLSX in data:
            raise InputError(f"{file}: the workbook has a password; save it without one") from None
        raise


class XlsSheet(Sheet):
    """Its cells are text already."""

    def __init__(self, book: Any, sheet: Any) -> None:
        self.book, self.sheet = book, sheet
        self.name, self.hidden = sheet.name, sheet.visibility != 0

    def rows(self) -> Iterator[Row]:
        with reporting_damage(self.file):
            for row in range(self.sheet.nrows):
                yield row + 1, [self._text(cell) for cell in self.sheet.row(row)]

    def merged(self, column: int) -> dict[int, int]:
        ranges = self.sheet.merged_cells
        return {top + 1: bottom for top, bottom, left, _ in ranges if left == column}

    def merged_ranges(self) -> list[CellRange]:
        ranges = self.sheet.merged_cells
        return [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in ranges]

    def _text(self, cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            shown = self._format(cell)
            return cell_text(cell.value, shown if CODE_FORMAT.fullmatch(shown) else None)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return self._date_text(cell)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return ""
        return str(cell.value).strip()

    def _date_text(self, cell: Any) -> str:
        """A date is a count of days, and below one it is a time of day."""
        try:
            moment = xlrd.xldate_as_datetime(cell.value, self.book.datemode)
        except (OverflowError, ValueError):
            return cell_text(cell.value)
        if 0 <= cell.value < 1:
            return str(moment.time())
        has_time = cell.value % 1 or TIME_FORMAT.fullmatch(self._format(cell))
        return str(moment if has_time else moment.date())

    def _format(self, cell: Any) -> str:
        known = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
        return ((known and known.format_str) or "")[:100]
