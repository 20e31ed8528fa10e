"""How much of each stock row may be drawn on."""

import math

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import (
    is_share,
    numbers_in,
    sample,
    split_off_units,
    without_units,
)
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary.header_roles import UNKNOWN
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.numbers import parse_numbers
from pickwave._readers.tables.table import Column

_HIGHEST_SHELF = 12


class Holdings:
    """By row, what is `free` (infinite for enough), what is `reserved` besides, and any fault.

    `reserved_column` is the column that tells the reserved goods from the free ones.
    """

    def __init__(self, export: Export) -> None:
        self.export = export
        rows = len(export.table.lines)
        self.free = export.follow([math.inf] * rows)
        self.reserved = export.follow([0.0] * rows)
        self.faults: list[str | None] = export.follow([None] * rows)
        self.reserved_column: Column | None = None
        on_hand = export.main_column("quantity", _holds_amounts)
        if on_hand:
            split_off_units(export, on_hand, "unit")
        available = None
        if on_hand and export.role_by_header(on_hand) == "available":
            on_hand, available = None, on_hand
        elif "quantity" not in export.given or "available" in export.given:
            available = export.first_filled("available")
        self.column = on_hand or available
        if self.column:
            self._read(on_hand, available)

    def scale(self, factors: list[float]) -> None:
        """Multiply each row's amounts, to bring them into another unit."""
        for amounts in (self.free, self.reserved):
            amounts[:] = [amount * factor for amount, factor in zip(amounts, factors, strict=True)]

    def ask_about_unread_numbers(self) -> None:
        """With no quantity, every bin holds enough; that must not follow from an unknown header."""
        export = self.export
        if self.column:
            self._ask_about_shares(self.column)
        if self.column or "quantity" in export.given:
            return
        numeric = list(filter(_holds_amounts, export.columns(UNKNOWN)))
        numeric += filter(_is_no_shelf_level, export.columns("level"))
        if not numeric:
            return
        doubtful = [column for column in numeric if self._may_be_quantity(column)]
        if not doubtful:
            export.table.remark(f"{quote(numeric[0].name)} was not read: every bin holds enough")
            return
        first = doubtful[0]
        text = f"{quote(first.name)} holds {quote_all(first.cells)}, which may be what is in stock"
        answers = [
            answer(f"read {quote(column.name)} so", columns={"stock.quantity": column.name})
            for column in doubtful
        ]
        enough = answer("take it that every bin holds enough", columns={"stock.quantity": None})
        export.table.ask(first, text, [*answers, enough])

    def _ask_about_shares(self, quantity: Column) -> None:
        """A column that is none of some rows' goods and all of others' may count blocked ones."""
        export = self.export
        held = [amount or 0 for amount in export.amounts(quantity).values]
        # A further "quantity" is one with an unknown word joined to it, as QTYINSP is.
        for column in export.columns(UNKNOWN, "quantity"):
            if not numbers_in(sample(column)):
                continue
            values = [value or 0 for value in parse_numbers(column.cells, column.name).values]
            pairs = set(zip(values, held, strict=True))
            is_all_somewhere = any(0 < part == whole for part, whole in pairs)
            if values != held and is_share(pairs) and (is_all_somewhere or export.counts(column)):
                name = quote(column.name)
                text = f"{name} holds {quote_all(column.cells)}, which may change what is free"
                answers = [
                    answer("take it off the stock", columns={"stock.blocked": column.name}),
                    answer(f"draw on what {name} says", columns={"stock.available": column.name}),
                    answer("draw as if it were not there", ignore=[export.flag_name(column)]),
                ]
                export.table.ask(column, text, answers)

    def _may_be_quantity(self, column: Column) -> bool:
        return column.position in self.export.varied or self.export.counts(column)

    def _read(self, on_hand: Column | None, available: Column | None) -> None:
        export = self.export
        blocked = self._total("blocked")
        reserved = self._total("reserved")
        on_shelf = self._amounts(on_hand, blank=math.inf)
        stated_free = self._amounts(available, blank=math.inf)
        reserved_columns = export.columns("reserved")
        self.reserved_column = next(iter(reserved_columns), available if on_hand else None)
        is_ours = export.system.reserves_for_open_orders or export.given.get("reserved") == ""
        if export.given.get("reserved"):
            is_ours = False
        for row, (shelf, stated) in enumerate(zip(on_shelf, stated_free, strict=True)):
            usable = shelf - blocked[row]
            free = min(stated, usable - reserved[row])
            if free < math.inf:
                set_aside = (
                    reserved[row] if reserved_columns or shelf == math.inf else usable - free
                )
                self.free[row] = free + set_aside if is_ours else free
                self.reserved[row] = 0 if is_ours else set_aside

    def _total(self, role: str) -> list[float]:
        """The sum of the columns in this role. Some systems write what is set aside as negative."""
        total = [0.0] * len(self.free)
        for column in self.export.columns(role):
            self.export.mark_read(role, column)
            amounts = self._amounts(column, blank=0)
            total = [sum_ + abs(amount) for sum_, amount in zip(total, amounts, strict=True)]
        return total

    def _amounts(self, column: Column | None, blank: float) -> list[float]:
        if column is None:
            return [blank] * len(self.free)
        values, faults = self.export.amounts(column)
        self.faults[:] = [old or new for old, new in zip(self.faults, faults, strict=True)]
        return [blank if value is None else value for value in values]


def _holds_amounts(column: Column) -> bool:
    return bool(numbers_in(without_units(sample(column))))


def _is_no_shelf_level(column: Column) -> bool:
    """Whether a column called Level is more likely that of the stock."""
    return max(numbers_in(sample(column)), default=0) > _HIGHEST_SHELF
