"""Cuts an order that is too large for one trolley into parts that each fit one."""

import math

from msgspec import structs

from pickwave._readers.problems import quote
from pickwave_common.wave import TOLERANCE, Line, Order, Wave

MAX_PARTS = 1_000


class Unsplittable(Exception):
    """Its text says why."""


def split(order: Order, wave: Wave) -> list[Order]:
    """Fills one trolley after another, aisle by aisle, so that each part's walk is short.

    A line is cut between whole units only.
    """
    too_many = Unsplittable(f"it would need more than {MAX_PARTS:,} trolleys")
    load = wave.trolley.load_of(order)
    if any(load[name] > MAX_PARTS * limit for name, limit in wave.trolley.limits().items()):
        raise too_many
    units = sum(line.quantity for line in order.lines)
    basket_units = units / order.baskets if order.baskets else wave.trolley.basket_units
    empty = wave.trolley.limits()
    empty["quantity"] = empty.pop("units", math.inf)
    if (baskets := empty.pop("baskets", None)) and basket_units:
        empty["quantity"] = min(empty["quantity"], baskets * basket_units)

    parts: list[list[Line]] = [[]]
    room = dict(empty)
    for line in sorted(order.lines, key=lambda line: _place(line, wave)):
        left = line.quantity
        while left > 0:
            if taken := _fitting(line, left, room):
                parts[-1].append(piece := _piece(line, taken))
                room = {name: free - getattr(piece, name, 1) for name, free in room.items()}
                left = round(left - taken, 9) if taken < left else 0
            elif not parts[-1]:
                raise Unsplittable(f"one unit of {quote(line.sku)} is too much for a trolley")
            elif len(parts) == MAX_PARTS:
                raise too_many
            else:
                parts.append([])
                room = dict(empty)

    def stated_baskets(lines: list[Line]) -> int | None:
        if not order.baskets:
            return None
        share = sum(line.quantity for line in lines) / units
        return math.ceil(order.baskets * share * (1 - TOLERANCE))

    return [
        structs.replace(order, lines=tuple(lines), baskets=stated_baskets(lines), part=number)
        for number, lines in enumerate(parts, 1)
    ]


def _place(line: Line, wave: Wave) -> tuple[int, float]:
    bin = wave.bins[wave.stock[line.sku][0].bin if line.bin is None else line.bin]
    return bin.spot


def _fitting(line: Line, left: float, room: dict[str, float]) -> float:
    """All that is `left` of the line if it fits the room, or else the whole units that do."""
    if room.get("lines", 1) < 1:
        return 0
    most = min(
        (
            free / amount * line.quantity * (1 + TOLERANCE / 10)
            for name, free in room.items()
            if (amount := getattr(line, name, 0))
        ),
        default=math.inf,
    )
    return left if left <= most else max(0, math.floor(most))


def _piece(line: Line, quantity: float) -> Line:
    share = quantity / line.quantity
    weight, volume = line.weight * share, line.volume * share
    return structs.replace(line, quantity=quantity, weight=weight, volume=volume)
