"""Gathers the rows that are to be picked into orders."""

from collections import defaultdict
from itertools import repeat

from msgspec import structs

from pickwave._readers.orders.headers import VARIANT_ROLES
from pickwave._readers.orders.line_bins import line_bins
from pickwave._readers.orders.measures import Measure
from pickwave._readers.orders.order_lines import OrderLines
from pickwave._readers.orders.stock.table import StockTable
from pickwave._readers.orders.stock.variants import VariantStock
from pickwave._readers.orders.urgency import OrderTerms
from pickwave_common.wave import Line, Order


def group_into_orders(
    lines: OrderLines, stock: StockTable | None, measures: list[Measure], terms: OrderTerms
) -> tuple[tuple[Order, ...], list[int]]:
    """The sound orders as they first appear, and the line of the file where each does."""
    variants = None
    if stock and stock.bins:
        open_rows = [row for row, text in enumerate(lines.bins) if not text]
        variants = VariantStock(lines.products, stock, open_rows)
    baskets = _read_baskets(lines)
    by_row = _line_of_each_row(lines, stock, measures)
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, order in enumerate(lines.ids):
        rows_of[order].append(row)
    placed = _place_variants(lines, variants, rows_of, by_row, terms) if variants else {}

    spoiled = lines.export.problems.spoiled
    orders = tuple(
        Order(
            order,
            _added_up(placed.get(order) or [by_row[row] for row in rows]),
            baskets.get(order),
            **terms.of(order),
        )
        for order, rows in rows_of.items()
        if order not in spoiled
    )
    return orders, [lines.export.table.lines[rows_of[order.id][0]] for order in orders]


def _line_of_each_row(
    lines: OrderLines, stock: StockTable | None, measures: list[Measure]
) -> list[Line]:
    """Where a row has a fault, that is reported and a stand-in used."""
    products = lines.products
    for row, fault in enumerate(lines.quantities.faults):
        if fault:
            lines.blame(row, fault)
    for row, sku in enumerate(products.skus if products.faults else ()):
        if sku in products.faults:
            lines.blame(row, products.faults[sku])
    tidy = {quantity: _tidy(quantity) for quantity in set(lines.to_pick)}
    bins = line_bins(lines, stock)
    amounts = {measure.role: _amounts(lines, measure) for measure in measures}
    names = products.names
    if stock:
        names = [n or stock.names.get(sku, "") for sku, n in zip(products.skus, names, strict=True)]
    lots, sizes = _lots_and_sizes(lines)
    return list(
        map(
            Line,
            products.skus,
            map(tidy.__getitem__, lines.to_pick),
            bins,
            amounts.get("weight", repeat(0.0)),
            amounts.get("volume", repeat(0.0)),
            names,
            lines.units,
            lots,
            sizes,
        )
    )


def _lots_and_sizes(lines: OrderLines) -> tuple[list[str], list[str]]:
    """By row, the lot, and the size, colour and variant as one text."""
    columns = lines.products.variants()
    for role, column in columns.items():
        lines.export.mark_read(role if role in VARIANT_ROLES else "variant", column)
    blank = [""] * len(lines.ids)
    lot = columns.pop("lot", None)
    rows = zip(*(column.cells for column in columns.values()), strict=True)
    sizes = [" / ".join(filter(None, cells)) for cells in rows]
    return lot.cells if lot else blank, sizes or blank


def _amounts(lines: OrderLines, measure: Measure) -> list[float]:
    amounts = [0.0] * len(lines.ids)
    for row, sku in enumerate(lines.products.skus):
        value = measure.of_row(row)
        if not isinstance(value, str):
            amounts[row] = value
        elif sku not in lines.products.faults:
            lines.blame(row, value)
    return amounts


def _place_variants(
    lines: OrderLines,
    variants: VariantStock,
    rows_of: dict[str, list[int]],
    by_row: list[Line],
    terms: OrderTerms,
) -> dict[str, list[Line]]:
    """The lines of the orders that need a certain size or lot. Urgent orders are served first."""
    skus, spoiled = lines.products.skus, lines.export.problems.spoiled
    needing = dict.fromkeys(
        order for order, sku in zip(lines.ids, skus, strict=True) if sku in variants.to_place
    )
    placed = {}
    for order in sorted(needing, key=lambda order: terms.of(order).get("rank", 0)):
        if order not in spoiled:
            rows = rows_of[order]
            found = variants.place(rows, [by_row[row] for row in rows], lines.bins)
            if isinstance(found, list):
                placed[order] = [structs.replace(n, quantity=_tidy(n.quantity)) for n in found]
            else:
                lines.blame(*found)
    return placed


def _read_baskets(lines: OrderLines) -> dict[str, int]:
    """The count may stand on any or all of an order's lines."""
    column = lines.export.main_column("baskets")
    baskets: dict[str, int] = {}
    if not column:
        return baskets
    counts, faults = lines.export.amounts(column)
    for row, (order, count, fault) in enumerate(zip(lines.ids, counts, faults, strict=True)):
        if fault:
            lines.blame(row, fault)
        elif count is None:
            continue
        elif count < 1 or count != int(count):
            lines.blame(row, f"{column.name} must be a whole number above zero, not {count:g}")
        elif baskets.setdefault(order, int(count)) != count:
            lines.blame(row, f"{column.name} is {count:g} here and {baskets[order]} above")
    return baskets


def _added_up(lines: list[Line]) -> tuple[Line, ...]:
    """One line for each product, bin, lot and size."""
    if len(lines) == 1 or len({line.sku for line in lines}) == len(lines):
        return tuple(lines)
    sums: dict[tuple[str, int | None, str, str], Line] = {}
    for line in lines:
        key = line.sku, line.bin, line.lot, line.size
        if (same := sums.get(key)) is not None:
            line = structs.replace(
                same,
                quantity=_tidy(same.quantity + line.quantity),
                weight=same.weight + line.weight,
                volume=same.volume + line.volume,
            )
        sums[key] = line
    return tuple(sums.values())


def _tidy(quantity: float) -> float:
    """Whole quantities stay whole, and 0.1 + 0.2 is 0.3."""
    rounded = float(f"{quantity:.15g}")
    return int(rounded) if rounded == int(rounded) else rounded
