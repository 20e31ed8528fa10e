"""Converts quantities from the unit of a row into the unit in which the stock is counted."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from pickwave._readers.answers import answer
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary.packing import PIECE, Packing, packing_of
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column

_IN_BRACKETS = re.compile(r"[(\[]([^(\[]+)[)\]]$")
PIECES = "pcs"
_PRODUCTS_ASKED = 10


class StockUnit(NamedTuple):
    """The unit in which a product is counted, and the pieces in its box or case, if known."""

    name: str = ""
    pack_size: float | None = None


class Conversion(NamedTuple):
    """One of a row's units is `factor` of `unit`."""

    factor: float
    unit: str


class _RowUnit(NamedTuple):
    """All that a row says about its unit."""

    sku: str
    unit: str
    stock_unit: str
    factor: float | None
    pack_size: float | None


def header_unit(column: Column) -> str:
    """The unit of a whole column, from a row of units or a header such as "Qty (dozens)"."""
    in_brackets = _IN_BRACKETS.search(column.name)
    if not column.unit and in_brackets and packing_of(in_brackets[1]).kind != "unknown":
        return in_brackets[1]
    packs = (word for word in words_of(column.name) if packing_of(word).kind == "pack")
    return column.unit or ("" if in_brackets else next(packs, ""))


def read_conversions(
    export: Export,
    skus: list[str],
    factors: list[float | None] | None,
    stock_unit_of: Callable[[str], StockUnit],
    unit_throughout: str = "",
) -> list[Conversion] | None:
    """Each row's conversion, or None if the table has no units. Unknown factors are questions."""
    unit, packs = export.first_filled("unit"), export.columns("pack_size")
    stock_unit = export.first_filled("stock_unit")
    if not unit and not unit_throughout and export.kind == "orders":
        _ask_about_pack_size(export, packs)
    if not (unit or stock_unit or unit_throughout or any(factors or ())):
        return None
    blank, unknown = [""] * len(skus), [None] * len(skus)
    columns = (
        skus,
        unit.cells if unit else [unit_throughout] * len(skus),
        stock_unit.cells if stock_unit else blank,
        factors or unknown,
        export.amounts(packs[0]).values if packs else unknown,
    )
    # Rows that say the same are numbered alike, and converted once.
    numbers: dict[tuple[Any, ...], int] = defaultdict(itertools.count().__next__)
    number_of_row = list(map(numbers.__getitem__, zip(*columns, strict=True)))
    distinct = list(map(_RowUnit._make, numbers))
    converter = _Converter(export, distinct, stock_unit_of)
    found = {row: converter.convert(row) for row in distinct}
    asked_about = unit or stock_unit or next(iter(export.table.columns.values()))
    converter.ask(asked_about, skus)
    if changed := next((row for row in found if found[row].factor != 1), None):
        factor, name = found[changed]
        example = f"one {quote(changed.unit)} of {quote(changed.sku)} is {factor:g} {quote(name)}"
        export.table.remark(f"converted units: {example}")
    return list(map(list(found.values()).__getitem__, number_of_row))


