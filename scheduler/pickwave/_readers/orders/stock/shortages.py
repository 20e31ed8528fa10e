"""Finds the orders that the stock cannot serve."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from pickwave._readers.problems import quote
from pickwave_common.wave import TOLERANCE, Line, Order, Wave

Supply = tuple[str, int | None]
"""A product in one bin, or with None in all its bins together."""


def shortages(wave: Wave, orders: list[Order]) -> Iterator[tuple[Order, str]]:
    """Each order that cannot be served in full, and why; urgent orders are served first.

    An order that goes short takes nothing, so a later one may still be served.
    """
    held = _limited_stock(wave)
    if not held:
        return
    ordered = _needs((line for order in orders for line in order.lines), held)
    scarce = {supply for supply, need in ordered.items() if _exceeds(need, held[supply])}
    if not scarce:
        return
    taken: dict[Supply, float] = defaultdict(float)
    for order in sorted(orders, key=lambda order: order.rank):
        needs = {s: need for s, need in _needs(order.lines, held).items() if s in scarce}
        short = [s for s, need in needs.items() if _exceeds(taken[s] + need, held[s])]
        # A product's bin comes before its total, and is the more useful to name.
        for sku, bin in dict(reversed(short)).items():
            place = "" if bin is None else f" in bin {wave.bins[bin].name}"
            figures = f"{ordered[sku, bin]:.10g} ordered in all, {held[sku, bin]:.10g} in stock"
            yield order, f"not enough stock of {quote(sku)}{place}: {figures}"
        if not short:
            for supply, need in needs.items():
                taken[supply] += need


def _exceeds(need: float, held: float) -> bool:
    return need > held * (1 + TOLERANCE / 2)


def _limited_stock(wave: Wave) -> dict[Supply, float]:
    """What each supply holds, for the products that have a quantity in any bin."""
    held: dict[Supply, float] = defaultdict(float)
    for sku, stocks in wave.stock.items():
        if any(stock.quantity is not None for stock in stocks):
            for stock in stocks:
                quantity = math.inf if stock.quantity is None else stock.quantity
                held[sku, stock.bin] += quantity
                held[sku, None] += quantity
    return dict(held)


def _needs(lines: Iterable[Line], held: dict[Supply, float]) -> dict[Supply, float]:
    """What the lines ask of each supply. A bin that the stock does not list is taken on trust."""
    asked: dict[Supply, float] = defaultdict(float)
    for line in lines:
        asked[line.sku, line.bin] += line.quantity
    needs: dict[Supply, float] = defaultdict(float)
    for (sku, bin), quantity in asked.items():
        if (sku, bin) in held:
            if bin is not None:
                needs[sku, bin] += quantity
            needs[sku, None] += quantity
    return needs
