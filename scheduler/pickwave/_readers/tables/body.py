"""The rows below a header, as columns of text."""

import re
from collections.abc import Iterator
from itertools import dropwhile
from operator import itemgetter
from typing import Any, NamedTuple

from pickwave._readers.problems import Problems, refusal
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.header_row import Header, Wanted
from pickwave._readers.tables.unit_row import read_units

_MAX_CANDIDATES = 50
# Rows become columns in chunks of about this many cells, so that few are ever held twice.
_CHUNK_CELLS = 8_000
# Blank lines, rules, and the end of a code fence that was pasted along with the table.
_RULE = re.compile(r"[-=`\s]*")


class Column(NamedTuple):
    """A column's header, its position and its cells.

    `unit` is what a row of units under the header says of it, if there is such a row.
    """

    name: str
    position: int
    cells: list[str]
    unit: str = ""

    @property
    def key(self) -> str:
        return header_key(self.name)


def read_body(
    header: Header, wanted: Wanted, problems: Problems
) -> tuple[list[int], dict[int, Column]]:
    """The lines that hold anything in a wanted column, and those columns."""
    sheet, names = header.sheet, header.names
    in_roles = sorted({i for at in (*header.clear.values(), *header.vague.values()) for i in at})
    if len(in_roles) > _MAX_CANDIDATES:
        cause = (
            f"{len(in_roles)} columns have a header that could be meant, and the limit is "
            f"{_MAX_CANDIDATES}; remove those that are not needed"
        )
        raise refusal(sheet.file, header.line, cause)
    indices = sorted({*in_roles, *(wanted.also_read(names) if wanted.also_read else ())})
    lines, texts = _read_columns(header, indices, problems)
    units = read_units(texts, in_roles)

    # Exports that were joined, or printed page by page, repeat their header.
    blank = ("",) * len(in_roles)
    idle = {tuple(names[index] for index in in_roles), blank}
    if units is not None:
        idle.add(tuple(texts[index][0] for index in in_roles))
    role_texts = [texts[index] for index in in_roles]
    if not idle.isdisjoint(zip(*role_texts, strict=True)):
        kept = [
            row
            for row, cells in enumerate(zip(*role_texts, strict=True))
            if cells not in idle or (cells == blank and any(at[row] for at in texts.values()))
        ]
        lines = [lines[row] for row in kept]
        texts = {index: [cells[row] for row in kept] for index, cells in texts.items()}
    return lines, {
        index: Column(names[index], index, cells, (units or {}).get(index, ""))
        for index, cells in texts.items()
    }


def _read_columns(
    header: Header, indices: list[int], problems: Problems
) -> tuple[list[int], dict[int, list[str]]]:
    """Each row's line, and the texts of the columns at these positions."""
    sheet = header.sheet
    lines: list[int] = []
    texts: dict[int, list[str]] = {index: [] for index in indices}
    shared: dict[int, dict[str, str]] = {index: {} for index in indices}
    for chunk_lines, rows in _chunks(header, indices[-1] + 1, problems):
        lines += chunk_lines
        for index in indices:
            cells = sheet.texts(index, chunk_lines, list(map(itemgetter(index), rows)))
            # Equal cells share one string, unless some are numbers that are marked as stored.
            if sheet.shares_texts or set(map(type, cells)) != {str}:
                texts[index] += cells
            else:
                texts[index] += map(shared[index].setdefault, cells, cells)
    return lines, texts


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
            if _RULE.fullmatch("".join(map(str, cells)).strip()):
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
