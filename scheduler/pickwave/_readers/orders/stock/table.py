"""The stock table: each product's bins, and perhaps its quantities, weight and volume."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_roles import refine_roles
from pickwave._readers.orders.cell_values import split_off_units
from pickwave._readers.orders.conversion import PIECES, StockUnit, header_unit, read_conversions
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.places import Places
from pickwave._readers.orders.products import Products
from pickwave._readers.orders.rows.parents import fill_named_columns
from pickwave._readers.orders.rows.selection import select_rows
from pickwave._readers.orders.rows.sites import settle_sites
from pickwave._readers.orders.rows.states import RowStates
from pickwave._readers.orders.stock.expiry import remark_on_expiry
from pickwave._readers.orders.stock.holdings import Holdings
from pickwave._readers.orders.stock.near_codes import NearCodes
from pickwave._readers.orders.vocabulary.packing import PIECE, packing_of
from pickwave._readers.orders.vocabulary.words import Words, words_of
from pickwave._readers.problems import plural, quote
from pickwave_common.floor.grid import Bin
from pickwave_common.wave import Stock

_PIECES = Words("pieces pcs eaches stuck stk")

Demand = Mapping[str, Mapping[Bin | None, float]]
"""For each product, how much the lines ask of each bin; under None, those that name no bin."""


class Product(NamedTuple):
    """`faults` spoil a line that leaves the choice of bin open."""

    stock: tuple[Stock, ...]
    faults: list[str]


class StockTable:
    """Rows are judged only when an order needs them: most of a stock list is not in the wave."""

    def __init__(self, export: Export, places: Places, measures: list[str]) -> None:
        self.export, self.table, self.places = export, export.table, places
        fill_named_columns(export)
        sku = export.main_column("sku")
        assert sku is not None
        self.bins = places.column(export, optional=bool(measures))
        self.measures = {role: column for role in measures if (column := export.main_column(role))}
        refine_roles(export)
        self.codes = Products(export, sku)
        self.codes.use_names({})
        self.holdings = Holdings(export)
        for role, column in self.measures.items():
            split_off_units(export, column, f"{role}_unit")
            export.amounts(column)
        self.names = dict(zip(self.codes.skus, self.codes.names, strict=True))
        """The name of every product that the file lists, in whatever state."""
        self._states = RowStates(export)
        select_rows(export)
        self._units = self._read_units()
        self.rows: dict[str, list[int]] = {}
        self.products: dict[str, Product] = {}
        self.blocked_places: set[tuple[str, str]] = set()
        """Each product and bin, as written, whose goods are all blocked."""
        self._demand: Demand = {}
        self._near_codes = NearCodes(self.names)
        self._passed_over: list[str] = []

    def codes_by_name(self) -> dict[str, str]:
        """The code for each name, in lower case, that only one product has."""
        codes = defaultdict(list)
        for sku, name in self.names.items():
            codes[name.casefold()].append(sku)
        return {name: found[0] for name, found in codes.items() if len(found) == 1}

    def unit_of(self, sku: str) -> StockUnit:
        return self._units.get(sku, StockUnit())

    def count_in_pieces(self, sku: str) -> None:
        """Have the product's boxes converted, as some of it is ordered by the piece."""
        self._units[sku] = self.unit_of(sku)._replace(name=PIECES)

    def narrow(self, skus: set[str], order_sites: dict[str, set[str]]) -> None:
        """Keep the rows that may serve these products, and ask what is in doubt about them."""
        export = self.export
        unneeded = "of products that no line needs"
        export.leave_out(None if sku in skus else unneeded for sku in self.codes.skus)
        listed = self._places_listed()
        self._states.leave_out_closed()
        self.blocked_places = listed - self._places_listed()
        if self.bins:
            settle_sites(export, self.bins, self.places, order_sites)
            self._states.ask_about_doubts()
            self._states.remark_on_unread_flags()
            self.holdings.ask_about_unread_numbers()
            remark_on_expiry(export)
        if self.holdings.column:
            unit = header_unit(self.holdings.column)
            conversions = read_conversions(export, self.codes.skus, None, self.unit_of, unit)
            if conversions:
                self.holdings.scale([conversion.factor for conversion in conversions])
        for row, sku in enumerate(self.codes.skus):
            self.rows.setdefault(sku, []).append(row)

    def share_reserved(self, demand: Demand) -> None:
        """Let lines that name a bin draw on what is reserved there: their system chose that bin.

        Other lines draw on free goods. If those do not suffice and the reserved would, ask.
        """
        self._demand = demand
        column, holdings = self.holdings.reserved_column, self.holdings
        if column is None or "reserved" in self.export.given:
            return
        for sku, by_bin in demand.items():
            rows = self.rows.get(sku, [])
            if self.product(sku).faults:
                continue  # It may be the faulty rows that hold the rest.
            drawable = sum(_quantity(stock) for stock in self.product(sku).stock)
            with_reserved = sum(max(holdings.free[r] + holdings.reserved[r], 0) for r in rows)
            if None in by_bin and drawable < sum(by_bin.values()) and drawable < with_reserved:
                text = (
                    f"by {quote(column.name)}, too little of {quote(sku)} is free, and the file "
                    "does not tell for whom the rest is reserved"
                )
                others = {"stock.reserved": column.name}
                if self.export.roles[column.position] == "available":
                    others = {"stock.quantity": column.name}
                answers = [
                    answer(
                        "use it, as reserved for these orders", columns={"stock.reserved": None}
                    ),
                    answer(
                        "leave out the orders that go short", columns=others, skip_bad_orders=True
                    ),
                ]
                self.table.ask(column, text, answers, rows[0])
                return

    def product(self, sku: str) -> Product:
        if sku not in self.products:
            self.products[sku] = self._read_product(sku)
        return self.products[sku]

    def lacks(self, sku: str) -> str:
        """Why the product has no row."""
        if sku in self.names:
            return f"not enough stock of {quote(sku)}: all of it is blocked or at another site"
        return f"product {quote(sku)} is not in {self.table.file}{self._near_codes.hint(sku)}"

    def at(self, row: int, cause: str) -> str:
        """A fault of a row of the stock, for the message about a line that needs it."""
        return f"product {quote(self.codes.skus[row])} ({self.table.place(row)}): {cause}"

    def notes(self) -> list[str]:
        if self._passed_over:
            count = plural(len(self._passed_over), "faulty row")
            self.table.remark(f"passed over {count}, such as this: {self._passed_over[0]}")
        return self.export.notes()

    def _places_listed(self) -> set[tuple[str, str]]:
        return set(zip(self.codes.skus, self.bins.cells, strict=True)) if self.bins else set()

    def _read_units(self) -> dict[str, StockUnit]:
        """A product whose rows are in several units is counted in pieces, or else as its first."""
        export, skus = self.export, self.codes.skus
        column = export.first_filled("stock_unit") or export.first_filled("unit")
        everywhere = self._unit_of_quantity_header()
        pack_sizes = export.first_filled("pack_size")
        if not (column or everywhere or pack_sizes):
            return {}
        names = column.cells if column else [everywhere] * len(skus)
        sizes = export.amounts(pack_sizes).values if pack_sizes else [None] * len(skus)
        units: dict[str, StockUnit] = {}
        for sku, name, size in zip(skus, names, sizes, strict=True):
            if sku not in units or (name and packing_of(name) is PIECE):
                units[sku] = StockUnit(name, size or units.get(sku, StockUnit()).pack_size)
        return units

    def _unit_of_quantity_header(self) -> str:
        if not (column := self.holdings.column):
            return ""
        return header_unit(column) or (PIECES if _PIECES.any_in(words_of(column.name)) else "")

    def _read_product(self, sku: str) -> Product:
        if sku not in self.rows:
            return Product((), [self.lacks(sku)])
        free: dict[int, float] = defaultdict(float)
        reserved: dict[int, float] = defaultdict(float)
        named_need = {}
        faults = []
        for row in self.rows[sku]:
            if not self.bins or not (text := self.bins.cells[row]):
                continue
            index = self.places.find(text)
            if isinstance(index, str):
                faults.append(self.at(row, index))
            elif fault := self.holdings.faults[row]:
                faults.append(self.at(row, fault))
            else:
                free[index] += self.holdings.free[row]
                reserved[index] += self.holdings.reserved[row]
                named_need[index] = self._demand.get(sku, {}).get(self.places.bin_of(text), 0)
        if free and self.export.settings.skip_bad_orders:
            self._passed_over += faults
            faults = []
        if not free and not faults:
            faults = [self.at(self.rows[sku][0], "it has no bin")]
        held = {index: free[index] + min(reserved[index], named_need[index]) for index in free}
        return Product(tuple(map(stock_of, held, held.values())), faults)


def stock_of(bin: int, quantity: float) -> Stock:
    """Systems show oversold stock as negative; the bin is empty all the same."""
    return Stock(bin, None if quantity == math.inf else max(round(quantity, 9), 0))


def _quantity(stock: Stock) -> float:
    return math.inf if stock.quantity is None else stock.quantity
