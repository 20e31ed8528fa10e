"""The stock table: each product's bins, and perhaps its quantities, weight and volume."""

import math
from functools import cached_property
from typing import NamedTuple

from pickwave._readers.orders.codes import read_codes
from pickwave._readers.orders.headers import STOCK_COLUMNS, header_key
from pickwave._readers.orders.places import Places
from pickwave._readers.problems import Problems, plural, quote, suggest
from pickwave._readers.settings import Settings
from pickwave._readers.tables.header_row import Wanted
from pickwave._readers.tables.memory import Origin
from pickwave._readers.tables.table import Table, open_source
from pickwave_common.wave import Stock

# Each search for a near miss looks at every product.
_COMPARISONS = 300_000


class Product(NamedTuple):
    """`faults` spoil a line that leaves the choice of bin open."""

    stock: tuple[Stock, ...]
    faults: list[str]


class StockTable:
    """Rows are judged only when an order needs them: most of a stock list is not in the wave."""

    def __init__(
        self, path: Origin, places: Places, measures: list[str], settings: Settings, found: Problems
    ) -> None:
        wanted = Wanted(
            roles=STOCK_COLUMNS,
            required=frozenset({"sku"}),
            given=settings.stock_columns(),
            flag="--column stock.",
            topic="stock",
        )
        self.table = table = Table(open_source(path, settings.encoding), wanted, found)
        self.places, self.lenient = places, settings.skip_bad_orders
        skus = table.column("sku")
        assert skus is not None
        self.rows: dict[str, list[int]] = {}
        for row, sku in enumerate(read_codes(table, skus)[0]):
            self.rows.setdefault(sku, []).append(row)
        self.bins = places.column(table, optional=bool(measures))
        self.numbers = {
            role: table.numbers(column, settings.decimal)
            for role in ("quantity", *measures)
            if (column := table.column(role))
        }
        self.products: dict[str, Product] = {}
        self._measures: dict[tuple[str, str], float | str] = {}
        self._passed_over: list[str] = []
        self._comparisons = 0

    def product(self, sku: str) -> Product:
        if sku not in self.products:
            self.products[sku] = self._read_product(sku)
        return self.products[sku]

    def measure(self, sku: str, role: str) -> float | str:
        """One unit's weight or volume, or why that is not known."""
        if (sku, role) not in self._measures:
            self._measures[sku, role] = self._read_measure(sku, role)
        return self._measures[sku, role]

    def notes(self) -> list[str]:
        if self._passed_over:
            count = plural(len(self._passed_over), "faulty row")
            self.table.remark(f"passed over {count}, such as this: {self._passed_over[0]}")
        return self.table.notes()

    def _read_product(self, sku: str) -> Product:
        if sku not in self.rows:
            return Product((), [self._unknown(sku)])
        quantities, bad = self.numbers.get("quantity", ([], {}))
        held: dict[int, float] = {}
        faults = []
        for row in self.rows[sku]:
            if not self.bins or not self.bins.cells[row]:
                continue
            bin = self.places.find(self.bins.cells[row])
            if isinstance(bin, str) or row in bad:
                faults.append(self._at(row, sku, bin if isinstance(bin, str) else bad[row]))
            else:
                quantity = quantities[row] if quantities else None
                held[bin] = held.get(bin, 0) + (math.inf if quantity is None else quantity)
        if held and self.lenient:
            self._passed_over += faults
            faults = []
        if not held and not faults:
            faults = [self._at(self.rows[sku][0], sku, "it has no bin")]
        # Systems show oversold stock as negative; the bin is empty all the same.
        stock = (Stock(b, None if q == math.inf else max(round(q, 9), 0)) for b, q in held.items())
        return Product(tuple(stock), faults)

    def _read_measure(self, sku: str, role: str) -> float | str:
        if sku not in self.rows:
            return self._unknown(sku)
        values, bad = self.numbers[role]
        known = None
        for row in self.rows[sku]:
            value = values[row]
            if row in bad or (value or 0) < 0:
                return self._at(row, sku, bad.get(row, f"its {role} is below zero"))
            if None not in (known, value) and known != value:
                return self._at(row, sku, f"its {role} is {value:g} here and {known:g} above")
            known = known if value is None else value
        return self._at(self.rows[sku][0], sku, f"it has no {role}") if known is None else known

    def _at(self, row: int, sku: str, cause: str) -> str:
        return f"product {quote(sku)} ({self.table.file}, line {self.table.lines[row]}): {cause}"

    def _unknown(self, sku: str) -> str:
        hint = ""
        if twin := self._by_loose_code.get(_loosely(sku)):
            hint = f"; did you mean {quote(twin)}?"
        elif self._comparisons < _COMPARISONS:
            self._comparisons += len(self.rows)
            hint = suggest(sku, (code for code in self.rows if code[:1] == sku[:1]))
        return f"product {quote(sku)} is not in {self.table.file}{hint}"

    @cached_property
    def _by_loose_code(self) -> dict[str, str]:
        return {_loosely(sku): sku for sku in self.rows}


def _loosely(sku: str) -> str:
    return header_key(sku).lstrip("0")
