"""The tables that a layout file names: bins, points, links and the map."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

from pickwave._readers.layouts.section import Section
from pickwave._readers.named_files import named_file
from pickwave._readers.problems import Problems, place, quote
from pickwave._readers.tables.header_row import MAX_TITLE_ROWS
from pickwave._readers.tables.memory import MemoryTable
from pickwave._readers.tables.numbers import read_numbers
from pickwave._readers.tables.table import TableContent, open_source, read_table
from pickwave._readers.tables.text import read_bytes
from pickwave_common.errors import InputError

_FILLED_LINE = re.compile(r"\w.*")


@dataclass(frozen=True)
class TableFormat:
    """What the user says about the files: `--encoding` and `--decimal`."""

    encoding: str | None = None
    decimal: str | None = None


def open_named(section: Section, key: str, what: str, format: TableFormat) -> TableContent:
    """The file that this key names, or the rows that it holds. `what` is how an error calls it."""
    value = section.get(key)
    if section.lines is None and key != "file" and not isinstance(value, str | os.PathLike):
        return open_source(MemoryTable(key, value))
    name = os.fspath(value) if isinstance(value, os.PathLike) else section.text(key)
    path = named_file(section.path, name)
    if not os.path.exists(path):
        raise section.error(key, f"the {what} {str(path)!r} does not exist")
    if format.encoding and _is_utf8(read_bytes(path)):
        # The flag is usually meant for the orders, which come from another program.
        return open_source(path)
    return open_source(path, format.encoding)


def refuse_long_text(source: TableContent, noun: str, most: int) -> None:
    """Spares the time of parsing a text file that is well past its limit."""
    allowed = most + MAX_TITLE_ROWS + 1
    if source.text.count("\n") > allowed:
        filled = sum(1 for _ in _FILLED_LINE.finditer(source.text))
        if filled > allowed:
            raise InputError(f"{source.path}: {filled:,} lines, and the limit is {most:,} {noun}")


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return b"\0" not in data


class LayoutTable:
    """A table's rows, each as its cells by role, by line number. Faults are reported together."""

    def __init__(
        self,
        source: TableContent,
        headers: dict[str, tuple[str, ...]],
        required: set[str],
        format: TableFormat,
    ) -> None:
        self.path = source.path
        self._table = table = read_table(source, headers, required)
        columns = {role: column.cells for role in headers if (column := table.column(role))}
        cells_by_row = zip(*columns.values(), strict=True)
        self.rows = {
            line: dict(zip(columns, cells, strict=True))
            for line, cells in zip(table.lines, cells_by_row, strict=True)
        }
        self._decimal = format.decimal
        self._problems = Problems()

    def numbers(self, role: str) -> dict[int, float]:
        """The column's numbers by line, without its blank cells."""
        cells = [(line, row[role]) for line, row in self.rows.items() if row.get(role)]
        values = read_numbers(cells, self.path, role, self._decimal)
        return {line: float(value) for (line, _), value in zip(cells, values, strict=True)}

    def check_size(self, noun: str, most: int | None = None) -> None:
        if not self.rows:
            raise InputError(f"{self.path}: the table lists no {noun}")
        if most is not None and len(self.rows) > most:
            raise InputError(f"{self.path}: {len(self.rows):,} {noun}, and the limit is {most:,}")

    def refuse_misspelt(self, *roles: str) -> None:
        """A header that just misses one of these optional roles would be ignored unseen."""
        absent = [role for role in roles if role not in self._table.chosen]
        for name in self._unread_headers():
            if close := get_close_matches(name[:60].lower(), absent, n=1, cutoff=0.8):
                raise self._unknown_column(name, f"did you mean {close[0]}?")

    def refuse_unread(self, suspect: re.Pattern[str], advice: str) -> None:
        """Refuse a column that is not read, if the pattern finds a word of its header."""
        for name in self._unread_headers():
            if suspect.search(name.lower().replace("_", " ")):
                raise self._unknown_column(name, advice)

    def _unread_headers(self) -> list[str]:
        return [n for n in self._table.header.names if n not in self._table.chosen.values()]

    def _unknown_column(self, name: str, advice: str) -> InputError:
        where = place(str(self.path), self._table.header.line)
        return InputError(f"{where}: unknown column {quote(name)}; {advice}")

    @contextmanager
    def noting_fault(self, line: int) -> Iterator[None]:
        """Keep an `InputError` about this line for `stop_if_faulty`, and go on."""
        try:
            yield
        except InputError as error:
            self._problems.add(self._table.file, line, str(error))

    def stop_if_faulty(self) -> None:
        self._problems.stop_if_any()
