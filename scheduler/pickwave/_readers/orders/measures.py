"""Each order line's weight or volume in the unit of the trolley's limit."""

import math
import re

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import split_off_units
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.order_lines import OrderLines
from pickwave._readers.orders.stock.table import StockTable
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.problems import quote, quote_all, refusal
from pickwave._readers.tables.table import Column
from pickwave._readers.units import Unit, find_unit

_IN_BRACKETS = re.compile(r"[(\[]([^(\[]*)[)\]]")
# In grams or millilitres. A unit is not offered if it makes a trolley carry 25 g or 15 tonnes.
_TROLLEY_LOADS = (1e3, 5e6)


class Measure:
    """The weights or the volumes (`role`) of a wave, from the orders or else from the stock."""

    def __init__(
        self, role: str, lines: OrderLines, stock: StockTable | None, limit_unit: Unit | None
    ) -> None:
        self.role, self.lines, self.export = role, lines, lines.export
        self.stock = stock if stock and role in stock.measures else None
        self.kind, self.column = self._find_column()
        if not self.column and not self.stock:
            cause = (
                f"the trolley has a {role} limit, but no column gives a {role}; name one with "
                f"--column unit_{role}=NAME, --column line_{role}=NAME or "
                f"--column stock.{role}=NAME"
            )
            raise refusal(self.export.table.file, self.export.table.header.line, cause)
        self.limit_unit = limit_unit
        self._units_met: dict[Unit, tuple[Export, Column, str]] = {}
        self._own = self._converted(self.export, self.column) if self.column else None
        self._stocked = []
        if self.stock:
            self._stocked = self._converted(self.stock.export, self.stock.measures[role])
        self._of_product: dict[str, float | str] = {}
        if limit_unit is None and len(self._units_met) > 1:
            self._ask_for_limit_unit()
        if self.column and self.kind == role:
            self.kind = self._kind_by_evidence(self.column)

    def of_row(self, row: int) -> float | str:
        """The whole line's weight or volume, or why that is not known."""
        lines = self.lines
        value = self._own[row] if self._own else None
        if isinstance(value, str):
            return value
        # The figure in a kit's row is the kit's; the stock knows better what each part weighs.
        if self.stock and (value is None or lines.kit_shares[row] != 1):
            unit = self._of_one(self.stock, lines.products.skus[row])
            return unit if isinstance(unit, str) else unit * lines.to_pick[row]
        if value is None:
            return f"the line has no {self.role}"
        left, ordered = lines.quantities.left[row] or 0, lines.quantities.ordered[row] or 1
        if self.kind == f"line_{self.role}":
            return value * (left / ordered) * lines.kit_shares[row]
        # An export that names the stock's unit gives the figure for one of those.
        is_per_stock_unit = lines.kit_shares[row] == 1 and lines.names_stock_unit
        return value * (lines.to_pick[row] if is_per_stock_unit else left * lines.kit_shares[row])

    def _find_column(self) -> tuple[str, Column | None]:
        """A column that the user named comes first, then one whose header says what it is."""
        kinds = (f"unit_{self.role}", f"line_{self.role}", self.role)
        for kind in sorted(kinds, key=lambda kind: kind not in self.export.given):
            if column := self.export.main_column(kind):
                return kind, column
        return self.role, None

    def _converted(self, export: Export, column: Column) -> list[float | str | None]:
        """By row: the figure in the limit's unit, its fault, or None if it is blank."""
        split_off_units(export, column, f"{self.role}_unit")
        values, faults = export.amounts(column)
        unit_column = export.first_filled(f"{self.role}_unit")
        throughout = column.unit or _unit_in_header(column.name)
        texts = unit_column.cells if unit_column else [throughout] * len(values)
        used = dict.fromkeys(text for text, value in zip(texts, values, strict=True) if value)
        factors = {t: self._factor(export, unit_column or column, t, len(used)) for t in used}

        def convert(value: float | None, fault: str | None, text: str) -> float | str | None:
            if not value:
                return fault or value
            if value < 0:
                return f"its {self.role} {value:g} is below zero"
            factor = factors[text]
            return factor if isinstance(factor, str) else value * factor

        return list(map(convert, values, faults, texts))

    def _factor(self, export: Export, column: Column, text: str, units_used: int) -> float | str:
        unit = find_unit(text)
        if unit and unit.measure == self.role:
            self._units_met.setdefault(unit, (export, column, text))
            return unit.size / self.limit_unit.size if self.limit_unit else 1
        if units_used > 1 or (text and self.limit_unit):
            return f"{column.name} {quote(text)} is no known unit of {self.role}"
        return 1

    def _ask_for_limit_unit(self) -> None:
        met = list(self._units_met.values())
        export, column, _ = met[0]
        text = (
            f"{quote(column.name)} gives {self.role}s in {quote_all(text for _, _, text in met)}, "
            f"and the layout names no unit for the trolley's {self.role}"
        )
        limit = self.lines.places.floor.trolley.limits()[self.role]
        least, most = _TROLLEY_LOADS
        likely = [unit for unit in self._units_met if least <= limit * unit.size <= most]
        answers = [
            answer(f"read the limit as {limit:g} {unit.name}", limit_units=[unit.name])
            for unit in likely or self._units_met
        ]
        export.table.ask(column, text, answers)

    def _of_one(self, stock: StockTable, sku: str) -> float | str:
        if sku not in self._of_product:
            self._of_product[sku] = self._read_from_stock(stock, sku)
        return self._of_product[sku]

    def _read_from_stock(self, stock: StockTable, sku: str) -> float | str:
        if sku not in stock.rows:
            return stock.lacks(sku)
        known = None
        for row in stock.rows[sku]:
            value = self._stocked[row]
            if isinstance(value, str):
                return stock.at(row, value)
            if value is not None and known is not None and not math.isclose(value, known):
                return stock.at(row, f"its {self.role} is {value:g} here and {known:g} above")
            known = known if value is None else value
        return stock.at(stock.rows[sku][0], f"it has no {self.role}") if known is None else known

    def _kind_by_evidence(self, column: Column) -> str:
        """A product that is ordered in different quantities shows whether a figure is per unit."""
        role, table, lines = self.role, self.export.table, self.lines
        by_row = zip(lines.products.skus, lines.quantities.ordered, self._own or (), strict=True)
        rows = [
            (sku, q, value) for sku, q, value in by_row if q and isinstance(value, float) and value
        ]
        first: dict[str, tuple[float, float]] = {}
        per_unit = per_line = True
        for sku, quantity, value in rows:
            first_quantity, first_value = first.setdefault(sku, (quantity, value))
            per_unit &= math.isclose(value, first_value)
            per_line &= math.isclose(value / quantity, first_value / first_quantity, rel_tol=0.01)
        name = quote(column.name)
        if per_unit != per_line:
            kind = f"unit_{role}" if per_unit else f"line_{role}"
            table.chosen[kind] = table.chosen.pop(role)
            how = "stays the same whatever" if per_unit else "grows in step with"
            table.remark(f"a product's {name} {how} the quantity, so it is a {kind}")
            return kind
        if any(quantity != 1 for _, quantity, _ in rows):
            answers = [
                answer("read it as one unit's", columns={f"unit_{role}": column.name}),
                answer("read it as the whole line's", columns={f"line_{role}": column.name}),
            ]
            table.ask(column, f"{name} may be the {role} of one unit or of the whole line", answers)
        return f"line_{role}"


def _unit_in_header(header: str) -> str:
    """The unit of "Weight (kg)" or "weight_kg", or nothing."""
    candidates = (*_IN_BRACKETS.findall(header), *words_of(header)[-1:])
    return next((text for text in candidates if find_unit(text)), "")
