"""Tables as people save them: the columns that matter, by role, from text or a workbook."""

import re
from collections.abc import Callable, Iterator
from itertools import dropwhile
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from pickwave._readers.orders.headers import SAP_QUANTITIES, Names, header_key
from pickwave._readers.problems import Problems, quote
from pickwave._readers.tables import delimited
from pickwave._readers.tables.header_row import Header, Wanted, find_header
from pickwave._readers.tables.numbers import fixed_decimal, parse_numbers
from pickwave._readers.tables.sheet import Sheet
from pickwave._readers.tables.text import decode, read_bytes
from pickwave_common.errors import InputError

_MAX_CANDIDATES = 50
# Blank lines, rules, and the end of a code fence that was pasted along with the table.
_RULE = re.compile(r"[-=`\s]*")


class Source(NamedTuple):
    """A file's content: its text and encoding, or else the bytes of a workbook."""

    path: Path
    text: str = ""
    encoding: str = ""
    workbook: bytes = b""


class Column(NamedTuple):
    """A column's header, its position and its cells."""

    name: str
    position: int
    cells: list[str]

    @property
    def key(self) -> str:
        return header_key(self.name)


def open_source(path: Path, encoding: str | None = None) -> Source:
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return Source(path, workbook=data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{path}: an old (xls) or password-protected workbook; save it as plain xlsx or CSV"
        )
    return Source(path, *decode(data, path, encoding))


class Table:
    """The rows below a header. Rows of the wrong shape go to `problems`."""

    def __init__(
        self, source: Source, wanted: Wanted, problems: Problems, sheet: str | None = None
    ) -> None:
        self.wanted, self.problems = wanted, problems
        self.header = find_header(_sheets(source, sheet), wanted)
        self.file = self.header.sheet.file
        self.lines, self.columns = _read_body(self.header, problems)
        self.chosen: dict[str, str] = {}
        self._name = source.path.name + self.file.removeprefix(str(source.path))
        self._remarks: list[str] = []
        if source.encoding and not header_key(source.encoding).startswith(("utf", "ascii")):
            self.remark(f"read as {source.encoding} (if names look wrong, set --encoding)")
        if self.lines and source.text and source.text[-1] not in "\r\n\x1a":
            self.remark("its last line has no line end; make sure that it was not cut off")

    def column(self, role: str, fits: Callable[[Column], bool] | None = None) -> Column | None:
        """The column in this role. One with a vague header counts only if it `fits`.

        Raises `InputError` if two could be meant and their cells differ.
        """
        clear = [self.columns[index] for index in self.header.clear.get(role, ())]
        vague = [self.columns[index] for index in self.header.vague.get(role, ())]
        found = clear or list(filter(fits, vague))
        if not found:
            return None
        first, *others = [column for column in found if any(column.cells)] or found
        if any(other.cells != first.cells for other in others):
            raise InputError(self._ask_which(role, [first, *others]))
        self.chosen[role] = first.name
        return first

    def numbers(
        self, column: Column, decimal: str | None
    ) -> tuple[list[float | None], dict[int, str]]:
        """The column's values and its faults by row. A doubtful decimal mark is a problem."""
        numbers = parse_numbers(column.cells, column.name, decimal)
        if numbers.doubt and column.key in SAP_QUANTITIES and (mark := fixed_decimal(column.cells)):
            example = column.cells[numbers.doubt[0]]
            numbers = parse_numbers(column.cells, column.name, mark)
            self.remark(f"{example} has a decimal {mark}: SAP gives {column.name} three decimals")
        if numbers.doubt:
            row, question = numbers.doubt
            self.fault(row, f"{question}; say which with --decimal point or --decimal comma")
        return numbers.values, numbers.faults

    def keep(self, rows: list[int]) -> None:
        """Drop all other rows."""
        self.lines = [self.lines[row] for row in rows]
        for column in self.columns.values():
            column.cells[:] = [column.cells[row] for row in rows]

    def fault(self, row: int, cause: str, order: str | None = None) -> None:
        self.problems.add(self.file, self.lines[row], cause, order)

    def remark(self, text: str) -> None:
        self._remarks.append(text)

    def notes(self) -> list[str]:
        """How the table was read."""
        read = ", ".join(f"{quote(name)} as {role}" for role, name in self.chosen.items())
        return [f"{self._name}: {text}" for text in (f"read {read}", *self._remarks)]

    def _ask_which(self, role: str, columns: list[Column]) -> str:
        names = [column.name for column in columns[:10]]
        if len(set(names)) < len(names):
            names = [f"{name}#{names[: at + 1].count(name)}" for at, name in enumerate(names)]
        flag = self.wanted.flag
        advice = f"choose with {flag}{role}={quote(names[0])}" if flag else "keep only one"
        return (
            f"{self.file}, line {self.header.line}: {' and '.join(map(quote, names))} could each "
            f"be the {role} column, and they differ; {advice}"
        )


def read_table(
    source: Source, columns: dict[str, tuple[str, ...]], required: set[str]
) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and its cells by role, given the headers that each role may have."""
    roles = {role: Names(frozenset(map(header_key, names))) for role, names in columns.items()}
    table = Table(source, Wanted(roles=roles, required=frozenset(required)), Problems())
    table.problems.stop_if_any()
    found = {role: column.cells for role in roles if (column := table.column(role))}
    return (
        (line, {role: cells[row] for role, cells in found.items()})
        for row, line in enumerate(table.lines)
    )


def _sheets(source: Source, sheet: str | None) -> list[Sheet]:
    if source.workbook:
        from pickwave._readers.tables import workbook  # Most runs need none of its libraries.

        return list(workbook.sheets(source.workbook, source.path, sheet))
    if sheet is not None:
        raise InputError(f"{source.path}: --sheet is for workbooks, and this is a text file")
    return list(delimited.readings(source.text, source.path))


def _read_body(header: Header, problems: Problems) -> tuple[list[int], dict[int, Column]]:
    """The rows that hold anything in a column that matters, and those columns."""
    sheet, names = header.sheet, header.names
    indices = sorted({i for at in (*header.clear.values(), *header.vague.values()) for i in at})
    if len(indices) > _MAX_CANDIDATES:
        raise InputError(
            f"{sheet.file}, line {header.line}: {len(indices)} columns have a header that could "
            f"be meant, and the limit is {_MAX_CANDIDATES}; remove those that are not needed"
        )
    pick = itemgetter(*indices, indices[0])  # One more, to get a tuple even from one column.
    lines: list[int] = []
    flat: list[Any] = []
    for line, cells in dropwhile(lambda row: row[0] <= header.line, sheet.rows()):
        if len(cells) != len(names):
            if _RULE.fullmatch("".join(cells).strip()):
                continue
            if cause := sheet.misfit(cells, names):
                problems.add(sheet.file, line, cause)
                continue
            cells = cells + [""] * (indices[-1] + 1 - len(cells))
        lines.append(line)
        flat += pick(cells)

    texts = [sheet.texts(i, lines, flat[at :: len(indices) + 1]) for at, i in enumerate(indices)]
    # Exports that were joined, or printed page by page, repeat their header.
    idle = {tuple(names[index] for index in indices), ("",) * len(indices)}
    if not idle.isdisjoint(zip(*texts, strict=True)):
        rows = [row for row, cells in enumerate(zip(*texts, strict=True)) if cells not in idle]
        lines, texts = [lines[r] for r in rows], [[cells[r] for r in rows] for cells in texts]
    return lines, {i: Column(names[i], i, cells) for i, cells in zip(indices, texts, strict=True)}
