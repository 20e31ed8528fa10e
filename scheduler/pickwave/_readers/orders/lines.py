"""A table of order lines, with its layout and stock, to a wave."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pickwave._readers.layouts.layout_file import read_layout
from pickwave._readers.orders import order_rows
from pickwave._readers.orders.codes import read_codes
from pickwave._readers.orders.headers import ORDER_COLUMNS
from pickwave._readers.orders.measures import read_measure
from pickwave._readers.orders.places import Places
from pickwave._readers.orders.stock_table import StockTable
from pickwave._readers.orders.urgency import OrderTerms
from pickwave._readers.problems import Problems, plural, quote
from pickwave._readers.settings import Settings
from pickwave._readers.tables.header_row import Wanted
from pickwave._readers.tables.memory import Origin
from pickwave._readers.tables.table import Column, Source, Table
from pickwave_common.errors import InputError
from pickwave_common.wave import Line, Order, Wave

_MEASURES = ("weight", "volume")


def read_orders(
    source: Source,
    layout: Path | Mapping[str, Any] | None,
    stock: Origin | None,
    settings: Settings,
    problems: Problems,
) -> tuple[Wave, list[int], str]:
    """The sound orders, the first line of each, and the table's name for messages."""
    wanted = Wanted(
        roles=ORDER_COLUMNS,
        required=frozenset({"order", "sku", "quantity"}),
        given=settings.order_columns(),
        flag="--column ",
    )
    table = Table(source, wanted, problems, settings.sheet)
    if layout is None:
        raise InputError(
            f"{table.file}: a table of orders needs --layout FILE; `pickwave init` writes one"
        )
    floor = read_layout(layout, encoding=settings.encoding, decimal=settings.decimal)
    places = Places(floor)
    measures = [role for role in _MEASURES if role in floor.trolley.limits()]
    shelves = StockTable(stock, places, measures, settings, problems) if stock else None
    reader = _OrderLines(table, places, shelves, measures, settings)
    orders, lines = reader.orders()
    products = shelves.products if shelves else {}
    wave = Wave(
        layout=floor.layout,
        trolley=floor.trolley,
        bins=tuple(places.bins),
        orders=orders,
        time_question=reader.terms.question,
        unasked_due_column=reader.terms.unasked_due_column,
        stock={sku: product.stock for sku, product in products.items() if product.stock},
        notes=(*table.notes(), *(shelves.notes() if shelves else ())),
    )
    return wave, lines, table.file


