"""How much of each line is still to be picked, in the unit in which it was ordered."""

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import numbers_in, split_off_units
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import UNKNOWN
from pickwave._readers.orders.vocabulary.packing import packing_of
from pickwave._readers.problems import quote
from pickwave._readers.tables.table import Column

ROUNDING = 1e-3
"""Exports round converted quantities, so those that agree may differ by this share."""

NET_ROLES = ("outstanding", "done", "other_quantity")
"""If the quantity column's header suggests one of these, nothing is taken off it."""


class Quantities:
    """By row: what was `ordered`, what is `left` to pick, and the fault that leaves that unknown.

    `factors` holds the stock units in one ordered unit, where a column gives that. `sources` are
    the columns from which `left` follows; with `is_net`, the quantity column already holds it.
    """

    def __init__(self, export: Export, column: Column | None) -> None:
        self.export, self.column = export, column
        rows = len(export.table.lines)
        self.ordered: list[float | None] = export.follow([1.0] * rows)
        self.faults: list[str | None] = export.follow([None] * rows)
        self.factors: list[float | None] = export.follow([None] * rows)
        self.left = export.follow(list(self.ordered))
        self.sources: list[Column] = []
        self.packs_beside_none: list[Column] = []
        if column is None:
            export.table.remark("with no quantity column, each line counts as one unit")
            return
        split_off_units(export, column, "unit")
        self._read_ordered(column)
        self.packs_beside_none = self._find_packs_beside_none()
        self._read_factors(column)
        self._doubt_excessive_columns(column)
        self.is_net = export.role_by_header(column) in NET_ROLES and not export.given.get("done")
        self.sources = self._read_left(column)
        self._ask_if_cancelled_is_taken_off(column)

    def drop_finished(self) -> None:
        """Leave out the rows with nothing to pick."""
        if self.column and 0 in self.left:
            names = " and ".join(quote(column.name) for column in self.sources)
            zero, finished = "of quantity zero", f"with nothing left to pick by {names}"
            self.export.leave_out(
                None if left != 0 else finished if ordered else zero
                for ordered, left in zip(self.ordered, self.left, strict=True)
            )

    def _read_ordered(self, column: Column) -> None:
        values, faults = self.export.amounts(column)
        self.ordered[:], self.left[:], self.faults[:] = values, values, faults
        for row, value in enumerate(values):
            if value is None:
                self.faults[row] = faults[row] or f"{column.name} is empty"
            elif value < 0:
                self.faults[row] = f"{column.name} {quote(column.cells[row])} is below zero"

    def _find_packs_beside_none(self) -> list[Column]:
        """The columns such as Cartons that count something on a row whose quantity is zero."""
        zero_rows = [row for row, amount in enumerate(self.ordered) if amount == 0]
        return [
            column
            for column in self.export.columns(UNKNOWN)
            if packing_of(column.name).kind == "pack"
            if any(numbers_in([column.cells[row] for row in zero_rows]))
        ]

    def _read_factors(self, column: Column) -> None:
        export = self.export
        if self._is_in_base_unit(column):
            self.factors[:] = [1.0] * len(self.factors)
            export.roles = {at: role for at, role in export.roles.items() if role != "unit"}
        elif factor := export.first_filled("factor"):
            self.factors[:] = export.amounts(factor).values
            self._take_faults(factor)
        elif base := next(iter(export.columns("base_quantity")), None):
            pairs = zip(export.amounts(base).values, self.ordered, strict=True)
            self.factors[:] = [b / ordered if b and ordered else None for b, ordered in pairs]
            self._take_faults(base)
            if export.columns("unit") or "quantity" in export.given:
                export.mark_read("factor", base)
            elif set(self.factors) - {1, None}:
                text = f"{quote(column.name)} and {quote(base.name)} differ, and no unit is named"
                label = "pick in the stock's unit"
                export.table.ask(base, text, [answer(label, columns={"quantity": base.name})])

    def _doubt_excessive_columns(self, quantity: Column) -> None:
        """No more is left than was ordered: a Balance that is larger counts something else."""
        export = self.export
        if "outstanding" in export.given or export.role_by_header(quantity) in NET_ROLES:
            return
        for column in export.columns("outstanding"):
            pairs = set(zip(self.in_ordered_unit(column), self.ordered, strict=True))
            if any(left and q and left > q * (1 + ROUNDING) > 0 for left, q in pairs):
                export.roles[column.position] = (
                    "other_quantity" if export.counts(column) else UNKNOWN
                )

    def _read_left(self, column: Column) -> list[Column]:
        """Work out `left`, and return the columns that it follows from."""
        export = self.export
        outstanding = export.columns("outstanding")
        heeded = "outstanding" in export.given or "quantity" not in export.given
        if outstanding and heeded and not self.is_net:
            export.mark_read("outstanding", outstanding[0])
            self._take_faults(outstanding[0])
            stated = self.in_ordered_unit(outstanding[0])
            worked_out = self._ordered_less_done()
            # A blank means none left in some exports, and nothing done yet in others.
            blank_is_zero = 0 not in stated and not export.columns("done")
            self.left[:] = [
                max(amount, 0) if amount is not None else 0 if blank_is_zero else rest
                for amount, rest in zip(stated, worked_out, strict=True)
            ]
            return outstanding[:1]
        if self.is_net:
            return [column]
        self.left[:] = self._ordered_less_done()
        return export.columns("done", "cancelled")

    def _ask_if_cancelled_is_taken_off(self, quantity: Column) -> None:
        """More is cancelled than ordered only where cancelling lowers the quantity itself."""
        export = self.export
        for column in export.columns("cancelled") if "cancelled" not in export.given else ():
            if column not in self.sources:
                continue
            amounts = zip(self.in_ordered_unit(column), self.ordered, strict=True)
            pairs = {(abs(gone), ordered) for gone, ordered in amounts if gone}
            exceeds = any(q is not None and 0 <= q * (1 + ROUNDING) < gone for gone, q in pairs)
            if exceeds and any(ordered for _, ordered in pairs):
                name, whole = quote(column.name), quote(quantity.name)
                text = f"{name} is more than {whole} on some lines, so it may be taken off already"
                answers = [
                    answer(f"pick {whole} as it stands", ignore=[export.flag_name(column)]),
                    answer(f"take it off {whole}", columns={"cancelled": column.name}),
                ]
                export.table.ask(column, text, answers)

    def _ordered_less_done(self) -> list[float | None]:
        """What was shipped was picked before, so of several such columns the largest counts."""
        export, left = self.export, list(self.ordered)
        for role, total in (("done", max), ("cancelled", sum)):
            columns = export.columns(role)
            for column in columns:
                export.mark_read(role, column)
                self._take_faults(column)
            amounts = [[abs(a or 0) for a in self.in_ordered_unit(column)] for column in columns]
            for row, gone in enumerate(map(total, zip(*amounts, strict=True))):
                if gone and (rest := left[row]) and rest > 0:
                    left[row] = max(round(rest - gone, 9), 0)
        return left

    def _is_in_base_unit(self, column: Column) -> bool:
        return hw.BASE_UNIT.any_in(self.export.header_words(column))

    def in_ordered_unit(self, column: Column) -> list[float | None]:
        """The column's numbers in the unit of the quantity column."""
        export = self.export
        values = export.amounts(column).values
        if self.column and self._is_in_base_unit(self.column) and not self._is_in_base_unit(column):
            factors = [export.amounts(factor).values for factor in export.columns("factor")]
            pairs = zip(values, factors[0] if factors else self.factors, strict=True)
            return [value and value * (factor or 1) for value, factor in pairs]
        if self._is_in_base_unit(column):
            return [v and v / (factor or 1) for v, factor in zip(values, self.factors, strict=True)]
        return values

    def _take_faults(self, column: Column) -> None:
        faults = self.export.amounts(column).faults
        for row, fault in enumerate(faults if any(faults) else ()):
            if fault and column.cells[row] != "-":
                self.faults[row] = self.faults[row] or fault
