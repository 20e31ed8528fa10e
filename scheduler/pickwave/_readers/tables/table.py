"""Tables as people save them: the columns that matter, by role, from text or a workbook."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import dropwhile
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from pickwave._readers.answers import answer
from pickwave._readers.orders.headers import SAP_QUANTITIES, Names, header_key
from pickwave._readers.problems import Problems, quote, refusal
from pickwave._readers.tables import delimited
from pickwave._readers.tables.header_row import (
    JOINED_PART,
    Header,
    Wanted,
    find_header,
    joined_parts,
    named,
)
from pickwave._readers.tables.numbers import fixed_decimal, parse_numbers
from pickwave._readers.tables.sheet import Sheet
from pickwave._readers.tables.text import decode, read_bytes
from pickwave_common.errors import Answer, InputError, Question

_MAX_CANDIDATES = 50
_VALUES_KEPT = 50
# Rows become columns in chunks of about this many cells, so that few are ever held twice.
_CHUNK_CELLS = 50_000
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
        self.lines, self.columns = _read_body(self.header, wanted, problems)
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
        given = self.wanted.given.get(role, "")
        if role in self.header.clear and joined_parts(given, self.header.names):
            self.chosen[role] = given
            return self.join(given)
        clear = [self.columns[index] for index in self.header.clear.get(role, ())]
        vague = [self.columns[index] for index in self.header.vague.get(role, ())]
        found = clear or list(filter(fits, vague))
        if not found:
            return None
        first, *others = [column for column in found if any(column.cells)] or found
        if any(other.cells != first.cells for other in others):
            self._ask_which(role, [first, *others])
            raise self.problems.error()
        self.chosen[role] = first.name
        return first

    def join(self, template: str) -> Column:
        """The column that a template such as {Aisle}-{Bay} spells. Its parts must be loaded."""
        for column in self.columns.values():
            if column.position < 0 and column.name == template:
                return column
        pieces = JOINED_PART.split(template)
        parts = [self.columns[named(name, self.header.names)[0]] for name in pieces[1::2]]
        rows = list(zip(*(part.cells for part in parts), strict=True))
        texts = {cells: _joined(pieces[::2], cells) for cells in set(rows)}
        position = -len(self.columns)  # Below zero, as it has no place in the file.
        self.columns[position] = Column(template, position, [texts[cells] for cells in rows])
        return self.columns[position]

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
            marks = [answer(f"read a decimal {mark}", decimal=mark) for mark in ("point", "comma")]
            self.ask(column, question, marks, row)
        return numbers.values, numbers.faults

    def keep(self, rows: list[int]) -> None:
        """Drop all other rows."""
        self.lines = list(map(self.lines.__getitem__, rows))
        for column in self.columns.values():
            column.cells[:] = map(column.cells.__getitem__, rows)

    def ask(
        self,
        column: Column,
        text: str,
        answers: Iterable[Answer],
        row: int | None = None,
        several: bool = False,
    ) -> None:
        """Record a question about a column, at a row that shows the doubt or else at the header."""
        line = self.header.line if row is None else self.lines[row]
        values = tuple(dict.fromkeys(column.cells))[:_VALUES_KEPT]
        question = Question(self.file, line, text, column.name, values, tuple(answers), several)
        self.problems.ask(question)

    def fault(self, row: int, cause: str, order: str | None = None) -> None:
        self.problems.add(self.file, self.lines[row], cause, order)

    def remark(self, text: str) -> None:
        self._remarks.append(text)

    def notes(self) -> list[str]:
        """How the table was read."""
        read = ", ".join(f"{quote(name)} as {role}" for role, name in self.chosen.items())
        return [f"{self._name}: {text}" for text in (f"read {read}", *self._remarks)]

    def _ask_which(self, role: str, columns: list[Column]) -> None:
        names = [column.name for column in columns[:10]]
        if len(set(names)) < len(names):
            names = [f"{name}#{names[: at + 1].count(name)}" for at, name in enumerate(names)]
        text = f"{' and '.join(map(quote, names))} could each be the {role} column, and they differ"
        if not self.wanted.flag:
            raise refusal(self.file, self.header.line, f"{text}; keep only one")
        full_role = self.wanted.flag.removeprefix("--column ") + role
        answers = [answer(f"read {quote(name)}", columns={full_role: name}) for name in names]
        self.ask(columns[0], text, answers)


def _joined(separators: list[str], cells: Sequence[str]) -> str:
    """Blank cells at the end take their separators with them: a bin may have no level."""
    if not any(cells):
        return ""
    count = max(at for at, cell in enumerate(cells, 1) if cell)
    text = "".join(before + cell for before, cell in zip(separators, cells[:count], strict=False))
    return text + separators[-1]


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


def _read_body(
    header: Header, wanted: Wanted, problems: Problems
) -> tuple[list[int], dict[int, Column]]:
    """The lines that hold anything in a column with a role, and all the wanted columns."""
    sheet, names = header.sheet, header.names
    in_roles = sorted({i for at in (*header.clear.values(), *header.vague.values()) for i in at})
    if len(in_roles) > _MAX_CANDIDATES:
        cause = (
            f"{len(in_roles)} columns have a header that could be meant, and the limit is "
            f"{_MAX_CANDIDATES}; remove those that are not needed"
        )
        raise refusal(sheet.file, header.line, cause)
    indices = sorted({*in_roles, *(wanted.also_read(names) if wanted.also_read else ())})
    lines: list[int] = []
    texts: dict[int, list[str]] = {index: [] for index in indices}
    distinct: dict[str, str] = {}
    for chunk_lines, rows in _chunks(header, indices[-1] + 1, problems):
        lines += chunk_lines
        for index in indices:
            cells = sheet.texts(index, chunk_lines, list(map(itemgetter(index), rows)))
            # Equal cells share one string, unless some are numbers that are marked as stored.
            shareable = set(map(type, cells)) == {str}
            texts[index] += map(distinct.setdefault, cells, cells) if shareable else cells
        if len(distinct) > 4 * _CHUNK_CELLS:
            distinct.clear()

    # Exports that were joined, or printed page by page, repeat their header.
    idle = {tuple(names[index] for index in in_roles), ("",) * len(in_roles)}
    role_texts = [texts[index] for index in in_roles]
    if not idle.isdisjoint(zip(*role_texts, strict=True)):
        kept = [row for row, cells in enumerate(zip(*role_texts, strict=True)) if cells not in idle]
        lines = [lines[row] for row in kept]
        texts = {index: [cells[row] for row in kept] for index, cells in texts.items()}
    return lines, {index: Column(names[index], index, cells) for index, cells in texts.items()}


def _chunks(
    header: Header, width: int, problems: Problems
) -> Iterator[tuple[list[int], list[list[Any]]]]:
    """The well-formed rows below the header with their lines, each at least `width` cells long."""
    sheet, names = header.sheet, header.names
    chunk_rows = _CHUNK_CELLS // len(names)
    lines: list[int] = []
    rows: list[list[Any]] = []
    for line, cells in dropwhile(lambda row: row[0] <= header.line, sheet.rows()):
        if len(cells) != len(names):
            if _RULE.fullmatch("".join(cells).strip()):
                continue
            if cause := sheet.misfit(cells, names):
                problems.add(sheet.file, line, cause)
                continue
            cells = cells + [""] * (width - len(cells))
        lines.append(line)
        rows.append(cells)
        if len(rows) == chunk_rows:
            yield lines, rows
            lines, rows = [], []
    yield lines, rows
