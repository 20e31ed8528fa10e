"""A table of order lines, with its layout and stock, to a wave."""

from pathlib import Path

from pickwave._readers import order_rows
from pickwave._readers.codes import read_codes
from pickwave._readers.header_row import Wanted
from pickwave._readers.headers import ORDER_COLUMNS
from pickwave._readers.layout_file import read_layout
from pickwave._readers.measures import read_measure
from pickwave._readers.places import Places
from pickwave._readers.problems import Problems, plural, quote
from pickwave._readers.settings import Settings
from pickwave._readers.stock_table import StockTable
from pickwave._readers.table import Column, Source, Table
from pickwave._readers.urgency import read_ranks
from pickwave_common.errors import InputError
from pickwave_common.wave import Line, Order, Wave

_MEASURES = ("weight", "volume")


def read_orders(
    source: Source, layout: Path | None, stock: Path | None, settings: Settings, problems: Problems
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
    floor = read_layout(layout)
    places = Places(floor)
    measures = [role for role in _MEASURES if role in floor.trolley.limits()]
    shelves = StockTable(stock, places, measures, settings, problems) if stock else None
    orders, lines = _OrderLines(table, places, shelves, measures, settings).orders()
    products = shelves.products if shelves else {}
    wave = Wave(
        layout=floor.layout,
        trolley=floor.trolley,
        bins=tuple(places.bins),
        orders=orders,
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
        order, sku, quantity = (table.column(role) for role in ("order", "sku", "quantity"))
        assert order is not None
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
        rows: dict[str, list[int]] = {}
        for row, order in enumerate(self.ids):
            rows.setdefault(order, []).append(row)
        baskets = self._read_baskets()
        ranks = read_ranks(self.table, self.ids, self.settings)
        orders, first_lines = [], []
        for order, its_rows in rows.items():
            lines = _added_up([line for row in its_rows if (line := self._line(row))])
            if order not in self.table.problems.spoiled:
                orders.append(Order(order, lines, baskets.get(order), ranks.get(order, 0)))
                first_lines.append(self.table.lines[its_rows[0]])
        return tuple(orders), first_lines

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
            self.table.fault(row, fault, self.ids[row])
        return baskets

    def _line(self, row: int) -> Line | None:
        """The row as a line; or None, with its faults reported."""
        sku, quantity = self.skus[row], self.quantities[row] or 0.0
        faults = [self.bad_quantities[row]] if row in self.bad_quantities else []
        if sku in self.bad_skus:
            faults.append(self.bad_skus[sku])
        bin = self._bin(row, faults)
        amounts = {}
        for role, values in self.measures.items():
            if not isinstance(value := values[row], str):
                amounts[role] = value
            elif sku not in self.bad_skus:
                faults.append(value)
        for fault in faults:
            self.table.fault(row, fault, self.ids[row])
        return None if faults else Line(sku, _tidy(quantity), bin, **amounts)

    def _bin(self, row: int, faults: list[str]) -> int | None:
        sku, text, stock = self.skus[row], self.bins[row], self.stock
        if text:
            if stock and "quantity" in stock.numbers and sku in stock.rows:
                stock.product(sku)  # What the bin holds limits this line too.
            bin = self.places.find(text)
            if not isinstance(bin, str):
                return bin
            faults.append(bin)
        elif not stock or not stock.bins:
            faults.append("the line has no bin; fill it in, or give the bins with --stock FILE")
        elif sku not in self.bad_skus:
            product = stock.product(sku)
            faults += product.faults[:3]
            if len(product.stock) == 1:
                return product.stock[0].bin
        return None


def _added_up(lines: list[Line]) -> tuple[Line, ...]:
    """One line for each product and bin."""
    if len(lines) == 1:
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
