"""What kind of values a column holds: numbers, parts of a quantity, or numbers with a unit."""

import re
from collections.abc import Iterable
from itertools import islice

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary.packing import packing_of
from pickwave._readers.tables.numbers import parse_numbers
from pickwave._readers.tables.table import Column

# So many distinct cells show what kind of column it is.
_SAMPLED = 200
_AMOUNT_AND_UNIT = re.compile(r"(\d[\d.,]{0,20}) ?([^\W\d_][\w .]{0,30})")


def sample(column: Column) -> list[str]:
    """Some of the column's distinct cells that are not blank."""
    return list(islice(filter(None, dict.fromkeys(column.cells)), _SAMPLED))


def numbers_in(cells: list[str]) -> list[float]:
    """The cells as numbers, or none unless most of them are numbers."""
    values = [value for value in parse_numbers(cells, "").values if value is not None]
    return values if 2 * len(values) > len(cells) else []


def is_share(pairs: set[tuple[float, float]]) -> bool:
    """Whether the first of each pair looks like a part of the second, a quantity.

    It is never more, is whole where the quantity is, and is either none somewhere or the whole of
    two different quantities. Zeros and ones alone are a flag.
    """
    within = all(0 <= part <= whole and (whole % 1 or not part % 1) for part, whole in pairs)
    has_none = any(part == 0 for part, _ in pairs)
    wholes_reached = sum(1 < part == whole for part, whole in pairs)
    return within and any(part > 1 for part, _ in pairs) and (has_none or wholes_reached > 1)


def split_off_units(export: Export, column: Column, unit_role: str) -> None:
    """Move the units of cells such as "2 boxes" and "500 g" into a column of their own."""
    if export.columns(unit_role):
        return
    parts = _amounts_and_units(set(column.cells))
    if parts:
        units = [parts[cell][1] if cell in parts else "" for cell in column.cells]
        column.cells[:] = [parts[cell][0] if cell in parts else cell for cell in column.cells]
        position = -len(export.table.columns)  # Below zero, as it has no place in the file.
        export.table.columns[position] = Column(column.name, position, units)
        export.roles[position] = unit_role


def without_units(cells: list[str]) -> list[str]:
    """The cells, with "9 pcs" as "9"."""
    parts = _amounts_and_units(cells)
    return [parts[cell][0] if cell in parts else cell for cell in cells]


def _amounts_and_units(cells: Iterable[str]) -> dict[str, tuple[str, ...]]:
    matches = {cell: _AMOUNT_AND_UNIT.fullmatch(cell) for cell in cells}
    return {
        cell: match.groups()
        for cell, match in matches.items()
        if match and packing_of(match[2]).kind != "unknown"
    }
