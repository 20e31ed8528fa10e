"""A table of order lines, with its layout and stock, to a wave. The reading starts here."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from msgspec import structs

from pickwave._readers.admission import admit
from pickwave._readers.layouts.layout_file import Floor, read_layout
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.grouping import group_into_orders
from pickwave._readers.orders.kits import read_kits
from pickwave._readers.orders.line_bins import prepare_stock
from pickwave._readers.orders.measures import Measure
from pickwave._readers.orders.order_lines import OrderLines
from pickwave._readers.orders.places import Places
from pickwave._readers.orders.stock.table import StockTable
from pickwave._readers.orders.urgency import OrderTerms
from pickwave._readers.problems import Problems
from pickwave._readers.settings import Settings
from pickwave._readers.tables.memory import Origin
from pickwave._readers.tables.table import TableContent, open_source
from pickwave._readers.units import Unit, find_unit
from pickwave_common.errors import InputError
from pickwave_common.wave import Wave

_MEASURES = ("weight", "volume")


def read_orders(
    source: TableContent,
    layout: Path | Mapping[str, Any] | None,
    stock_origin: Origin | None,
    settings: Settings,
) -> Wave:
    """The wave of the lines that are still to be picked, with an account of all the others."""
    problems = Problems()
    export = Export(source, "orders", settings, problems)
    table = export.table
    if layout is None:
        raise InputError(
            f"{table.file}: a table of orders needs --layout FILE; `pickwave init` writes one"
        )
    floor = read_layout(layout, encoding=settings.encoding, decimal=settings.decimal)
    places = Places(floor)
    limited = [role for role in _MEASURES if role in floor.trolley.limits()]
    stock = None
    if stock_origin is not None:
        stock_source = open_source(stock_origin, settings.encoding)
        stock = StockTable(Export(stock_source, "stock", settings, problems), places, limited)
    kits = read_kits(settings.kits, settings) if settings.kits else {}

    lines = OrderLines(export, places, stock, kits)
    if stock:
        stock.narrow(set(lines.products.skus), lines.sites)
    measures = [Measure(role, lines, stock, _limit_unit(role, floor, settings)) for role in limited]
    terms = OrderTerms(table, lines.ids, settings)
    # Until it is known which rows count, their faults would only distract.
    if stock and not problems.questions:
        prepare_stock(lines, stock)
    if problems.questions:
        raise problems.error()
    orders, first_lines = group_into_orders(lines, stock, measures, terms)

    products = stock.products if stock else {}
    wave = Wave(
        layout=floor.layout,
        trolley=floor.trolley,
        bins=tuple(places.bins),
        orders=orders,
        time_question=terms.question,
        unasked_due_column=terms.unasked_due_column,
        stock={sku: product.stock for sku, product in products.items() if product.stock},
    )
    wave = admit(wave, first_lines, table.file, settings, problems)
    if problems.spoiled:
        reason = "of the orders that could not be planned"
        export.leave_out(reason if order in problems.spoiled else None for order in lines.ids)
    return structs.replace(
        wave,
        notes=(*export.notes(), *(stock.notes() if stock else ()), *wave.notes),
        tables=(export.reading(), stock.export.reading()) if stock else (export.reading(),),
    )


def _limit_unit(role: str, floor: Floor, settings: Settings) -> Unit | None:
    """The layout's own word comes before the user's setting."""
    given = (unit for unit in map(find_unit, settings.limit_units) if unit and unit.measure == role)
    return floor.limit_units.get(role) or next(given, None)
