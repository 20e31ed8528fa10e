"""The sheets of an xlsx workbook."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import python_calamine as calamine

from pickwave._readers.problems import quote
from pickwave._readers.tables.numbers import Stored
from pickwave._readers.tables.sheet import Row, Sheet
from pickwave._readers.tables.workbook_parts import Parts
from pickwave_common.errors import InputError

# A format such as 000000 or "A-"00\-0 shows a number as a code, and the code is what is meant.
_CODE_TOKEN = r'"[^"]*"|\\.|[-/ 0]'
_CODE_FORMAT = re.compile(rf"(?=.*00)(?:{_CODE_TOKEN})+")
# A workbook keeps 15 digits of a number, so a longer code has lost its last ones.
_EXACT_BELOW = 1e15
_DAMAGE = (
    *(calamine.CalamineError, zipfile.BadZipFile, zlib.error, ParseError),
    *(EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError),
)


def sheets(data: bytes, path: Path, name: str | None) -> list["Worksheet"]:
    """The sheet of this name, or else every visible one."""
    with _reporting_damage(str(path)):
        parts = Parts(data, str(path))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    tables = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    if name is None:
        chosen = [s.name for s in tables if s.visible == calamine.SheetVisibleEnum.Visible]
    else:
        chosen = [s.name for s in tables if s.name.strip().lower() == name.strip().lower()]
    if not chosen:
        wanted = "visible sheet" if name is None else f"sheet {quote(name)}"
        raise InputError(f"{path}: no {wanted} among {', '.join(quote(s.name) for s in tables)}")
    return [
        Worksheet(book, parts, name, f"{path}, sheet {quote(name)}" if tables[1:] else str(path))
        for name in chosen
    ]


@contextmanager
def _reporting_damage(file: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # The library's panics derive from BaseException, and their class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{file}: the workbook is damaged or cut off ({error})") from None


class Worksheet(Sheet):
    """One sheet, loaded when it is first looked at."""

    def __init__(self, book: calamine.CalamineWorkbook, parts: Parts, name: str, file: str) -> None:
        self.book, self.parts, self.name, self.file = book, parts, name, file

    @cached_property
    def _sheet(self) -> calamine.CalamineSheet:
        with _reporting_damage(self.file):
            return self.book.get_sheet_by_name(self.name)

    @cached_property
    def _formats(self) -> dict[int, dict[int, str]]:
        with _reporting_damage(self.file):
            return self.parts.formats(self.name, _CODE_FORMAT)

    def rows(self) -> Iterator[Row]:
        if self._sheet.start is not None:
            with _reporting_damage(self.file):
                yield from enumerate(self._sheet.iter_rows(), 1)

    def texts(self, column: int, lines: list[int], cells: list[Any]) -> list[str]:
        formats = self._formats.get(self._in_sheet(column), {})
        return [
            cell.strip() if type(cell) is str else _text(cell, formats.get(line))
            for line, cell in zip(lines, cells, strict=True)
        ]

    def merged(self, column: int) -> dict[int, int]:
        ranges, left = self._sheet.merged_cell_ranges or [], self._in_sheet(column)
        return {first[0] + 1: last[0] + 1 for first, last in ranges if first[1] == left}

    def _in_sheet(self, column: int) -> int:
        """The library's rows begin at the first column that holds anything."""
        return column + (self._sheet.start or (0, 0))[1]


@lru_cache(maxsize=1 << 12, typed=True)
def _text(cell: Any, code_format: str | None) -> str:
    if type(cell) not in (int, float):
        return str(cell)
    if not abs(cell) < _EXACT_BELOW:
        return f"{cell:.14E}"
    if cell != int(cell):
        return Stored(f"{cell:.15g}")
    return _as_code(int(cell), code_format) if code_format and cell >= 0 else str(int(cell))


def _as_code(number: int, code_format: str) -> str:
    tokens = re.findall(_CODE_TOKEN, code_format)
    places = tokens.count("0")
    digits = str(number).zfill(places)
    spare = len(digits) - places
    fill = iter([digits[: spare + 1], *digits[spare + 1 :]])
    return "".join(next(fill) if t == "0" else t.strip('"').removeprefix("\\") for t in tokens)
