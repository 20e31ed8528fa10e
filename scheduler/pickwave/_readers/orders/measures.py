"""Each order line's weight or volume, from the orders or from the stock."""

import math

from pickwave._readers.orders.stock_table import StockTable
from pickwave._readers.problems import quote
from pickwave._readers.tables.table import Column, Table
from pickwave_common.errors import InputError


def read_measure(
    role: str,
    table: Table,
    skus: list[str],
    quantities: list[float | None],
    stock: StockTable | None,
    decimal: str | None,
) -> list[float | str]:
    """For each row the whole line's weight or volume (`role`), or why that is not known."""
    in_stock = stock if stock and role in stock.numbers else None
    kind, column = _column(role, table)
    if not column and not in_stock:
        raise InputError(
            f"{table.file}, line {table.header.line}: the trolley has a {role} limit, but no "
            f"column gives a {role}; name one with --column unit_{role}=NAME, "
            f"--column line_{role}=NAME or --column stock.{role}=NAME"
        )
    values: list[float | None] = [None] * len(skus)
    faults: dict[int, str] = {}
    if column:
        values, faults = table.numbers(column, decimal)
        if kind == role:
            kind = _kind_by_evidence(role, table, column, skus, quantities, values)

    def of_line(row: int) -> float | str:
        value, quantity = values[row], quantities[row] or 0
        if row in faults:
            return faults[row]
        if value is None:
            unit = in_stock.measure(skus[row], role) if in_stock else f"the line has no {role}"
            return unit if isinstance(unit, str) else unit * quantity
        if value < 0:
            return f"{role} {value:g} is below zero"
        return value * quantity if kind == f"unit_{role}" else value

    return [of_line(row) for row in range(len(skus))]


def _column(role: str, table: Table) -> tuple[str, Column | None]:
    """A column that the user named comes first, then one whose header says what it is."""
    kinds = (f"unit_{role}", f"line_{role}", role)
    for kind in sorted(kinds, key=lambda kind: kind not in table.wanted.given):
        if column := table.column(kind):
            return kind, column
    return role, None


def _kind_by_evidence(
    role: str,
    table: Table,
    column: Column,
    skus: list[str],
    quantities: list[float | None],
    values: list[float | None],
) -> str:
    """A product that is ordered in different quantities shows whether the figure is per unit."""
    rows = [(s, q, v) for s, q, v in zip(skus, quantities, values, strict=True) if q and v]
    first: dict[str, tuple[float, float]] = {}
    per_unit = per_line = True
    for sku, quantity, value in rows:
        its_quantity, its_value = first.setdefault(sku, (quantity, value))
        per_unit &= value == its_value
        per_line &= math.isclose(value / quantity, its_value / its_quantity, rel_tol=0.01)
    if per_unit != per_line:
        kind = f"unit_{role}" if per_unit else f"line_{role}"
        table.chosen[kind] = table.chosen.pop(role)
        how = "stays the same whatever" if per_unit else "grows in step with"
        table.remark(f"a product's {quote(column.name)} {how} the quantity, so it is a {kind}")
        return kind
    if any(quantity != 1 for _, quantity, _ in rows):
        name = quote(column.name)
        table.problems.add(
            table.file,
            table.header.line,
            f"{name} may be the {role} of one unit or of the whole line; say which with "
            f"--column unit_{role}={name} or --column line_{role}={name}",
        )
    return f"line_{role}"
