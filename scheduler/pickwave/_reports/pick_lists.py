"""The pick lists as CSV."""

import csv
import io
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from pickwave_common.pick_list import Cell, columns_of, rows_of
from pickwave_common.plan import Pick, Plan, Route

_FORMULA_STARTS = ("=", "+", "-", "@")


def numbered(route: Route) -> Iterator[tuple[int, Pick]]:
    """Each pick with the number of its stop."""
    stop, last_bin = 0, None
    for pick in route.picks:
        if pick.bin != last_bin:
            stop, last_bin = stop + 1, pick.bin
        yield stop, pick


def plain_number(amount: float) -> str:
    """No exponent, no needless `.0`, and no trace of binary fractions."""
    if amount == int(amount):
        return str(int(amount))
    return f"{Decimal(f'{amount:.15g}'):f}"


def render_csv(plan: Plan) -> Iterator[str]:
    """The text of picklists.csv, a trolley at a time."""
    yield ",".join(columns_of(plan)) + "\r\n"
    # Most cells repeat, and remembering them halves the time.
    spell = lru_cache(maxsize=2**16)(_spell_cell)
    for route in plan.trolleys:
        text = io.StringIO()
        csv.writer(text).writerows(map(spell, row) for row in rows_of(plan, route))
        yield text.getvalue()


def _spell_cell(cell: Cell) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    if not isinstance(cell, str):
        return plain_number(cell)
    like_formula = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r", "\n"))
    return f"'{cell}" if like_formula else cell
