"""Sends a line of one size, colour or lot to the bins that hold that one.

The solver knows a product by its code alone. So where a wave asks for several variants of one
code, their bins are chosen here.
"""

from collections import defaultdict
from collections.abc import Iterable

from msgspec import structs

from pickwave._readers.answers import answer
from pickwave._readers.orders.headers import VARIANT_ROLES
from pickwave._readers.orders.products import Products
from pickwave._readers.orders.stock.table import Product, StockTable, stock_of
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column
from pickwave_common.wave import TOLERANCE, Line

_OWNERS_OFFERED = 6

Variant = tuple[str, ...]
"""A cell for each role that both tables have; a blank one in the orders means any."""

RowFault = tuple[int, str, bool]
"""A row of the orders, what is wrong with it, and whether that is only a shortage."""


class VariantStock:
    """The stock rows by variant, for the products whose lines cannot take just any of them."""

    def __init__(self, ordered: Products, stock: StockTable, open_rows: list[int]) -> None:
        """`open_rows` are the rows of the orders that name no bin."""
        self.ordered, self.stock = ordered, stock
        ordered.match_variants(stock.codes)
        ours, theirs = ordered.variants(), stock.codes.variants()
        self.roles = [role for role in ours if role in theirs]
        self._ours = [ours[role] for role in self.roles]
        self._theirs = [theirs[role] for role in self.roles]
        for role in self.roles:
            stock.export.mark_read(role if role in VARIANT_ROLES else "variant", theirs[role])
        self._left = list(stock.holdings.free)
        self._wanted: dict[str, set[Variant]] = defaultdict(set)
        for row in open_rows if ours or theirs else ():
            self._wanted[ordered.skus[row]].add(_variant(self._ours, row))
        for role in ours.keys() - theirs.keys() - {"lot"}:
            self._ask_if_orders_differ(ours[role], open_rows)
        for role in theirs.keys() - ours.keys() - {"lot"}:
            self._ask_if_stock_differs(theirs[role])
        for column in stock.export.columns("owner"):
            if column not in self._theirs:
                self._ask_whose_goods(column, open_rows)
        self.to_place = {sku for sku in self._wanted if not self._solver_can_choose(sku)}
        """The products whose lines get their bins from `place`."""

    def place(
        self, rows: list[int], lines: list[Line], named_bins: list[str]
    ) -> list[Line] | RowFault:
        """One order's lines, each with a bin of its variant; or why the stock cannot serve it."""
        taken: dict[int, float] = defaultdict(float)
        placed: list[Line] = []
        for row, line in zip(rows, lines, strict=True):
            if line.sku not in self.to_place or named_bins[row]:
                placed.append(line)
                continue
            variant = _variant(self._ours, row)
            if self._is_vague(line.sku, variant):
                cause = (
                    f"the line does not say which {self.roles[0]} of {quote(line.sku)} it is for"
                )
                return row, cause, False
            draws = self._draw(line, self._matching(line.sku, variant), taken)
            if draws is None:
                cells = (column.cells[row] for column in self._ours)
                which = ", ".join(
                    f"{r} {quote(c)}" for r, c in zip(self.roles, cells, strict=True) if c
                )
                return row, f"not enough stock of {quote(line.sku)} {which}".rstrip(), True
            placed += draws
        for stock_row, quantity in taken.items():
            self._left[stock_row] -= quantity
        return placed

    def _solver_can_choose(self, sku: str) -> bool:
        """True if every row fits every line, or if the stock can be cut down to those that do."""
        wanted, rows = self._wanted[sku], self.stock.rows.get(sku, [])
        if not self.roles or not rows or self.stock.product(sku).faults:
            return True
        if any(self._is_vague(sku, variant) for variant in wanted):
            return False
        fitting = {tuple(self._matching(sku, variant)) for variant in wanted}
        if fitting == {tuple(self._matching(sku, ()))}:
            return True
        if len(fitting) > 1 or not (kept := fitting.pop()):
            return False
        held: dict[int, float] = defaultdict(float)
        for row in kept:
            held[self._bin(row)] += self._left[row]
        self.stock.products[sku] = Product(tuple(map(stock_of, held, held.values())), [])
        return True

    def _is_vague(self, sku: str, variant: Variant) -> bool:
        """Any lot will do for a line that names none, but not any size."""
        rows = self.stock.rows[sku]
        return any(
            role != "lot" and not wanted and len({column.cells[row] for row in rows}) > 1
            for role, wanted, column in zip(self.roles, variant, self._theirs, strict=True)
        )

    def _matching(self, sku: str, variant: Variant) -> list[int]:
        """The product's sound rows with a bin that hold this variant."""
        return [
            row
            for row in self.stock.rows[sku]
            if self._bin(row) >= 0 and not self.stock.holdings.faults[row]
            if all(
                not wanted or wanted == held or (not held and self._has_no_variants(sku))
                for wanted, held in zip(variant, _variant(self._theirs, row), strict=False)
            )
        ]

    def _has_no_variants(self, sku: str) -> bool:
        return not any(column.cells[row] for column in self._theirs for row in self.stock.rows[sku])

    def _bin(self, row: int) -> int:
        """The index of the row's bin, or -1 if it has none."""
        text = self.stock.bins.cells[row] if self.stock.bins else ""
        index = self.stock.places.find(text) if text else -1
        return index if isinstance(index, int) else -1

    def _draw(self, line: Line, rows: list[int], taken: dict[int, float]) -> list[Line] | None:
        """The line in as few bins as can be: the first that holds it all, or else the fullest."""
        held = {row: self._left[row] - taken[row] for row in rows}
        need, draws = line.quantity, []
        for row in sorted(held, key=lambda row: -min(held[row], line.quantity)):
            quantity = min(need, held[row])
            if quantity > 0:
                share = quantity / line.quantity
                amounts = {"weight": line.weight * share, "volume": line.volume * share}
                draws.append(
                    structs.replace(line, quantity=quantity, bin=self._bin(row), **amounts)
                )
                taken[row] += quantity
                need = round(need - quantity, 9)
        return draws if need <= line.quantity * TOLERANCE else None

    def _ask_if_orders_differ(self, column: Column, open_rows: list[int]) -> None:
        """The lines name sizes, the stock does not, and a product lies in several bins."""
        skus = self.ordered.skus
        doubtful = _with_several((skus[row], column.cells[row]) for row in open_rows)
        sku = next((sku for sku in doubtful if len(self.stock.product(sku).stock) > 1), None)
        if sku is not None:
            text = (
                f"{quote(sku)} is ordered in {quote(column.name)} {quote_all(doubtful[sku])}, and "
                f"{self.stock.table.file} does not say which of its bins holds which"
            )
            export = self.ordered.export
            label = "pick from any of them, if each holds all"
            export.table.ask(column, text, [answer(label, ignore=[export.flag_name(column)])])

    def _ask_whose_goods(self, column: Column, open_rows: list[int]) -> None:
        """A product is stocked for several owners, and the orders do not say for which they are."""
        export, skus = self.stock.export, self.stock.codes.skus
        ordered = {self.ordered.skus[row] for row in open_rows}
        pairs = {pair for pair in zip(skus, column.cells, strict=True) if pair[0] in ordered}
        if len(pairs) > len({sku for sku, _ in pairs}) and column.position not in export.settled:
            name, owners = export.flag_name(column), list(dict.fromkeys(column.cells))
            text = f"one product is stocked for several of {quote(column.name)} {quote_all(owners)}"
            answers = [
                answer(f"draw on the goods of {quote_all([owner])}", only={name: [owner]})
                for owner in owners[:_OWNERS_OFFERED]
            ]
            export.table.ask(column, text, [*answers, answer("draw on all", ignore=[name])])

    def _ask_if_stock_differs(self, column: Column) -> None:
        export = self.stock.export
        pairs = zip(self.stock.codes.skus, column.cells, strict=True)
        doubtful = _with_several(pair for pair in pairs if pair[0] in self._wanted)
        if doubtful and column.position not in export.settled:
            sku, cells = next(iter(doubtful.items()))
            text = (
                f"{quote(sku)} is stocked in {quote(column.name)} {quote_all(cells)}, and the "
                "orders do not say which they are for; if a column does, name it with --column "
                f"{export.roles[column.position]}=NAME"
            )
            label = "pick any of them, if they are alike"
            export.table.ask(column, text, [answer(label, ignore=[export.flag_name(column)])])


def _with_several(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """The products that come with more than one cell, and those cells."""
    cells = defaultdict(list)
    for sku, cell in dict.fromkeys(pairs):
        if cell:
            cells[sku].append(cell)
    return {sku: found for sku, found in cells.items() if len(found) > 1}


def _variant(columns: list[Column], row: int) -> Variant:
    """The row's cells, such that size 9,5 is size 9.5 and 9.0 is 9."""
    return tuple(
        column.cells[row].casefold().replace(",", ".").removesuffix(".0") for column in columns
    )
