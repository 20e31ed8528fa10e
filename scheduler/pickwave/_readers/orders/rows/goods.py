"""Rows that are no goods though no column of types says so: totals, text, charges, kits' heads."""

import re
from collections.abc import Callable

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.headers import LINE_IDS
from pickwave._readers.orders.products import Products
from pickwave._readers.orders.quantities import Quantities
from pickwave._readers.orders.vocabulary.goods import KIT_PARTS, KITS, is_charge
from pickwave._readers.orders.vocabulary.header_roles import OTHER
from pickwave._readers.orders.vocabulary.header_words import CATALOGUE
from pickwave._readers.orders.vocabulary.states import is_unset
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.tables.table import Column

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?|(gesamt)?summe:?|gesamt:?", re.IGNORECASE)


def drop_blank_rows(export: Export) -> None:
    """Drop footers and the like, which have nothing in any column that could have a main role."""
    table = export.table
    candidates = (*table.header.clear.values(), *table.header.vague.values())
    columns = [table.columns[index].cells for indices in candidates for index in indices]
    if not any(map(all, columns)):
        reason = "with no order, product, quantity or bin"
        export.leave_out(None if any(cells) else reason for cells in zip(*columns, strict=True))


def drop_totals(export: Export, quantity: Column | None) -> None:
    """Drop a last row that says "Total" and names nothing else."""
    table = export.table
    if not table.lines or not quantity:
        return
    positions = {
        index
        for role in ("order", "sku", "bin")
        for candidates in (table.header.clear, table.header.vague)
        for index in candidates.get(role, ())
    }
    texts = [text for index in positions if (text := table.columns[index].cells[-1])]
    if len(texts) == 1 and _TOTAL.fullmatch(texts[0]):
        export.leave_out([None] * (len(table.lines) - 1) + ["of totals"])


def drop_rows_without_goods(
    export: Export, order: Column, code: Column, quantity: Column, bins: Column | None
) -> None:
    """Drop text, footers and an order's heading: rows with no product and no bin of their own.

    Any other such row may have lost its product, and is left to be reported.
    """
    if all(code.cells):
        return
    names = export.columns("name")
    amounts = export.amounts(quantity).values
    cells = order.cells
    last_product = max((row for row, text in enumerate(code.cells) if text), default=len(cells))

    def reason(row: int) -> str | None:
        if code.cells[row] or (bins and bins.cells[row]):
            return None
        if any(map(_TOTAL.fullmatch, cells[row].split())):
            return "of totals"
        has_name = any(column.cells[row] for column in names)
        if not quantity.cells[row] and has_name:
            return "of text, with no product and no quantity"
        names_no_order = not cells[row] or " " in cells[row]
        if not quantity.cells[row] and row > last_product and names_no_order:
            return "below the last product"
        starts_order = row == 0 or cells[row - 1] != cells[row]
        if has_name or not starts_order:
            return None
        end = next((at for at in range(row + 1, len(cells)) if cells[at] != cells[row]), len(cells))
        units_below = sum(amount or 0 for amount in amounts[row + 1 : end])
        if end > row + 1 and amounts[row] in (None, units_below):
            return "of an order's heading, with no product"
        return None

    export.leave_out(map(reason, range(len(cells))))


def drop_charges(
    export: Export, products: Products, bins: Column | None, stocked: set[str]
) -> None:
    """Drop shipping, tips and the like. What lies in a bin is goods, whatever it is called."""
    if bins and all(bins.cells):
        return
    skus, names = products.skus, products.names
    places = bins.cells if bins else [""] * len(skus)
    classes = [
        column.cells
        for column in export.columns(OTHER)
        if CATALOGUE.any_in(export.header_words(column))
    ]
    # For each row, its code, its name and whatever class or group it is put in.
    labels = list(zip(skus, names, *classes, strict=True))
    unplaced = {row for row, place in zip(labels, places, strict=True) if not place}
    charges = {row for row in unplaced if row[0] not in stocked and any(map(is_charge, row))}
    if charges:
        reason = "for shipping, a discount or another charge (no goods)"
        rows = zip(labels, places, strict=True)
        export.leave_out(reason if row in charges and not place else None for row, place in rows)


def drop_kit_heads(
    quantities: Quantities, order: Column, skus: list[str], is_stopped: Callable[[int], bool]
) -> None:
    """Where a kit and its parts both have rows, only one of the two is picked.

    `is_stopped` says whether a row is done, cancelled or held, which then holds for its parts.
    """
    export = quantities.export
    heads = _heads_by_reference(export, order, skus) or _heads_by_type(export, order, skus)
    reasons: list[str | None] = [None] * len(skus)
    for part, head in heads.items():
        # A configurable product has the code of its one part, and keeps the shipped quantity.
        if skus[part] == skus[head]:
            reasons[part] = "that repeat the product of their parent line"
        else:
            reasons[head] = "of kits whose parts have lines of their own"
            if is_stopped(head):
                reasons[part] = "that are parts of a kit that is not to be picked"
            _refuse_count_for_one_kit(quantities, part, head)
    export.leave_out(reasons)


def _refuse_count_for_one_kit(quantities: Quantities, part: int, head: int) -> None:
    """Fewer parts than kits must be the number in each kit, which would be picked only once."""
    parts, kits = quantities.ordered[part], quantities.ordered[head]
    if parts and kits and parts % 1 == 0 and parts < kits:
        quantities.faults[part] = (
            f"{parts:g} of this part cannot serve {kits:g} of its kit; export the parts for all "
            "kits together, or the kit alone and give --kits FILE"
        )


def _heads_by_reference(export: Export, order: Column, skus: list[str]) -> dict[int, int]:
    """For each row that names a parent line of its order, that line's row."""
    ids = [column.cells for column in export.table.columns.values() if column.key in LINE_IDS]
    for parent in export.columns("parent"):
        for names in (*ids, skus):
            row_of = {key: row for row, key in enumerate(zip(order.cells, names, strict=True))}
            heads = {
                row: row_of[key]
                for row, key in enumerate(zip(order.cells, parent.cells, strict=True))
                if not is_unset(key[1]) and row_of.get(key, row) != row
            }
            if heads:
                return heads
    return {}


def _heads_by_type(export: Export, order: Column, skus: list[str]) -> dict[int, int]:
    """For each part that follows a row of a kit's type, that row."""
    heads = {}
    for column in export.columns("line_type", "product_type"):
        words = {cell: words_of(cell) for cell in set(column.cells)}
        parts = {cell for cell in words if KIT_PARTS.any_in(words[cell])}
        kits = {cell for cell in words if KITS.any_in(words[cell])} - parts
        for row in range(len(skus) - 1 if kits else 0):
            if column.cells[row] in kits and order.cells[row] == order.cells[row + 1]:
                below = column.cells[row + 1]
                if below in parts or (below not in kits and skus[row] == skus[row + 1]):
                    heads[row + 1] = row
    return heads