class _OrderLines:
    """The table's columns, read one at a time, and then its rows gathered into orders."""

    def __init__(
        self,
        table: Table,
        places: Places,
        stock: StockTable | None,
        measures: list[str],
        settings: Settings,
    ) -> None:
        self.table, self.places, self.stock, self.settings = table, places, stock, settings
        order = order_rows.order_column(table)
        sku, quantity = table.column("sku"), table.column("quantity")
        bins = places.column(table, optional=bool(stock and stock.bins))
        self._require_bins(sku, bins)
        order_rows.drop_totals(table, quantity)
        order_rows.fill_order_cells(table, order)
        order_rows.drop_other_work(table)
        self.quantities, self.bad_quantities = self._read_quantities(quantity)
        self.ids = order_rows.read_order_ids(table, order)
        self.bins = bins.cells if bins else [""] * len(self.ids)
        self.skus, self.bad_skus = read_codes(table, sku) if sku else (self.bins, {})
        self.measures = {
            role: read_measure(role, table, self.skus, self.quantities, stock, settings.decimal)
            for role in measures
        }

    def orders(self) -> tuple[tuple[Order, ...], list[int]]:
        """The sound orders as they first appear, and the line where each does."""
        baskets = self._read_baskets()
        self.terms = OrderTerms(self.table, self.ids, self.settings)
        grouped: dict[str, list[Line]] = {}
        first_lines = {}
        for order, line, number in zip(self.ids, self._lines(), self.table.lines, strict=True):
            if order in grouped:
                grouped[order].append(line)
            else:
                grouped[order], first_lines[order] = [line], number
        spoiled = self.table.problems.spoiled
        orders = tuple(
            Order(order, _added_up(lines), baskets.get(order), **self.terms.of(order))
            for order, lines in grouped.items()
            if order not in spoiled
        )
        return orders, [first_lines[order.id] for order in orders]

    def _require_bins(self, sku: Column | None, bins: Column | None) -> None:
        table, stock = self.table, self.stock
        if bins or not table.lines or (sku and stock and stock.bins):
            return
        advice = "give each product's bins with --stock FILE"
        if stock:
            advice = f"name the one in {stock.table.file} with --column stock.bin=NAME"
        raise InputError(
            f"{table.file}, line {table.header.line}: no bin column; "
            f"name it with --column bin=NAME, or {advice}"
        )

    def _read_quantities(self, column: Column | None) -> tuple[list[float | None], dict[int, str]]:
        """Rows with a quantity of zero leave the table here."""
        table = self.table
        if not column:
            table.remark("with no quantity column, each line counts as one unit")
            return [1.0] * len(table.lines), {}
        values, faults = table.numbers(column, self.settings.decimal)
        for row, value in enumerate(values):
            if value is None:
                faults.setdefault(row, f"{column.name} is empty")
            elif value < 0:
                faults[row] = f"{column.name} {quote(column.cells[row])} is below zero"
        rows = [row for row, value in enumerate(values) if value != 0]
        if zeros := len(values) - len(rows):
            first = table.lines[values.index(0)]
            table.remark(f"skipped {plural(zeros, 'line')} of quantity zero, from line {first}")
            table.keep(rows)
            faults = {new: faults[old] for new, old in enumerate(rows) if old in faults}
            values = [values[row] for row in rows]
        return values, faults

    def _read_baskets(self) -> dict[str, int]:
        """The count may stand on any or all of an order's lines."""
        column = self.table.column("baskets")
        baskets: dict[str, int] = {}
        if not column:
            return baskets
        values, faults = self.table.numbers(column, self.settings.decimal)
        for row, (order, count) in enumerate(zip(self.ids, values, strict=True)):
            if count is None:
                continue
            if count < 1 or count != int(count):
                faults[row] = f"{column.name} must be a whole number above zero, not {count:g}"
            elif baskets.setdefault(order, int(count)) != count:
                faults[row] = f"{column.name} is {count:g} here and {baskets[order]} above"
        for row, fault in faults.items():
            self._blame(row, fault)
        return baskets

    def _lines(self) -> Iterator[Line]:
        """A line for each row. Where a row has a fault, that is reported and a stand-in used."""
        for row, fault in self.bad_quantities.items():
            self._blame(row, fault)
        for row, sku in enumerate(self.skus if self.bad_skus else ()):
            if sku in self.bad_skus:
                self._blame(row, self.bad_skus[sku])
        tidy = {quantity: _tidy(quantity or 0) for quantity in set(self.quantities)}
        quantities = map(tidy.__getitem__, self.quantities)
        weights, volumes = (self._amounts(role) for role in _MEASURES)
        return map(Line, self.skus, quantities, self._bins(), weights, volumes)

    def _amounts(self, role: str) -> list[float]:
        amounts = [0.0] * len(self.ids)
        for row, value in enumerate(self.measures.get(role, ())):
            if not isinstance(value, str):
                amounts[row] = value
            elif self.skus[row] not in self.bad_skus:
                self._blame(row, value)
        return amounts

    def _bins(self) -> list[int | None]:
        if self.stock and "quantity" in self.stock.numbers:
            # What a bin holds limits the lines that name it too.
            for sku in filter(self.stock.rows.__contains__, dict.fromkeys(self.skus)):
                self.stock.product(sku)
        found = {text: self.places.find(text) for text in dict.fromkeys(self.bins) if text}
        return [
            bin if type(bin) is int else self._unnamed_bin(row, bin)
            for row, bin in enumerate(map(found.get, self.bins))
        ]

    def _unnamed_bin(self, row: int, fault: object) -> int | None:
        """The product's only bin; None if it has several, or the row has a fault."""
        if fault is not None:
            self._blame(row, str(fault))
        elif not self.stock or not self.stock.bins:
            self._blame(row, "the line has no bin; fill it in, or give the bins with --stock FILE")
        elif self.skus[row] not in self.bad_skus:
            product = self.stock.product(self.skus[row])
            for cause in product.faults[:3]:
                self._blame(row, cause)
            if len(product.stock) == 1:
                return product.stock[0].bin
        return None

    def _blame(self, row: int, cause: str) -> None:
        self.table.fault(row, cause, self.ids[row])


def _added_up(lines: list[Line]) -> tuple[Line, ...]:
    """One line for each product and bin."""
    if len(lines) == 1 or len({line.sku for line in lines}) == len(lines):
        return tuple(lines)
    sums: dict[tuple[str, int | None], Line] = {}
    for line in lines:
        if (same := sums.get(key := (line.sku, line.bin))) is not None:
            quantity = _tidy(same.quantity + line.quantity)
            weight, volume = same.weight + line.weight, same.volume + line.volume
            line = Line(line.sku, quantity, line.bin, weight, volume)
        sums[key] = line
    return tuple(sums.values())


def _tidy(quantity: float) -> float:
    """Whole quantities stay whole, and 0.1 + 0.2 is 0.3."""
    return int(quantity) if quantity == int(quantity) else float(f"{quantity:.15g}")
