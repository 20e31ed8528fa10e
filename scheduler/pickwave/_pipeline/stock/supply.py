"""The stock that is left for the lines that name no bin."""

import math

from pickwave_common.errors import InfeasibleError
from pickwave_common.wave import TOLERANCE, Wave
from pickwave_workers.routing.amounts import minus, plus

Supply = dict[str, dict[int, float]]
"""For each product, how much each of its bins holds; infinite where that is not stated."""

_SHORTAGES_SHOWN = 10


def free_supply(wave: Wave) -> Supply:
    """What is left for the lines that name no bin, once the others are served.

    Only their products are listed, and no empty bin. Raises `InfeasibleError` on a shortage.
    """
    wanted: dict[str, float] = {}
    named: dict[str, dict[int, float]] = {}
    for order in wave.orders:
        for line in order.lines:
            if line.bin is None:
                wanted[line.sku] = plus(wanted.get(line.sku, 0), line.quantity)
            elif line.sku in wave.stock:
                by_bin = named.setdefault(line.sku, {})
                by_bin[line.bin] = plus(by_bin.get(line.bin, 0), line.quantity)

    supply, shortages = {}, []
    for sku in {**named, **wanted}:
        held = _stated_stock(wave, sku)
        for bin, quantity in named.get(sku, {}).items():
            if bin in held:
                if quantity > held[bin] * (1 + TOLERANCE):
                    place = f"{sku} in bin {wave.bins[bin].name}"
                    shortages.append(_shortage(place, quantity, held[bin]))
                held[bin] = minus(held[bin], quantity)
        if sku in wanted:
            supply[sku] = {bin: quantity for bin, quantity in held.items() if quantity > 0}
            total = sum(supply[sku].values())
            if wanted[sku] > total * (1 + TOLERANCE):
                taken = sum(q for bin, q in named.get(sku, {}).items() if bin in held)
                shortages.append(_shortage(sku, wanted[sku] + taken, total + taken))
    if shortages:
        shown = shortages[:_SHORTAGES_SHOWN]
        if len(shortages) > len(shown):
            shown.append(f"and {len(shortages) - len(shown):,} more")
        raise InfeasibleError("not enough stock: " + "; ".join(shown))
    return supply


def _stated_stock(wave: Wave, sku: str) -> dict[int, float]:
    held: dict[int, float] = {}
    for stock in wave.stock.get(sku, ()):
        quantity = math.inf if stock.quantity is None else stock.quantity
        held[stock.bin] = plus(held.get(stock.bin, 0), quantity)
    return held


def _shortage(what: str, ordered: float, held: float) -> str:
    return (
        f"{what} is short by {minus(ordered, held):.10g} "
        f"({ordered:.10g} ordered, {held:.10g} in stock)"
    )
