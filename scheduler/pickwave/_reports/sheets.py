"""A trolley's sheet: its baskets with their barcodes, and its picks in tables that fill a page."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pickwave._reports.barcodes import Barcode, barcode_of
from pickwave._reports.pick_lists import plain_number
from pickwave_common.pick_list import by_product, stops_of, total_of
from pickwave_common.plan import Pick, Route


@dataclass(frozen=True)
class PageSize:
    """A printed page in CSS pixels, as report.css sets it: A4's width and Letter's height."""

    width: int = 710
    body_height: int = 880
    """What the heading and the tables' header rows leave."""
    turn_height: int = 13
    """The line with the picker and the start, in a schedule."""
    least_map_height: int = 150
    run_on_map_height: int = 320
    """Over a lone table that needs a second page anyway."""
    row_heights: tuple[int, ...] = (21, 15, 13)
    """Of one, two and three tables side by side."""
    row_letters: tuple[int, ...] = (200, 32, 17)
    """How many letters of bin, SKU and order fit in a row. Three tables leave the order out."""
    letter_width: int = 7
    """In the key to the baskets."""
    least_entry_width: int = 118
    """In the key. Barcodes that stand closer are hard to aim at."""
    caption_height: int = 21
    """Under a barcode in the key, with the gap to the next line."""


_PAGE = PageSize()


class PickRow(NamedTuple):
    """One pick. `total` is what to take of the product at this stop, on its first row only."""

    stop: int
    starts_stop: bool
    total: str
    quantity: str
    order: str
    pick: Pick


class BasketKey(NamedTuple):
    """An order with its basket numbers, such as `3` or `4-6`."""

    baskets: str
    order: str
    barcode: Barcode


@dataclass
class PickSheet:
    """`columns` tables stand side by side. `described` says that products have names or such.

    `map_height` is what the printed list leaves for the map, in CSS pixels.
    """

    route: Route
    barcode: Barcode
    key: list[BasketKey]
    map_height: int
    described: bool
    columns: int
    tables: list[list[PickRow]]


def make_sheet(route: Route) -> PickSheet:
    """Lay the trolley's list out, on one printed page if it can be."""
    rows = _rows(route)
    key = _basket_key(route)
    room = _PAGE.body_height - _key_height(key)
    if route.start is not None:
        room -= _PAGE.turn_height
    described = any(pick.name or pick.unit or pick.lot or pick.size for pick in route.picks)
    columns = 1 if described else _num_columns(rows, room)
    tables = _split(rows, columns, room)
    map_height = room - len(tables[0]) * _PAGE.row_heights[columns - 1]
    if columns == 1 and map_height < _PAGE.least_map_height:
        map_height = _PAGE.run_on_map_height
    return PickSheet(route, barcode_of(str(route.id)), key, map_height, described, columns, tables)


def _rows(route: Route) -> list[PickRow]:
    """In walking order, with the picks of one product at a stop together."""
    rows = []
    for stop, picks in stops_of(route):
        products = by_product(picks).values() if len(picks) > 1 else [picks]
        for alike in products:
            total = plain_number(total_of(alike))
            for pick in alike:
                quantity = plain_number(pick.quantity)
                rows.append(
                    PickRow(stop, pick is picks[0], total, quantity, _order_name(pick), pick)
                )
                total = ""
    return rows


def _order_name(pick: Pick) -> str:
    return f"{pick.order} (part {pick.part})" if pick.part else pick.order


def _num_columns(rows: list[PickRow], room: int) -> int:
    """The fewest tables side by side that keep the sheet to a page, if the names allow."""
    if len(rows) <= _rows_that_fit(room - _PAGE.least_map_height, columns=1):
        return 1
    letters = max(len(row.pick.bin) for row in rows) + max(len(row.pick.sku) for row in rows)
    two_suffice = len(rows) <= 2 * _rows_that_fit(room - _PAGE.least_map_height, columns=2)
    if not two_suffice and letters <= _PAGE.row_letters[2]:
        return 3
    letters += max(len(row.order) for row in rows)
    return 2 if letters <= _PAGE.row_letters[1] else 1


def _rows_that_fit(height: int, columns: int) -> int:
    """At least a few, since a key that fills the page only moves the tables to the next."""
    return max(height // _PAGE.row_heights[columns - 1], 10)


def _split(rows: list[PickRow], columns: int, room: int) -> list[list[PickRow]]:
    """Tables side by side are cut to a page's height. A lone table runs on by itself."""
    if columns == 1:
        return [rows]
    most = _rows_that_fit(room - _PAGE.least_map_height, columns)
    length = min(math.ceil(len(rows) / columns), most)
    return [rows[start : start + length] for start in range(0, len(rows), length)]


def _basket_key(route: Route) -> list[BasketKey]:
    """The orders by their first basket. The parts of a split order scan as the order."""
    first_picks = {(pick.basket, pick.order, pick.part): pick for pick in route.picks}
    baskets: dict[tuple[str, str], list[int]] = {}
    for _, pick in sorted(first_picks.items()):
        baskets.setdefault((pick.order, _order_name(pick)), []).append(pick.basket)
    return [
        BasketKey(_span(numbers), name, barcode_of(order))
        for (order, name), numbers in baskets.items()
    ]


def _span(baskets: list[int]) -> str:
    first, last = baskets[0], baskets[-1]
    if first < last and len(baskets) == last - first + 1:
        return f"{first}-{last}"
    return ", ".join(map(str, baskets))


def _key_height(key: list[BasketKey]) -> int:
    """An estimate of the printed key's height, whose entries wrap like words."""
    if not key:
        return 0
    lines, used = 1, 0
    for entry in key:
        caption_width = (len(entry.baskets) + len(entry.order) + 5) * _PAGE.letter_width
        width = max(entry.barcode.width, caption_width, _PAGE.least_entry_width)
        if used + width > _PAGE.width:
            lines, used = lines + 1, 0
        used += width
    return lines * (max(entry.barcode.height for entry in key) + _PAGE.caption_height)