class _Converter:
    """Finds each factor: from the user, from a column, or from the units' names."""

    def __init__(
        self, export: Export, rows: list[_RowUnit], stock_unit_of: Callable[[str], StockUnit]
    ) -> None:
        self.export, self.stock_unit_of = export, stock_unit_of
        self.given = {unit.casefold(): size for unit, size in export.settings.units.items()}
        self.units_of: dict[str, list[str]] = defaultdict(list)
        for row in rows:
            self.units_of[row.sku].append(row.unit)
        self.has_one_unit = len({packing_of(row.unit) for row in rows}) == 1
        self.unknown: dict[str, dict[str, str]] = defaultdict(dict)
        """For each unit without a factor, its products and the unit that each is counted in."""

    def convert(self, row: _RowUnit) -> Conversion:
        stocked = self.stock_unit_of(row.sku)
        target = stocked.name or row.stock_unit
        own = packing_of(row.unit)
        if given := self._given_size(row):
            return Conversion(given, row.unit if given == 1 else target or PIECES)
        if row.unit and target and packing_of(target).key == own.key:
            return Conversion(1, row.unit)
        if row.factor and row.factor > 0 and (row.factor != 1 or not self._in_doubt(own, target)):
            return Conversion(row.factor, target or (row.unit if row.factor == 1 else PIECES))
        if not row.unit:
            return Conversion(1, target)
        pack_size = row.pack_size or stocked.pack_size
        target = target or self._likely_stock_unit(row, own, pack_size)
        if (factor := _ratio(own, packing_of(target), pack_size)) is None:
            self.unknown[row.unit][row.sku] = target
        return Conversion(factor or 1, target)

    def ask(self, column: Column, skus: list[str]) -> None:
        for unit, targets in self.unknown.items():
            products = list(targets)
            into = targets[products[0]]
            text = (
                f"{column.name} {quote(unit)} of {quote_all(products)}: the file does not tell "
                f"how many {quote(into)} one is"
            )
            sizes = {f"{sku}:{unit}": None for sku in products[:_PRODUCTS_ASKED]}
            answers = [answer(f"count each {quote(unit)} as N", units={unit: None})]
            if len(products) > 1:
                answers.append(answer("give each product its own N", units=sizes))
            if into == PIECES and all(len(self.units_of[sku]) == 1 for sku in products):
                label = f"pick by the {quote(unit)}, if the stock is counted so"
                answers.append(answer(label, units={unit: 1}))
            self.export.table.ask(column, text, answers, skus.index(products[0]))

    def _given_size(self, row: _RowUnit) -> float | None:
        for_product = self.given.get(f"{row.sku}:{row.unit}".casefold())
        return for_product or self.given.get(row.unit.casefold())

    def _in_doubt(self, own: Packing, target: str) -> bool:
        """Systems write a factor of 1 where nobody has entered one, which no dozen has."""
        return (
            own.kind == "pack" and bool(own.size) and packing_of(target) is PIECE and bool(target)
        )

    def _likely_stock_unit(self, row: _RowUnit, own: Packing, pack_size: float | None) -> str:
        """The unit to count a product in, where nothing names the stock's."""
        units = self.units_of[row.sku]
        for unit in filter(None, units):
            if packing_of(unit) is PIECE:
                return unit
        if own.kind == "pack" and (own.size or pack_size):
            return PIECES
        if own.kind in ("pack", "unknown") and not self.has_one_unit:
            counted_so = self.export.kind == "stock" and len(set(units)) == 1
            return row.unit if counted_so else PIECES
        return next(filter(None, units))


def _ratio(own: Packing, target: Packing, pack_size: float | None) -> float | None:
    """How many of the target unit one of the own unit is, if their names or the pack size tell."""
    if own.key == target.key:
        return 1
    sizes = [
        packing.size or (pack_size if packing.kind in ("pack", "unknown") else None)
        for packing in (own, target)
    ]
    # One pack size cannot be that of two different packs.
    if own.dimension != target.dimension or not (own.size or target.size):
        return None
    return sizes[0] / sizes[1] if sizes[0] and sizes[1] else None


def _ask_about_pack_size(export: Export, columns: list[Column]) -> None:
    """With no unit named, a quantity beside a pack size may count packs or pieces."""
    for column in columns if not export.columns("factor", "base_quantity") else ():
        if len(set(column.cells)) > 1 and any((v or 0) > 1 for v in export.amounts(column).values):
            text = (
                f"{quote(column.name)} holds {quote_all(column.cells)}, and no column says whether "
                "a quantity counts packs or pieces"
            )
            answers = [
                answer("multiply the quantity by it", columns={"factor": column.name}),
                answer("pick the quantity as it stands", ignore=[export.flag_name(column)]),
            ]
            export.table.ask(column, text, answers)
