"""A trolley's picks as the rows of its list: numbered stops, with a total for each product."""

from collections.abc import Iterator
from itertools import groupby
from math import fsum
from operator import attrgetter
from typing import TYPE_CHECKING

from pickwave_common.shift.clock import ShiftClock
from pickwave_common.shift.wording import picker_name

if TYPE_CHECKING:
    from pickwave_common.plan import Pick, Plan, Route

COLUMNS = (
    *("trolley", "stop", "bin", "sku", "quantity", "order", "basket"),
    *("name", "unit", "lot", "size", "stop_total", "source"),
)
"""The columns of a pick list. Importers count on the places of the first seven."""

SHIFT_COLUMNS = ("picker", "start")
"""They follow the others, in a plan with a schedule."""

Cell = str | int | float

product_of = attrgetter("sku", "unit", "lot", "size")
"""What tells a pick's product from another at the same stop. Only like ones are added up."""


def stops_of(route: "Route") -> Iterator[tuple[int, list["Pick"]]]:
    """Each stop's number, from 1, and its picks. Consecutive picks from one bin are one stop."""
    for number, (_, picks) in enumerate(groupby(route.picks, attrgetter("bin")), 1):
        yield number, list(picks)


def by_product(picks: list["Pick"]) -> dict[tuple[str, ...], list["Pick"]]:
    """A stop's picks by their product, in order of first appearance."""
    groups: dict[tuple[str, ...], list[Pick]] = {}
    for pick in picks:
        groups.setdefault(product_of(pick), []).append(pick)
    return groups


def total_of(picks: list["Pick"]) -> int | float:
    """The sum of the quantities: an int if it is whole, and with no trace of binary fractions."""
    if len(picks) == 1:
        return picks[0].quantity
    total = float(f"{fsum(pick.quantity for pick in picks):.15g}")
    return int(total) if total.is_integer() else total


def columns_of(plan: "Plan") -> tuple[str, ...]:
    """The header of the plan's pick lists."""
    return COLUMNS if plan.rules.pickers is None else COLUMNS + SHIFT_COLUMNS


def rows_of(plan: "Plan", route: "Route") -> Iterator[tuple[Cell, ...]]:
    """The cells of `columns_of` for each of the route's picks, in walking order."""
    turn = _picker_and_start(plan, route)
    for stop, picks in stops_of(route):
        for pick, total in zip(picks, _totals(picks), strict=True):
            what = pick.bin, pick.sku, pick.quantity, pick.order, pick.basket
            labels = pick.name, pick.unit, pick.lot, pick.size
            yield route.id, stop, *what, *labels, total, plan.source, *turn


def _picker_and_start(plan: "Plan", route: "Route") -> tuple[str, ...]:
    if plan.rules.pickers is None:
        return ()
    start = "" if route.start is None else ShiftClock(plan.rules.start).stamp(route.start)
    return picker_name(plan.rules.pickers, route.picker), start


def _totals(picks: list["Pick"]) -> list[int | float]:
    """For each pick of a stop, the total of its product there."""
    if len(picks) == 1:
        return [picks[0].quantity]
    totals = {product: total_of(alike) for product, alike in by_product(picks).items()}
    return [totals[product_of(pick)] for pick in picks]
