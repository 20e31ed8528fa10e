"""A trolley's sheet: its baskets, and its picks in tables that fill a printed page."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pickwave._reports.pick_lists import numbered, plain_number
from pickwave_common.plan import Pick, Route

_ROOMY_ROWS = {1: 26, 2: 40}
_MOST_ROWS = {2: 46, 3: 53}
"""How many rows fit under a full-size map and a small one, by the tables side by side."""

_KEY_LETTERS = 110
"""How many letters fit in a printed line of the key to the baskets."""

_LETTERS = {2: 36, 3: 20}
"""How many letters of bin, SKU and order (left out from three tables on) fit in a row."""


class Row(NamedTuple):
    """`repeat` marks a further pick at the stop of the row before."""

    stop: int
    repeat: bool
    bin: str
    sku: str
    quantity: str
    order: str
    basket: int


@dataclass
class Sheet:
    route: Route
    baskets: list[tuple[str, str]]
    columns: int
    tables: list[list[Row]]

    @property
    def key_lines(self) -> int:
        """An estimate of the printed height of the key to the baskets."""
        letters = sum(len(baskets) + len(order) + 12 for baskets, order in self.baskets)
        return 1 + letters // _KEY_LETTERS


def make_sheet(route: Route) -> Sheet:
    rows: list[Row] = []
    for stop, pick in numbered(route):
        repeat = bool(rows) and rows[-1].stop == stop
        quantity = plain_number(pick.quantity)
        rows.append(Row(stop, repeat, pick.bin, pick.sku, quantity, _order(pick), pick.basket))
    columns = _columns(rows)
    height = min(math.ceil(len(rows) / columns), _MOST_ROWS.get(columns, len(rows)))
    tables = [rows[start : start + height] for start in range(0, len(rows), height or 1)]
    return Sheet(route, _baskets(rows), columns, tables)


def _order(pick: Pick) -> str:
    return f"{pick.order} (part {pick.part})" if pick.part else pick.order


def _columns(rows: list[Row]) -> int:
    """The fewest tables side by side that keep the sheet to a page, if the names allow."""
    if len(rows) <= _ROOMY_ROWS[1]:
        return 1
    letters = max(len(row.bin) for row in rows) + max(len(row.sku) for row in rows)
    if len(rows) > 2 * _ROOMY_ROWS[2] and letters <= _LETTERS[3]:
        return 3
    return 2 if letters + max(len(row.order) for row in rows) <= _LETTERS[2] else 1


def _baskets(rows: list[Row]) -> list[tuple[str, str]]:
    """Each order's basket numbers, such as `3` or `4-6`, with the order."""
    by_order: dict[str, list[int]] = {}
    for basket, order in sorted({(row.basket, row.order) for row in rows}):
        by_order.setdefault(order, []).append(basket)
    return [(_span(baskets), order) for order, baskets in by_order.items()]


def _span(baskets: list[int]) -> str:
    unbroken = 1 < len(baskets) == baskets[-1] - baskets[0] + 1
    return f"{baskets[0]}-{baskets[-1]}" if unbroken else ", ".join(map(str, baskets))
