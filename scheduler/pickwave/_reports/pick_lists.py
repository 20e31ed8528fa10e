"""The picks as numbered stops, and as CSV."""

import csv
import io
from collections.abc import Iterator
from decimal import Decimal

from pickwave_common.plan import Pick, Plan, Route

HEADER = ("trolley", "stop", "bin", "sku", "quantity", "order", "basket")
_FORMULA_STARTS = ("=", "+", "-", "@")


def numbered(route: Route) -> Iterator[tuple[int, Pick]]:
    """Each pick with its stop, from 1. Consecutive picks from one bin are one stop."""
    stop, last = 0, None
    for pick in route.picks:
        stop += pick.bin != last
        last = pick.bin
        yield stop, pick


def plain_number(amount: float) -> str:
    """No exponent, no needless `.0`, and no trace of binary fractions."""
    return str(int(amount)) if amount == int(amount) else f"{Decimal(f'{amount:.15g}'):f}"


def render_csv(plan: Plan) -> Iterator[str]:
    yield ",".join(HEADER) + "\r\n"
    for route in plan.trolleys:
        text = io.StringIO()
        csv.writer(text).writerows(_row(route, stop, pick) for stop, pick in numbered(route))
        yield text.getvalue()


def _row(route: Route, stop: int, pick: Pick) -> tuple[int | str, ...]:
    place, sku, order = _as_text(pick.bin), _as_text(pick.sku), _as_text(pick.order)
    return route.id, stop, place, sku, plain_number(pick.quantity), order, pick.basket


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    risky = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r", "\n"))
    return f"'{cell}" if risky else cell
