"""How much of each line is still to be picked, in the unit in which it was ordered."""

import math

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_roles import numbers_in, sample, split_off_units
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import UNKNOWN
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column

# Exports round converted quantities, so those that agree may differ by this share.
_ROUNDING = 1e-3
_NET_ROLES = ("outstanding", "done", "other_quantity")
_QUANTITY_ROLES = (*_NET_ROLES, "quantity", "base_quantity")


class Quantities:
    """By row: what was `ordered`, what is `left` to pick, and the fault that leaves that unknown.

    `factors` holds the stock units in one ordered unit, where a column gives that.
    """

    def __init__(self, export: Export, column: Column | None) -> None:
        self.export, self.column = export, column
        rows = len(export.table.lines)
        self.ordered: list[float | None] = export.follow([1.0] * rows)
        self.faults: list[str | None] = export.follow([None] * rows)
        self.factors: list[float | None] = export.follow([None] * rows)
        self.left = export.follow(list(self.ordered))
        if column is None:
            export.table.remark("with no quantity column, each line counts as one unit")
            return
        split_off_units(export, column, "unit")
        self._read_ordered(column)
        self._read_factors(column)
        # A column that already holds what is left has nothing taken off it.
        self._is_net = export.role_by_header(column) in _NET_ROLES
        self._sources = self._read_left(column)

    def drop_finished(self) -> None:
        """Leave out the rows with nothing to pick."""
        if self.column and 0 in self.left:
            names = " and ".join(quote(column.name) for column in self._sources)
            zero, finished = "of quantity zero", f"with nothing left to pick by {names}"
            self.export.leave_out(
                None if left != 0 else finished if ordered else zero
                for ordered, left in zip(self.ordered, self.left, strict=True)
            )

    def ask_about_other_columns(self) -> None:
        """Ask about each further column that may hold what is to be picked, or what was."""
        export, column = self.export, self.column
        if not column or not export.table.lines:
            return
        self._ask_if_outstanding_differ()
        self._ask_if_done_is_a_flag()
        if "quantity" in export.given and export.role_by_header(column) in _QUANTITY_ROLES:
            return
        doubtful = export.columns("other_quantity")
        if not export.tells_outstanding():
            doubtful += export.columns("billed_quantity")
            doubtful += filter(self._looks_like_a_share, export.columns(UNKNOWN))
        for other in doubtful:
            self._ask_about(other, column)

    def _read_ordered(self, column: Column) -> None:
        values, faults = self.export.amounts(column)
        self.ordered[:], self.left[:], self.faults[:] = values, values, faults
        for row, value in enumerate(values):
            if value is None:
                self.faults[row] = faults[row] or f"{column.name} is empty"
            elif value < 0:
                self.faults[row] = f"{column.name} {quote(column.cells[row])} is below zero"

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

    def _read_left(self, column: Column) -> list[Column]:
        """Work out `left`, and return the columns that it follows from."""
        export = self.export
        outstanding = export.columns("outstanding")
        heeded = "outstanding" in export.given or "quantity" not in export.given
        if outstanding and heeded and not self._is_net:
            export.mark_read("outstanding", outstanding[0])
            self._take_faults(outstanding[0])
            stated = self._in_ordered_unit(outstanding[0])
            worked_out = self._ordered_less_done()
            # A blank means none left in some exports, and nothing done yet in others.
            blank_is_zero = 0 not in stated and not export.columns("done")
            self.left[:] = [
                max(amount, 0) if amount is not None else 0 if blank_is_zero else rest
                for amount, rest in zip(stated, worked_out, strict=True)
            ]
            return outstanding[:1]
        if self._is_net:
            return [column]
        self.left[:] = self._ordered_less_done()
        return export.columns("done", "cancelled")

    def _ordered_less_done(self) -> list[float | None]:
        """What was shipped was picked before, so of several such columns the largest counts."""
        export, left = self.export, list(self.ordered)
        for role, total in (("done", max), ("cancelled", sum)):
            columns = export.columns(role)
            for column in columns:
                export.mark_read(role, column)
                self._take_faults(column)
            amounts = [[abs(a or 0) for a in self._in_ordered_unit(column)] for column in columns]
            for row, gone in enumerate(map(total, zip(*amounts, strict=True))):
                if gone and (rest := left[row]) and rest > 0:
                    left[row] = max(round(rest - gone, 9), 0)
        return left

    def _is_in_base_unit(self, column: Column) -> bool:
        return hw.BASE_UNIT.any_in(self.export.header_words(column))

    def _in_ordered_unit(self, column: Column) -> list[float | None]:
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

    def _ask_if_outstanding_differ(self) -> None:
        export = self.export
        others = [c for c in export.columns("outstanding") if c not in self._sources]
        if "quantity" in export.given or "outstanding" in export.given:
            return
        if differing := [c for c in others if not _agree(self._in_ordered_unit(c), self.left)]:
            columns = [self._sources[0], *differing]
            role = "quantity" if self._is_net else "outstanding"
            names = " and ".join(quote(column.name) for column in columns)
            answers = [answer(f"pick {quote(c.name)}", columns={role: c.name}) for c in columns]
            export.table.ask(differing[0], f"{names} could each be what is left to pick", answers)

    def _ask_if_done_is_a_flag(self) -> None:
        """Under a bare "Picked", 1 may mean one unit or yes."""
        export = self.export
        for column in export.columns("done") if "done" not in export.given else ():
            counts = export.counts(column)
            values = set(export.amounts(column).values)
            if counts or column.position in export.settled or 1 not in values:
                continue
            if values <= {0, 1, None} and not export.columns("outstanding"):
                text = f"under {quote(column.name)}, '1' may mean yes or one unit"
                ones = [cell for cell in set(column.cells) if numbers_in([cell]) == [1]]
                answers = [
                    answer("leave those lines out", exclude={export.flag_name(column): ones}),
                    answer("pick one unit less", columns={"done": column.name}),
                ]
                export.table.ask(column, text, answers)

    def _looks_like_a_share(self, column: Column) -> bool:
        """Whether every cell lies between zero and the quantity, and both ends are reached."""
        if not numbers_in(sample(column)) or self.column is None:
            return False
        by_cell = {cell: numbers_in([cell]) or [0.0] for cell in set(column.cells)}
        pairs = {(by_cell[c][0], q or 0) for c, q in zip(column.cells, self.ordered, strict=True)}
        within = all(0 <= value <= ordered for value, ordered in pairs)
        return within and any(1 < v == q for v, q in pairs) and any(v == 0 for v, _ in pairs)

    def _ask_about(self, other: Column, column: Column) -> None:
        export = self.export
        values = self._in_ordered_unit(other)
        if (
            not any(values)
            or other.position not in export.varied
            or other.position in export.settled
        ):
            return
        if _agree(values, self.left) or (self._sources and _agree(values, self.ordered)):
            return
        name = quote(other.name)
        text = f"{name} holds {quote_all(other.cells)}, which may change how much is picked"
        answers = [
            answer(f"take it off {quote(column.name)}", columns={"cancelled": other.name}),
            answer(f"pick what {name} says", columns={"outstanding": other.name}),
            answer("pick as if it were not there", ignore=[export.flag_name(other)]),
        ]
        export.table.ask(other, text, answers)


def _agree(first: list[float | None], second: list[float | None]) -> bool:
    pairs = set(zip(first, second, strict=True))
    return all(math.isclose(one or 0, other or 0, rel_tol=_ROUNDING) for one, other in pairs)
