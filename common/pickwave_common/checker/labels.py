"""What a list tells the picker of a product: its name, unit, lot and size."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

from pickwave_common.checker.numbers import at_most, spell
from pickwave_common.plan import Route
from pickwave_common.wave import Order

_labels_of = attrgetter("name", "unit", "lot", "size")


def check_labels(route: Route, orders: list[Order]) -> Iterator[str]:
    """No order gets more of a product under some labels than its lines ask for under them.

    Picks with no label pass, since plans of release 1.0 have none.
    """
    picked: dict[tuple[str, int, str, tuple[str, ...]], float] = defaultdict(float)
    for pick in route.picks:
        if any(labels := _labels_of(pick)):
            picked[pick.order, pick.part, pick.sku, labels] += pick.quantity
    if not picked:
        return
    ordered = dict.fromkeys(picked, 0.0)
    for order in orders:
        for line in order.lines:
            if (key := (order.id, order.part, line.sku, _labels_of(line))) in ordered:
                ordered[key] += line.quantity
    for picked_key, quantity in picked.items():
        if not at_most(quantity, due := ordered[picked_key]):
            order_id, _, sku, stated = picked_key
            yield (
                f"order {order_id!r} gets {spell(quantity)} of {sku!r} labelled "
                f"{', '.join(filter(None, stated))!r}, and asks for {spell(due)}"
            )
