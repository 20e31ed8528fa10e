"""What started trolleys leave of a wave: the other orders, and the stock that is not spent."""

import math
from collections import defaultdict
from collections.abc import Iterable

from msgspec import structs

from pickwave._pipeline.stock.supply import free_supply
from pickwave_common.errors import InfeasibleError
from pickwave_common.plan import Change, Pick, Route
from pickwave_common.wave import Line, Order, Stock, Wave

OrderKey = tuple[str, int]
"""An order's id and part."""

_DIFFERENCES_SHOWN = 5


def keys_on(route: Route) -> frozenset[OrderKey]:
    return frozenset((pick.order, pick.part) for pick in route.picks)


def changes_to(started: list[Route], wave: Wave) -> list[Change]:
    """The orders on these trolleys that the wave has no longer, or has otherwise."""
    parts: dict[str, dict[int, Order]] = defaultdict(dict)
    for order in wave.orders:
        parts[order.id][order.part] = order
    picks: dict[str, list[Pick]] = defaultdict(list)
    for route in started:
        for pick in route.picks:
            picks[pick.order].append(pick)
    causes = {order: _cause(own, parts[order], wave) for order, own in picks.items()}
    return [
        Change(route.id, order, cause)
        for route in started
        for order in route.orders
        if (cause := causes.get(order))
    ]


def remainder(wave: Wave, started: list[Route], changes: list[Change]) -> Wave:
    """No part of a changed order is planned again: somebody must first see what it has got."""
    taken = {key for route in started for key in keys_on(route)}
    changed = {change.order for change in changes}
    orders = [o for o in wave.orders if (o.id, o.part) not in taken and o.id not in changed]
    rest = structs.replace(wave, orders=tuple(orders), stock=_unspent(wave, started))
    if rest.stock != wave.stock:
        try:
            free_supply(rest)
        except InfeasibleError as error:
            raise InfeasibleError(
                f"{error}, once the started trolleys have drawn theirs; the stock must be given as "
                "it was before they started"
            ) from None
    return rest


def _unspent(wave: Wave, started: list[Route]) -> dict[str, tuple[Stock, ...]]:
    spent: dict[tuple[str, str], float] = defaultdict(float)
    for route in started:
        for pick in route.picks:
            spent[pick.sku, pick.bin] += pick.quantity
    stock = dict(wave.stock)
    for sku in {sku for sku, _ in spent} & stock.keys():
        left = []
        for held in stock[sku]:
            source = sku, wave.bins[held.bin].name
            if held.quantity is not None and spent[source]:
                drawn = min(held.quantity, spent[source])
                spent[source] -= drawn
                held = structs.replace(held, quantity=round(held.quantity - drawn, 9))
            left.append(held)
        stock[sku] = tuple(left)
    return stock


def _cause(picks: list[Pick], parts: dict[int, Order], wave: Wave) -> str:
    """How an order differs from its printed picks; empty if it does not."""
    if not parts:
        return "it is no longer among the orders to pick"
    started_parts = {pick.part for pick in picks}
    as_printed = started_parts <= parts.keys() and not any(
        _differences([pick for pick in picks if pick.part == part], parts[part].lines, wave)
        for part in started_parts
    )
    if as_printed:
        return ""
    lines = [line for order in parts.values() for line in order.lines]
    differences = _differences(picks, lines, wave) or ["it is split in another way"]
    if (more := len(differences) - _DIFFERENCES_SHOWN) > 0:
        differences[_DIFFERENCES_SHOWN:] = [f"and {more:,} more"]
    return "; ".join(differences)


def _differences(picks: list[Pick], lines: Iterable[Line], wave: Wave) -> list[str]:
    """Quantities are compared first, and then the bins that lines name."""
    labelled = any(pick.name or pick.unit or pick.lot or pick.size for pick in picks)

    def product(item: Pick | Line) -> str:
        labels = (item.size, item.lot, item.unit) if labelled else ()
        return " ".join(filter(None, (item.sku, *labels)))

    printed: dict[str, float] = defaultdict(float)
    ordered: dict[str, float] = defaultdict(float)
    for pick in picks:
        printed[product(pick)] += pick.quantity
    sources = {(pick.sku, pick.bin) for pick in picks}
    moved = []
    for line in lines:
        ordered[product(line)] += line.quantity
        if line.bin is not None and (line.sku, bin := wave.bins[line.bin].name) not in sources:
            moved.append(f"{line.sku!r} is now to come from bin {bin!r}")
    amounts = [
        f"{ordered[name]:.10g} of {name!r} ordered, {printed[name]:.10g} on the list"
        for name in {**printed, **ordered}
        if not math.isclose(ordered[name], printed[name], rel_tol=1e-9, abs_tol=1e-6)
    ]
    return amounts or moved
