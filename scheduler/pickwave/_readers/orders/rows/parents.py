"""Exports that write an order's own cells on its first row only, and leave them blank below."""

import re
from itertools import compress

from pickwave._readers.answers import answer
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.problems import quote
from pickwave._readers.settings import own
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.table import Column

_INHERITED_ROLES = (
    *("state", "side_state", "remote_state", "share_done", "payment", "flag", "refund"),
    *("order_type", "fulfiller", "site"),
)
_FEW_ORDERS = 3
_PRODUCT_IN_BRACKETS = re.compile(r"\[.+?\]\s")


def has_odoo_products(export: Export) -> bool:
    """Whether products are written as "[code] name", or lie in a child table, as Odoo's do."""
    table = export.table
    columns = (table.columns[index] for index in table.header.vague.get("sku", ()))
    return any(
        "product" in column.key
        and ("/" in column.name or any(map(_PRODUCT_IN_BRACKETS.match, column.cells[:100])))
        for column in columns
    )


def fill_down(export: Export, order: Column) -> None:
    """Give each line the cells of its order: its number, its state and its site."""
    fill_named_columns(export, order)
    if export.plan.child_columns:
        _fill_parent_table(export, order)
    else:
        _continue_orders(export, order)
        _fill_order_level_columns(export, order)


def fill_named_columns(export: Export, order: Column | None = None) -> None:
    """Apply --fill-down. Other columns than the order's own are filled within an order only."""
    columns = [export.find(header) for header in own(export.settings.fill_down, export.prefix)]
    for column in sorted(columns, key=lambda column: column is not order):
        starts = list(map(bool, column.cells))
        if order and column is not order:
            starts = [a or b for a, b in zip(starts, _starts_of_orders(order), strict=True)]
        _continue_cells(column, starts)


def _starts_of_orders(order: Column) -> list[bool]:
    above = ["", *order.cells]
    return [bool(cell) and cell != last for cell, last in zip(order.cells, above, strict=False)]


def _continue_cells(column: Column, starts: list[bool]) -> None:
    """Fill each blank cell from the last row that starts a parent."""
    cells, above = column.cells, ""
    for row, is_start in enumerate(starts):
        if is_start:
            above = cells[row]
        elif not cells[row]:
            cells[row] = above


def _fill_parent_table(export: Export, order: Column) -> None:
    """The headers say which columns are the parent's."""
    parents = [
        column
        for column in export.table.columns.values()
        if column.position not in export.plan.child_columns
    ]
    key = next((c for c in (order, *parents) if c in parents and any(c.cells[:1])), None)
    if key is None or all(key.cells):
        return
    starts = list(map(bool, key.cells))
    for column in parents:
        _continue_cells(column, starts)
    export.table.remark(f"a row with a blank {quote(key.name)} belongs to the one above")


def _continue_orders(export: Export, order: Column) -> None:
    """Carry an order down where it is blank on purpose, and ask where that is likely."""
    table, cells = export.table, order.cells
    if all(cells):
        return
    filled = list(map(bool, cells))
    others = (column for column in table.columns.values() if column is not order)
    blank_together = any(list(map(bool, column.cells)) == filled for column in others)
    if export.system.continues_orders or has_odoo_products(export) or blank_together:
        _continue_cells(order, filled)
        table.remark(f"a blank {quote(order.name)} continues the order above")
        return
    merged = table.header.sheet.merged(order.position)
    above, last_line = "", 0
    for row, line in enumerate(table.lines):
        if cells[row]:
            above, last_line = cells[row], merged.get(line, line)
        elif line <= last_line:
            cells[row] = above


def ask_about_blank_orders(export: Export, order: Column) -> None:
    """A line of no known order cannot be left out with its order, so it always stops the run."""
    if "" in order.cells and order.cells[0] and order.position >= 0:
        text = f"{order.name} is empty; every line must name its order"
        label = "let each blank cell continue the order above"
        answers = [answer(label, fill_down=[export.flag_name(order)])]
        export.table.ask(order, text, answers, order.cells.index(""))


def _fill_order_level_columns(export: Export, order: Column) -> None:
    """A column that only first rows fill is the order's, if its header or the file agrees."""
    chosen_by = map(export.find, export.settings.selecting_columns(export.prefix))
    candidates = [c for c in (*export.columns(*_INHERITED_ROLES), *chosen_by) if not all(c.cells)]
    if not candidates:
        return
    starts = _starts_of_orders(order)
    later = [not is_start for is_start in starts]
    # A column that fills just the first rows shows the shape. In a short file, ticks may stand
    # there by chance.
    has_the_shape = any(
        list(map(bool, column.cells)) == starts
        for column in export.table.columns.values()
        if export.roles.get(column.position) != "flag" or sum(starts) > _FEW_ORDERS
    )
    known = set(map(header_key, export.system.order_level))
    for column in candidates:
        words = export.header_words(column)
        is_orders = column.key in known or hw.OF_AN_ORDER.any_in(words)
        is_lines = hw.OF_A_LINE.any_in(words) or any(compress(column.cells, later))
        is_a_pickers_tick = hw.PICKING.any_in(words) and "" in compress(column.cells, starts)
        if (is_orders or (has_the_shape and not is_a_pickers_tick)) and not is_lines:
            _continue_cells(column, starts)
