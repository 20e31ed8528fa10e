"""A table of orders or stock with a role for every column, and an account of every row."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import compress
from typing import Any, NamedTuple, TypeVar

from pickwave._readers.orders.column_search import ColumnSearch
from pickwave._readers.orders.header_plan import TableKind
from pickwave._readers.orders.vocabulary.flag_headers import unglued
from pickwave._readers.orders.vocabulary.header_roles import UNKNOWN
from pickwave._readers.orders.vocabulary.header_words import OUTSTANDING, QUANTITY
from pickwave._readers.orders.vocabulary.words import Phrase, words_of
from pickwave._readers.problems import Problems, line_name, quote, refusal, suggest
from pickwave._readers.settings import Settings
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.header_row import joined_parts, named
from pickwave._readers.tables.numbers import fixed_decimal, parse_numbers
from pickwave._readers.tables.table import Column, Table, TableContent
from pickwave_common.reading import SkippedRows, TableReading

_Item = TypeVar("_Item")
_LINES_KEPT = 20


class Amounts(NamedTuple):
    """A column of numbers. A value is None where the cell is blank or has a fault."""

    values: list[float | None]
    faults: list[str | None]


class Export:
    """The rows that are still in question, with the user's settings for this table."""

    def __init__(
        self, source: TableContent, kind: TableKind, settings: Settings, problems: Problems
    ) -> None:
        self.kind, self.settings, self.problems = kind, settings, problems
        search = ColumnSearch(kind, settings)
        self.prefix, self.given = search.prefix, search.given
        sheet = settings.sheet if kind == "orders" else None
        self.table = Table(source, search.wanted(), problems, sheet)
        for header in settings.named_columns(self.prefix):
            self.find(header)
        self.plan = search.plan_of(self.table.header.names)
        self.system = self.plan.system
        self.roles = search.detail_roles(self.table.header)
        """The further role of each loaded column that is not read in a main one, by position."""
        self.settled: set[int] = set()
        """The positions of the columns by which the user has chosen rows."""
        self.kept_by_user: set[int] = set()
        """Of those, the ones whose cells --only lists: they count, whatever they say."""
        self.varied = {c.position for c in self.table.columns.values() if _varies(c.cells)}
        """The positions of the columns that do not hold one value throughout the file."""
        self._rows = len(self.table.lines)
        self._skipped: dict[str, list[int]] = defaultdict(list)
        self._followers: list[list[Any]] = []
        self._amounts: dict[int, Amounts] = {}
        self._details_read: list[tuple[str, str]] = []

    def main_column(self, role: str, fits: Callable[[Column], bool] | None = None) -> Column | None:
        """As `Table.column`. The columns that it takes have no other role from then on."""
        column = self.table.column(role, fits)
        if column and column.position >= 0:
            self.roles.pop(column.position, None)
        elif column:
            for part in joined_parts(column.name, self.table.header.names):
                position = self.find(part).position
                # Two sites' orders may share a number, and their floors still differ.
                if role == "bin" or self.roles.get(position) != "site":
                    self.roles.pop(position, None)
        return column

    def columns(self, *roles: str) -> list[Column]:
        """The columns in these further roles, from left to right."""
        return [self.table.columns[at] for at, role in self.roles.items() if role in roles]

    def first_filled(self, role: str) -> Column | None:
        """The first column in this further role that holds anything, which counts as read."""
        column = next((column for column in self.columns(role) if any(column.cells)), None)
        if column:
            self.mark_read(role, column)
        return column

    def role_by_header(self, column: Column) -> str:
        """The role that the column's header suggests, whichever it is read in."""
        return self.plan.roles[column.position] if column.position >= 0 else UNKNOWN

    def counts(self, column: Column) -> bool:
        """Whether the header has a word for a quantity."""
        return QUANTITY.any_in(self.header_words(column))

    def tells_outstanding(self) -> bool:
        """Whether a column says how much of a line is left, or how much is done."""
        quantity = words_of(self.table.chosen.get("quantity", ""))
        return bool(self.columns("outstanding", "done")) or OUTSTANDING.any_in(quantity)

    def speaks_known_language(self) -> bool:
        """False if not even the header of the quantity, or of the stock's product, was known."""
        role = "quantity" if self.kind == "orders" else "sku"
        return role in self.plan.clear or role in self.plan.vague or not self.given.get(role)

    def mark_read(self, role: str, column: Column) -> None:
        """Have the notes say that the column was read in this role."""
        if (role, column.name) not in self._details_read:
            self._details_read.append((role, column.name))

    def find(self, header: str) -> Column:
        """The column that one of the user's settings names."""
        top = self.table.header
        if not (found := named(header, top.names)):
            raise refusal(
                self.table.file, top.line, f"no column {quote(header)}{suggest(header, top.names)}"
            )
        return self.table.columns[found[0]]

    def flag_name(self, column: Column) -> str:
        """The column as --only, --except and --ignore name it."""
        names = self.table.header.names
        if names.count(column.name) > 1:
            return f"{self.prefix}{column.name}#{names[: column.position + 1].count(column.name)}"
        return self.prefix + column.name

    def header_words(self, column: Column) -> Phrase:
        """The words of the header, without the name of a child table."""
        return unglued(words_of(self.plan.fields[column.position] if column.position >= 0 else ""))

    def amounts(self, column: Column) -> Amounts:
        """The column's numbers. Read early, all rows help to tell the decimal mark."""
        if column.position not in self._amounts:
            values, faults = self.table.numbers(column, self._decimal_mark(column))
            by_row = list(map(faults.get, range(len(values))))
            self._amounts[column.position] = Amounts(self.follow(values), self.follow(by_row))
        return self._amounts[column.position]

    def follow(self, by_row: list[_Item]) -> list[_Item]:
        """Keep this list in step with the rows, as they are left out or repeated."""
        self._followers.append(by_row)
        return by_row

    def leave_out(self, reasons: Iterable[str | None]) -> None:
        """Drop each row that has a reason. A reason continues "skipped 3 lines ..."."""
        by_row = list(reasons)
        if not any(by_row):
            return
        for reason, line in compress(zip(by_row, self.table.lines, strict=True), by_row):
            self._skipped[reason or ""].append(line)
        self.keep([row for row, reason in enumerate(by_row) if not reason])

    def leave_out_cells(self, column: Column, reasons: Mapping[str, str]) -> None:
        """Drop the rows whose cell in this column has a reason."""
        if reasons:
            self.leave_out(map(reasons.get, column.cells))

    def keep(self, rows: list[int]) -> None:
        """Make these the rows; one may be given several times."""
        self.table.keep(rows)
        for by_row in self._followers:
            by_row[:] = map(by_row.__getitem__, rows)

    def reading(self) -> TableReading:
        """The account of the columns and rows so far."""
        skipped = []
        for reason, lines in self._skipped.items():
            distinct = list(dict.fromkeys(lines))  # A kit's parts share its line.
            skipped.append(SkippedRows(reason, len(distinct), tuple(distinct[:_LINES_KEPT])))
        roles = (*self.table.chosen.items(), *self._details_read)
        return TableReading(
            file=self.table.name,
            headers=tuple(self.table.header.names),
            roles=tuple((self.prefix + role, header) for role, header in roles),
            rows=self._rows,
            used=self._rows - sum(rows.count for rows in skipped),
            skipped=tuple(skipped),
            use="to pick" if self.kind == "orders" else "used",
            line_word=line_name(self.table.file, 1).split()[0],
        )

    def notes(self) -> list[str]:
        """The roles that were read, the account of the rows, and the table's remarks."""
        reading = self.reading()
        read = ", ".join(
            f"{quote(header)} as {role.removeprefix(self.prefix)}" for role, header in reading.roles
        )
        remarks = (f"{reading.file}: {text}" for text in self.table.remarks)
        return [f"{reading.file}: read {read}", *reading.account(), *remarks]

    def _decimal_mark(self, column: Column) -> str | None:
        """The user's mark, or else that of a system which always writes three decimals."""
        if self.settings.decimal or column.key not in map(header_key, self.system.three_decimals):
            return self.settings.decimal
        cells = list(dict.fromkeys(column.cells))
        ambiguity, mark = parse_numbers(cells, column.name).ambiguity, fixed_decimal(cells)
        if ambiguity and mark:
            cause = f"{self.system.name} gives {column.name} three decimals"
            self.table.remark(f"{cells[ambiguity[0]]} has a decimal {mark}: {cause}")
        return mark


def _varies(cells: list[str]) -> bool:
    return len(cells) == 1 or any(cell != cells[0] for cell in cells)
