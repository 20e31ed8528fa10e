"""Tables that a program holds: a list of dicts, or a pandas, Polars or Arrow table.

They are told apart by their methods, so that none of those libraries is imported.
"""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, time
from decimal import Decimal
from itertools import islice
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any

from pickwave._readers.problems import place
from pickwave._readers.tables.cell_text import cell_text
from pickwave._readers.tables.sheet import MAX_ROWS, Row, Sheet
from pickwave_common.errors import InputError

_KINDS = "the path of a file, a list of dicts, or a pandas, Polars or Arrow table"
_MISSING = ("NoneType", "NAType", "NaTType")


class MemoryTable(Sheet):
    """The rows of one keyword, such as "orders". Messages call it <orders>, and count from 1."""

    def __init__(self, keyword: str, table: object) -> None:
        self.file = f"<{keyword}>"
        headers, self._columns = _columns_of(table, keyword)
        self._headers = [str(header) for header in headers]

    def __str__(self) -> str:
        return self.file

    def rows(self) -> Iterator[Row]:
        yield 0, self._headers
        yield from enumerate(map(list, zip(*self._columns, strict=True)), 1)

    def texts(self, column: int, lines: list[int], cells: list[Any]) -> list[str]:
        return [cell.strip() if type(cell) is str else _text(cell) for cell in cells]

    def name_columns_if_empty(self, headers: list[str]) -> None:
        """An empty list has no headers, but is a table of no rows all the same."""
        if not self._columns:
            self._headers = headers


Origin = Path | MemoryTable
"""Where a table comes from."""


def origin_of(keyword: str, value: object) -> Origin:
    """What a caller gave for this keyword. Raises `InputError` if it is no table."""
    return Path(value) if isinstance(value, str | PathLike) else MemoryTable(keyword, value)


def _columns_of(table: Any, keyword: str) -> tuple[list[object], list[list[Any]]]:
    """The headers, and each column's values."""
    if hasattr(table, "shape") and len(table) > MAX_ROWS:
        raise _too_long(keyword)
    if hasattr(table, "column_names"):  # Arrow
        return table.column_names, [column.to_pylist() for column in table.columns]
    if hasattr(table, "get_columns"):  # Polars
        return table.columns, [column.to_list() for column in table.get_columns()]
    if hasattr(table, "itertuples"):  # pandas
        if any(name is not None and name not in table.columns for name in table.index.names):
            table = table.reset_index()
        return list(table.columns), [_dates_alone(column.tolist()) for _, column in table.items()]
    if isinstance(table, str | bytes | Mapping) or not isinstance(table, Iterable):
        raise InputError(f"{keyword} must be {_KINDS}, not a {type(table).__name__}")
    return _columns_of_dicts(list(islice(table, MAX_ROWS + 1)), keyword)


def _columns_of_dicts(rows: list[Any], keyword: str) -> tuple[list[object], list[list[Any]]]:
    if len(rows) > MAX_ROWS:
        raise _too_long(keyword)
    headers: dict[object, object] = {}
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            cause = f"a row must be a dict of header and value, not a {type(row).__name__}"
            raise InputError(f"{place(f'<{keyword}>', number)}: {cause}")
        if None in row:  # Where csv.DictReader puts cells beyond the last header.
            raise InputError(f"{place(f'<{keyword}>', number)}: more cells than headers")
        headers.update(row)
    return list(headers), [[row.get(header) for row in rows] for header in headers]


def _too_long(keyword: str) -> InputError:
    return InputError(f"<{keyword}>: more than {MAX_ROWS:,} rows, which is the limit")


def _dates_alone(values: list[Any]) -> list[Any]:
    """pandas has no type for a date: a column of dates is one of times that are all midnight."""
    present = (value for value in values if type(value).__name__ not in _MISSING)
    if all(isinstance(v, datetime) and not v.tzinfo and v.time() == time() for v in present):
        return [None if type(value).__name__ in _MISSING else value.date() for value in values]
    return values


def _text(value: Any) -> str:
    if type(value).__name__ in _MISSING:
        return ""
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real | Decimal):
        number = float(value)
        return "" if number != number else cell_text(number)
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    return str(value).strip()
