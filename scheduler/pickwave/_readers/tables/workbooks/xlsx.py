"""The sheets of an xlsx workbook, read by calamine."""

import io
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

import python_calamine as calamine

from pickwave._readers.tables.cell_text import CODE_FORMAT, TIME_FORMAT, cell_text
from pickwave._readers.tables.sheet import CellRange, Row, Sheet
from pickwave._readers.tables.workbooks.archive import Archive
from pickwave._readers.tables.workbooks.limits import reporting_damage
from pickwave._readers.tables.workbooks.xlsx_parts import XlsxParts


def xlsx_sheets(data: bytes, archive: Archive) -> list[Sheet]:
    parts = XlsxParts(archive)
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        XlsxSheet(book, parts, about)
        for about in book.sheets_metadata
        if about.typ == calamine.SheetTypeEnum.WorkSheet
    ]


class XlsxSheet(Sheet):
    """One sheet, loaded when it is first looked at."""

    def __init__(
        self, book: calamine.CalamineWorkbook, parts: XlsxParts, about: calamine.SheetMetadata
    ) -> None:
        self.book, self.parts, self.name = book, parts, about.name
        self.hidden = about.visible != calamine.SheetVisibleEnum.Visible

    @cached_property
    def _sheet(self) -> calamine.CalamineSheet:
        with reporting_damage(self.file):
            return self.book.get_sheet_by_name(self.name)

    @cached_property
    def _code_formats(self) -> dict[int, dict[int, str]]:
        with reporting_damage(self.file):
            return self.parts.formats(self.name, CODE_FORMAT)

    @cached_property
    def _time_formats(self) -> dict[int, dict[int, str]]:
        with reporting_damage(self.file):
            return self.parts.formats(self.name, TIME_FORMAT)

    def rows(self) -> Iterator[Row]:
        if self._sheet.start is not None:
            with reporting_damage(self.file):
                yield from enumerate(self._sheet.iter_rows(), 1)

    def texts(self, column: int, lines: list[int], cells: list[Any]) -> list[str]:
        codes = self._code_formats.get(self._in_sheet(column), {})
        texts = [
            cell.strip() if type(cell) is str else cell_text(cell, codes.get(line))
            for line, cell in zip(lines, cells, strict=True)
        ]
        if date in map(type, cells):
            # The library gives a date for midnight too, and a deadline must not slip by a day.
            timed = self._time_formats.get(self._in_sheet(column), {})
            for row, (line, cell) in enumerate(zip(lines, cells, strict=True)):
                if type(cell) is date and line in timed:
                    texts[row] += " 00:00:00"
        return texts

    def merged(self, column: int) -> dict[int, int]:
        ranges, left = self._sheet.merged_cell_ranges or [], self._in_sheet(column)
        return {first[0] + 1: last[0] + 1 for first, last in ranges if first[1] == left}

    def merged_ranges(self) -> list[CellRange]:
        return self._sheet.merged_cell_ranges or []

    def first_column(self) -> int:
        return self._in_sheet(0)

    def _in_sheet(self, column: int) -> int:
        """The library's rows begin at the first column that holds anything."""
        return column + (self._sheet.start or (0, 0))[1]
