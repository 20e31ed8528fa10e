"""Which rows of an orders table are lines to pick, and whose they are."""

import re

from pickwave._readers.orders.codes import read_codes
from pickwave._readers.orders.headers import ODOO_ORDERS, header_key
from pickwave._readers.problems import plural, quote
from pickwave._readers.tables.table import Column, Table
from pickwave_common.errors import InputError

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?|(gesamt)?summe:?|gesamt:?", re.IGNORECASE)
_PICKING = frozenset(("", "pick", "take", "picking"))
# The other work types of Dynamics 365, and Business Central's.
_NOT_PICKING = frozenset(
    ("put", "place", "count", "adjustment", "custom", "quarantine", "print", "statuschange")
) | {"licenseplatebuild", "packtonestedlicenseplate", "qualitycheck"}


def order_column(table: Table) -> Column:
    """Name, Reference and Source mean the order only in Shopify's and Odoo's files."""
    shopify = any(header_key(name).startswith("lineitem") for name in table.header.names)
    meant = {"name"} if shopify else {"warehouseworkid"}
    odoo = _has_odoo_products(table)
    column = table.column("order", lambda column: odoo or column.key in meant)
    if column is None:
        name = quote(table.header.names[table.header.vague["order"][0]])
        raise InputError(
            f"{table.file}, line {table.header.line}: no column is clearly the order; if {name} "
            f"is, add --column order={name}, or else name another"
        )
    return column


def fill_order_cells(table: Table, order: Column) -> None:
    """Carry an order down where the file leaves it blank on purpose: merged cells, and Odoo."""
    cells = order.cells
    if all(cells):
        return
    merged = table.header.sheet.merged(order.position)
    odoo = order.key in ODOO_ORDERS or _has_odoo_products(table)
    above, last_line = "", 0
    for row, line in enumerate(table.lines):
        if cells[row]:
            above, last_line = cells[row], merged.get(line, line)
        elif odoo or line <= last_line:
            cells[row] = above
    if odoo:
        table.remark(f"a blank {quote(order.name)} continues the order above, as Odoo writes it")


def _has_odoo_products(table: Table) -> bool:
    columns = (table.columns[index] for index in table.header.vague.get("sku", ()))
    return any(
        "product" in column.key
        and ("/" in column.name or any(re.match(r"\[.+?\]\s", cell) for cell in column.cells[:100]))
        for column in columns
    )


def drop_totals(table: Table, quantity: Column | None) -> None:
    """Drop a last row that says "Total" and names nothing else."""
    if not table.lines:
        return
    header = table.header
    roles = (
        kind.get(r, ()) for r in ("order", "sku", "bin") for kind in (header.clear, header.vague)
    )
    texts = [text for at in roles for index in at if (text := table.columns[index].cells[-1])]
    if quantity and len(texts) == 1 and _TOTAL.fullmatch(texts[0]):
        table.remark(f"skipped the totals on line {table.lines[-1]}")
        table.keep(list(range(len(table.lines) - 1)))


def drop_other_work(table: Table) -> None:
    """Keep the picks of a work list that also says where to put them."""
    action = table.column("action")
    if not action:
        return
    kinds = {text: header_key(text) for text in set(action.cells)}
    picks = [row for row, text in enumerate(action.cells) if kinds[text] in _PICKING]
    unknown = {text for text, kind in kinds.items() if kind not in _PICKING | _NOT_PICKING}
    for row, text in enumerate(action.cells):
        if text in unknown:
            advice = "to read every row as a pick, add --column action="
            table.fault(row, f"{action.name} {quote(text)} is neither Pick nor Put; {advice}")
    if skipped := len(table.lines) - len(picks):
        table.remark(f"skipped {plural(skipped, 'line')} whose {quote(action.name)} is not a pick")
        table.keep(picks)


def read_order_ids(table: Table, order: Column) -> list[str]:
    """A line of no known order cannot be left out with its order, so it always stops the run."""
    ids, faults = read_codes(table, order)
    for row, code in enumerate(ids if faults else ()):
        if code in faults:
            table.fault(row, f"{faults[code]}; every line must name its order")
    return ids
