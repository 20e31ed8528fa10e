"""From a walk and its orders' draws to a trolley of the plan: picks, baskets and time."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pickwave._pipeline.stock.allocation import DrawsByOrder
from pickwave_common.messages.routing import Walk
from pickwave_common.options import Rules
from pickwave_common.plan import Pick, Route
from pickwave_common.wave import TOLERANCE, Order, Trolley, Wave
from pickwave_workers.routing.amounts import minus, plain


class _Visit(NamedTuple):
    """One line's draw on one bin. `place` is its order's position on the trolley."""

    stop: int
    bin: str
    place: int
    line: int
    quantity: float
    level: int


def make_route(
    wave: Wave, rules: Rules, number: int, by_order: DrawsByOrder, walk: Walk, proven: bool
) -> Route:
    """Picks come in walking order, and at one spot by bin and then by order."""
    position = {spot: step for step, spot in enumerate(walk.stops)}
    visits, baskets, next_basket = [], [], 1
    for place, (index, draws) in enumerate(by_order.items()):
        baskets.append(_Baskets(wave.trolley, wave.orders[index], next_basket))
        next_basket = baskets[-1].last + 1
        for line, bin_index, quantity in draws:
            bin = wave.bins[bin_index]
            visits.append(_Visit(position[bin.spot], bin.name, place, line, quantity, bin.level))

    picks, seconds = [], walk.distance / rules.speed
    reached = set()
    for _, name, place, line, quantity, level in sorted(visits):
        order = baskets[place].order
        ordered = order.lines[line]
        sku, labels = ordered.sku, (ordered.name, ordered.unit, ordered.lot, ordered.size)
        # Two lines of an order that take one product from one bin are one reach for the picker.
        again = (place, sku, name) in reached
        reached.add((place, sku, name))
        seconds += rules.unit_time * quantity if again else rules.pick_seconds(quantity, level)
        for basket, units in baskets[place].stow(quantity):
            picks.append(Pick(name, sku, plain(units), order.id, basket, order.part, *labels))
    return Route(
        id=number,
        orders=tuple(dict.fromkeys(wave.orders[index].id for index in by_order)),
        distance=round(walk.distance, 6),
        proven=proven,
        baskets=next_basket - 1,
        tour_time=round(seconds, 6),
        path=walk.path,
        points=walk.points,
        picks=tuple(picks),
    )


class _Baskets:
    """An order's baskets, filled one after the other as its picks come."""

    def __init__(self, trolley: Trolley, order: Order, first: int) -> None:
        self.order = order
        self.current = first
        self.last = first + trolley.baskets_for(order) - 1
        if self.last > first:
            self.size = trolley.basket_units if order.baskets is None else None
            self.whole = all(line.quantity % 1 == 0 for line in order.lines)
            self.to_come = sum(line.quantity for line in order.lines)
            self.room = self._room()

    def stow(self, quantity: float) -> Iterator[tuple[int, float]]:
        """The baskets that this pick goes into, and how much into each."""
        while self.current < self.last and quantity > self.room * (1 + TOLERANCE / 10):
            if self.room > 0 and not self._rest_fits_later(quantity):
                yield self.current, self.room
                quantity, self.to_come = minus(quantity, self.room), minus(self.to_come, self.room)
            self.current += 1
            self.room = self._room()
        if self.current < self.last:
            self.room, self.to_come = minus(self.room, quantity), minus(self.to_come, quantity)
        yield self.current, quantity

    def _rest_fits_later(self, quantity: float) -> bool:
        """Whether this basket can be closed with room to spare, so that the pick stays whole."""
        if self.size is None:
            return False
        return quantity <= self.size and self.to_come <= self.size * (self.last - self.current)

    def _room(self) -> float:
        """What a fresh basket takes: its size, or else an even share of what is to come."""
        if self.size is not None:
            return self.size
        share = self.to_come / (self.last - self.current + 1)
        return math.ceil(share) if self.whole else float(f"{share:.3g}")
