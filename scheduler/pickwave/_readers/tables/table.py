"""Tables as people save them: the columns that matter, by role, from text or a workbook."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from pickwave._readers.answers import answer
from pickwave._readers.problems import Problems, place, quote, refusal
from pickwave._readers.tables import delimited
from pickwave._readers.tables.body import Column, read_body
from pickwave._readers.tables.header_names import Names, header_key
from pickwave._readers.tables.header_row import (
    JOINED_PART,
    Wanted,
    find_header,
    joined_parts,
    named,
)
from pickwave._readers.tables.memory import MemoryTable, Origin
from pickwave._readers.tables.numbers import parse_numbers
from pickwave._readers.tables.sheet import Sheet
from pickwave._readers.tables.text import decode, read_bytes
from pickwave_common.errors import Answer, InputError, Question

_VALUES_KEPT = 50
# A zip archive, an empty one, and the container of Excel 97-2003.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


class TableContent(NamedTuple):
    """A table's content: a file's text and encoding, a workbook's bytes, or a program's rows."""

    path: Path
    text: str = ""
    encoding: str = ""
    workbook: bytes = b""
    rows: MemoryTable | None = None


def open_source(origin: Origin, encoding: str | None = None) -> TableContent:
    """Read a file, and tell by its content whether it is text or a workbook."""
    if isinstance(origin, MemoryTable):
        return TableContent(Path(origin.file), rows=origin)
    data = read_bytes(origin)
    if data.startswith(_WORKBOOK_SIGNATURES):
        return TableContent(origin, workbook=data)
    return TableContent(origin, *decode(data, origin, encoding))


class Table:
    """The rows below a header. Rows of the wrong shape go to `problems`."""

    def __init__(
        self, source: TableContent, wanted: Wanted, problems: Problems, sheet: str | None = None
    ) -> None:
        self.wanted, self.problems = wanted, problems
        if source.rows is not None:
            source.rows.name_columns_if_empty([wanted.given.get(r, r) for r in wanted.needed()])
        self.header = find_header(_sheets(source, sheet), wanted)
        self.file = self.header.sheet.file
        self.lines, self.columns = read_body(self.header, wanted, problems)
        self.chosen: dict[str, str] = {}
        self.name = source.path.name + self.file.removeprefix(str(source.path))
        self.remarks: list[str] = []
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
        if numbers.ambiguity:
            row, question = numbers.ambiguity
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

    def place(self, row: int) -> str:
        """Where the row stands, for a message."""
        return place(self.file, self.lines[row])

    def fault(self, row: int, cause: str, order: str | None = None) -> None:
        self.problems.add(self.file, self.lines[row], cause, order)

    def remark(self, text: str) -> None:
        self.remarks.append(text)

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
    source: TableContent, columns: dict[str, tuple[str, ...]], required: set[str]
) -> Table:
    """A table with rows of the right shape, given the headers that each role may have."""
    roles = {role: Names(frozenset(map(header_key, names))) for role, names in columns.items()}
    table = Table(source, Wanted(roles=roles, required=frozenset(required)), Problems())
    table.problems.stop_if_any()
    return table


def _sheets(source: TableContent, sheet: str | None) -> list[Sheet]:
    if source.rows is not None:
        if sheet is not None:
            raise InputError(f"{source.path}: sheet is for workbooks, and these are rows")
        return [source.rows]
    if source.workbook:
        from pickwave._readers.tables import workbook  # Most runs need none of its libraries.

        return workbook.sheets(source.workbook, source.path, sheet)
    if sheet is not None:
        raise InputError(f"{source.path}: --sheet is for workbooks, and this is a text file")
    return list(delimited.readings(source.text, source.path))
