"""The started trolleys of a replan.

They were checked with the plan that printed them, and the floor and the rules may have changed
since. What is checked now is that their orders are as printed, or else are reported.
"""

from collections import defaultdict
from collections.abc import Iterator

from msgspec import structs

from pickwave_common.checker.numbers import same
from pickwave_common.plan import SHIFT_FORMAT, Plan, Route
from pickwave_common.wave import Stock, Wave


def set_started_aside(plan: Plan, wave: Wave) -> tuple[list[Route], Wave]:
    """The other trolleys, and the orders and stock that are left for them."""
    if plan.replan is None:
        return list(plan.trolleys), wave
    started = set(plan.replan.started)
    bin_index = {place.name: index for index, place in enumerate(wave.bins)}
    carried, spent = set(), defaultdict[tuple[str, int | None], float](float)
    for route in plan.trolleys:
        for pick in route.picks if route.id in started else ():
            carried.add((pick.order, pick.part))
            spent[pick.sku, bin_index.get(pick.bin)] += pick.quantity
    reported = {change.order for change in plan.replan.changed}
    orders = [o for o in wave.orders if (o.id, o.part) not in carried and o.id not in reported]
    stock = {sku: _left(sku, holdings, spent) for sku, holdings in wave.stock.items()}
    others = [route for route in plan.trolleys if route.id not in started]
    return others, structs.replace(wave, orders=tuple(orders), stock=stock)


def _left(
    sku: str, holdings: tuple[Stock, ...], spent: dict[tuple[str, int | None], float]
) -> tuple[Stock, ...]:
    ample = [held for held in holdings if held.quantity is None]
    counted: dict[int, float] = defaultdict(float)
    for held in holdings:
        counted[held.bin] += held.quantity or 0
    left = (Stock(at, max(0, total - spent.get((sku, at), 0))) for at, total in counted.items())
    return (*ample, *left)


def check_started(plan: Plan, wave: Wave) -> Iterator[str]:
    if (replan := plan.replan) is None:
        return
    if plan.format != SHIFT_FORMAT:
        yield f"a replan must be of format {SHIFT_FORMAT}"
    routes = {route.id: route for route in plan.trolleys}
    for id in sorted({*replan.started, *replan.reprint} - routes.keys()):
        yield f"trolley {id} is listed as started or to be printed, but is not in the plan"
    for id in sorted(routes.keys() & set(replan.withdrawn)):
        yield f"trolley {id} is listed as withdrawn, but is in the plan"
    if len(routes) > (limit := plan.rules.trolleys or len(routes)):
        yield f"with those started, the plan uses {len(routes)} trolleys, over the limit of {limit}"
    started = [routes[id] for id in replan.started if id in routes]
    riding = {(route.id, order) for route in started for order in route.orders}
    reported = {(change.trolley, change.order) for change in replan.changed}
    for id, order in sorted(reported - riding):
        yield f"order {order!r} is reported as changed, but is not on a started trolley {id}"
    ordered = {(order.id, order.part): order for order in wave.orders}
    for route in started:
        missing: dict[tuple[str, int], dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for pick in route.picks:
            missing[pick.order, pick.part][pick.sku] -= pick.quantity
        for key, by_sku in missing.items():
            for line in ordered[key].lines if key in ordered else ():
                by_sku[line.sku] += line.quantity
            differs = not all(same(quantity, 0) for quantity in by_sku.values())
            if differs and (route.id, key[0]) not in reported:
                yield f"trolley {route.id}: order {key[0]!r} has changed or gone, unreported"
