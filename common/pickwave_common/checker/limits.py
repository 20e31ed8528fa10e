"""What a trolley may carry, and the rules that the plan says it keeps."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from pickwave_common.checker.numbers import ROUNDING, at_most, spell
from pickwave_common.checker.picks import OrderKey, Visits, has_quantity, spell_order
from pickwave_common.options import Rules
from pickwave_common.plan import Route
from pickwave_common.wave import Order, Trolley, Wave


@dataclass
class Workload:
    """A trolley's measures, worked out anew. The walk's check vouches for `distance`.

    `trolley` is its id, and `time` that of its tour in seconds.
    """

    trolley: int
    orders: list[Order]
    baskets: int
    distance: float
    time: float


def workload_of(
    route: Route, orders: list[Order], visits: Visits, wave: Wave, rules: Rules
) -> Workload:
    picking = sum(
        rules.pick_seconds(quantity, wave.bins[index].level)
        for taken in visits.values()
        for (_, index), quantity in taken.items()
    )
    baskets = sum(map(wave.trolley.baskets_for, orders))
    time = rules.setup_time + route.distance / rules.speed + picking
    return Workload(route.id, orders, baskets, route.distance, time)


def check_load(orders: list[Order], trolley: Trolley) -> Iterator[str]:
    """The orders together keep each of the trolley's limits."""
    loads = [trolley.load_of(order) for order in orders]
    for measure, limit in trolley.limits().items():
        total = sum(load[measure] for load in loads)
        if not at_most(total, limit, slack=0):
            yield f"its load in {measure} is {spell(total)}, over the limit of {spell(limit)}"


def check_baskets(
    route: Route, orders: list[Order], trolley: Trolley, needed: int
) -> Iterator[str]:
    """Each basket exists, holds one order and is not overfull; no order takes more than its own."""
    units: dict[tuple[int, OrderKey], float] = defaultdict(float)
    for pick in filter(has_quantity, route.picks):
        units[pick.basket, (pick.order, pick.part)] += pick.quantity
    count = trolley.baskets or needed
    with_stated_baskets = {(order.id, order.part) for order in orders if order.baskets is not None}
    owners: dict[int, OrderKey] = {}
    for (basket, key), held in units.items():
        if not 1 <= basket <= count:
            yield f"basket {basket} is not among its baskets 1 to {count}"
        if owners.setdefault(basket, key) != key:
            yield f"basket {basket} holds both {spell_order(owners[basket])} and {spell_order(key)}"
        room = trolley.basket_units
        if room is not None and key not in with_stated_baskets and not at_most(held, room):
            yield f"basket {basket} holds {spell(held)} units, over the limit of {spell(room)}"
    used = Counter(key for _, key in units)
    for order in orders:
        key = order.id, order.part
        if used[key] > 1 and used[key] > (share := trolley.baskets_for(order)):
            yield f"{spell_order(key)} is spread over {used[key]} baskets, but has {share}"


def check_release_order(workloads: list[Workload]) -> Iterator[str]:
    """A lower rank is more urgent. `least_urgent` is so among the orders on earlier trolleys."""
    least_urgent: Order | None = None
    for workload in workloads:
        if not workload.orders:
            continue
        first = min(workload.orders, key=lambda order: order.rank)
        last = max(workload.orders, key=lambda order: order.rank)
        if least_urgent is not None and first.rank < least_urgent.rank:
            yield (
                f"trolley {workload.trolley}: order {first.id!r} is more urgent than order "
                f"{least_urgent.id!r}, which rides on an earlier trolley"
            )
        if least_urgent is None or last.rank > least_urgent.rank:
            least_urgent = last


def check_rules(workloads: list[Workload], rules: Rules) -> Iterator[str]:
    """The limits on the number of trolleys, on tour time and on balance."""
    if rules.trolleys is not None and len(workloads) > rules.trolleys:
        yield f"the plan uses {len(workloads)} trolleys, over the limit of {rules.trolleys}"
    slack = ROUNDING * max(1, 1 / rules.speed)
    if rules.max_tour_time is not None:
        for workload in workloads:
            if not at_most(workload.time, rules.max_tour_time, slack):
                yield (
                    f"trolley {workload.trolley}: its tour takes {spell(workload.time)} s, "
                    f"over the limit of {spell(rules.max_tour_time)} s"
                )
    if rules.balance is not None and rules.max_spread is not None and workloads:
        measures = [getattr(workload, rules.balance) for workload in workloads]
        if not at_most(max(measures), min(measures) + rules.max_spread, slack):
            yield (
                f"the spread in {rules.balance} is {spell(max(measures) - min(measures))}, "
                f"over the limit of {spell(rules.max_spread)}"
            )
