"""Finds the orders that the stock cannot serve."""

import math
from collections import defaultdict
from collections.abc import Iterator

from pickwave._readers.problems import quote
from pickwave_common.wave import TOLERANCE, Order, Wave

Source = tuple[str, int | None]
"""A product in one bin, or with None in all its bins together."""


def shortages(wave: Wave, orders: list[Order]) -> Iterator[tuple[Order, str]]:
    """Each order that cannot be served in full, and why; urgent orders are served first.

    An order that goes short takes nothing, so a later one may still be served.
    """
    held = _limited_stock(wave)
    if not held:
        return
    asking = [
        (o, needs) for o in sorted(orders, key=lambda o: o.rank) if (needs := _needs(o, held))
    ]
    ordered: dict[Source, float] = defaultdict(float)
    for _, needs in asking:
        for source, quantity in needs.items():
            ordered[source] += quantity
    taken: dict[Source, float] = defaultdict(float)
    for order, needs in asking:
        short = [s for s, need in needs.items() if taken[s] + need > held[s] * (1 + TOLERANCE / 2)]
        # A product's bin comes before its total, and is the more useful to name.
        for sku, bin in dict(reversed(short)).items():
            place = "" if bin is None else f" in bin {wave.bins[bin].name}"
            figures = f"{ordered[sku, bin]:.10g} ordered in all, {held[sku, bin]:.10g} in stock"
            yield order, f"not enough stock of {quote(sku)}{place}: {figures}"
        if not short:
            for source, need in needs.items():
                taken[source] += need


def _limited_stock(wave: Wave) -> dict[Source, float]:
    held: dict[Source, float] = defaultdict(float)
    for sku, stocks in wave.stock.items():
        if any(stock.quantity is not None for stock in stocks):
            for stock in stocks:
                quantity = math.inf if stock.quantity is None else stock.quantity
                held[sku, stock.bin] += quantity
                held[sku, None] += quantity
    return dict(held)


def _needs(order: Order, held: dict[Source, float]) -> dict[Source, float]:
    """A line from a bin that the stock does not list is taken on trust."""
    needs: dict[Source, float] = {}
    for line in order.lines:
        if (line.sku, line.bin) in held:
            for source in dict.fromkeys([(line.sku, line.bin), (line.sku, None)]):
                needs[source] = needs.get(source, 0) + line.quantity
    return needs
