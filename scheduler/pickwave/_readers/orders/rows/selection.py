"""The rows that the user keeps with --only and drops with --except."""

import fnmatch
import re
from collections.abc import Iterable, Mapping, Sequence

from pickwave._readers.orders.export import Export
from pickwave._readers.problems import quote, quote_all, suggest
from pickwave._readers.settings import own
from pickwave._readers.tables.table import Column


def select_rows(export: Export) -> None:
    """Apply both settings. A column that they decide on raises no question afterwards."""
    settings = export.settings
    # All are matched first, so that one setting does not hide the cells that another names.
    kept = _matches(export, "--only", settings.only)
    dropped = _matches(export, "--except", settings.exclude)
    for column, cells in kept:
        export.kept_by_user.add(column.position)
        export.settled.add(column.position)
        others = [cell for cell in dict.fromkeys(column.cells) if cell not in cells]
        _drop(export, column, others, "--only")
    for column, cells in dropped:
        if cells:
            export.settled.add(column.position)
        _drop(export, column, [c for c in dict.fromkeys(column.cells) if c in cells], "--except")


def _matches(
    export: Export, flag: str, by_header: Mapping[str, Sequence[str]]
) -> list[tuple[Column, set[str]]]:
    found = []
    for header in own(by_header, export.prefix):
        patterns = by_header[export.prefix + header]
        column = export.find(header)
        cells = set(column.cells)
        matched = {pattern: _matching(pattern, cells) for pattern in patterns}
        for pattern in (pattern for pattern in patterns if not matched[pattern]):
            hint = suggest(pattern, sorted(cells)[:1000])
            export.table.remark(f"no {quote(column.name)} is {quote(pattern)} ({flag}){hint}")
        found.append((column, set().union(*matched.values())))
    return found


def _matching(pattern: str, cells: Iterable[str]) -> set[str]:
    """The cells that equal the pattern whatever their case; in it, * stands for any text."""
    literal = re.sub(r"([?\[])", r"[\1]", pattern.strip().casefold())
    expression = re.compile(fnmatch.translate(literal))
    return {cell for cell in cells if expression.match(cell.casefold())}


def _drop(export: Export, column: Column, cells: list[str], flag: str) -> None:
    reason = f"whose {quote(column.name)} is {quote_all(cells)} ({flag})"
    export.leave_out_cells(column, dict.fromkeys(cells, reason))
