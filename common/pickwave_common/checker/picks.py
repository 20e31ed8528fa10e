"""What is picked: every order once, in full, from the right bins, within the stock."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from pickwave_common.checker.numbers import at_most, same, spell
from pickwave_common.floor.grid import Bin
from pickwave_common.plan import Pick, Plan, Route
from pickwave_common.wave import Order, Wave

OrderKey = tuple[str, int]
"""An order's id and part."""

Taken = dict[tuple[str, int], float]
"""Quantities by product and bin index."""

Visits = dict[OrderKey, Taken]
"""What each order of one trolley takes."""

MAX_QUANTITY = 1e300


def spell_order(key: OrderKey) -> str:
    order, part = key
    return f"order {order!r}" + (f" (part {part})" if part else "")


def has_quantity(pick: Pick) -> bool:
    return 0 < pick.quantity < MAX_QUANTITY


class PickCheck:
    """Checks one trolley after another, and keeps count for the checks on the whole wave."""

    def __init__(self, wave: Wave) -> None:
        self.wave = wave
        self.orders = {(order.id, order.part): order for order in wave.orders}
        self.bin_index = {place.name: index for index, place in enumerate(wave.bins)}
        self.stock: Taken = defaultdict(float)
        for sku, holdings in wave.stock.items():
            for held in holdings:
                self.stock[sku, held.bin] += math.inf if held.quantity is None else held.quantity
        self.drawn: Taken = defaultdict(float)
        self.trolleys_of: dict[OrderKey, list[int]] = defaultdict(list)

    def orders_on(self, route: Route) -> list[Order]:
        """The wave's orders that the trolley picks for or lists."""
        return [self.orders[key] for key in _keys_on(route) if key in self.orders]

    def bins_of(self, route: Route) -> list[Bin]:
        """The known bins among the picks, in their order."""
        index, bins = self.bin_index, self.wave.bins
        return [bins[index[pick.bin]] for pick in route.picks if pick.bin in index]

    def visits_of(self, route: Route) -> Visits:
        """What each order takes from each bin, however many baskets that is split over."""
        visits: Visits = {}
        for pick in route.picks:
            if pick.bin in self.bin_index and has_quantity(pick):
                taken = visits.setdefault((pick.order, pick.part), {})
                source = pick.sku, self.bin_index[pick.bin]
                taken[source] = taken.get(source, 0.0) + pick.quantity
        return visits

    def check(self, route: Route, orders: list[Order], visits: Visits) -> Iterator[str]:
        """One trolley's faults. Call it once for each, before `check_wave`."""
        yield from self._check_names(route)
        for order in orders:
            taken = visits.get((order.id, order.part), {})
            self.trolleys_of[order.id, order.part].append(route.id)
            for source in taken.keys() & self.stock.keys():
                self.drawn[source] += taken[source]
            yield from self._check_lines(order, taken)

    def check_wave(self, plan: Plan) -> Iterator[str]:
        """Every order rides once, and no bin gives more than it holds."""
        for key in self.orders:
            trolleys = self.trolleys_of[key]
            if not trolleys:
                yield f"{spell_order(key)} is on no trolley"
            elif len(trolleys) > 1:
                yield f"{spell_order(key)} is on trolleys {', '.join(map(str, trolleys))}"
        yield from self._check_unplanned(plan)
        for (sku, index), quantity in sorted(self.drawn.items()):
            if not at_most(quantity, self.stock[sku, index]):
                yield (
                    f"bin {self.wave.bins[index].name!r} is overdrawn: the plan takes "
                    f"{spell(quantity)} of {sku!r}, and it holds {spell(self.stock[sku, index])}"
                )

    def _check_names(self, route: Route) -> Iterator[str]:
        keys = _keys_on(route)
        listed = Counter(route.orders)
        parts = Counter(order for order, _ in keys)
        if not keys:
            yield "it carries no order"
        for key in keys:
            if key not in self.orders:
                yield f"{spell_order(key)} is not among the orders to plan"
            elif key[0] not in listed:
                yield f"it picks for {spell_order(key)} but does not list it"
        for order, times in listed.items():
            if times > parts[order]:
                yield f"it lists order {order!r} {times} times"
        for number, pick in enumerate(route.picks, 1):
            if pick.bin not in self.bin_index:
                yield f"pick {number} names bin {pick.bin!r}, which the wave does not use"
            if not has_quantity(pick):
                yield f"pick {number} has no finite quantity above zero"

    def _check_lines(self, order: Order, taken: Taken) -> Iterator[str]:
        """Lines that name a bin are served first; what is left must fill those that do not."""
        fixed: Taken = {}
        free: dict[str, float] = {}
        for line in order.lines:
            if line.bin is None:
                free[line.sku] = free.get(line.sku, 0.0) + line.quantity
            else:
                fixed[line.sku, line.bin] = fixed.get((line.sku, line.bin), 0.0) + line.quantity
        if not free and taken == fixed:
            return
        who = spell_order((order.id, order.part))
        from_stock = dict.fromkeys(free, 0.0)
        for source in fixed | taken:
            sku, index = source
            got, due = taken.get(source, 0.0), fixed.get(source, 0.0)
            if got > due and sku in free and source in self.stock:
                from_stock[sku] += got - due
            elif not same(got, due):
                yield f"{who} {self._mismatch(sku, index, got, due)}"
        for sku, due in free.items():
            if not same(from_stock[sku], due):
                yield f"{who} gets {spell(from_stock[sku])} of {sku!r} from stock, not {spell(due)}"

    def _mismatch(self, sku: str, index: int, got: float, due: float) -> str:
        what = f"gets {spell(got)} of {sku!r} from bin {self.wave.bins[index].name!r}"
        return f"{what}, not {spell(due)}" if due else f"{what}, which serves none of its lines"

    def _check_unplanned(self, plan: Plan) -> Iterator[str]:
        stated = {entry.order for entry in plan.unplanned}
        due = {entry.order for entry in self.wave.unplanned}
        for order in sorted(stated - due):
            yield f"order {order!r} is listed as unplanned, but the wave does not leave it out"
        for order in sorted(due - stated):
            yield f"order {order!r} was left out of the wave, but is not listed as unplanned"


def _keys_on(route: Route) -> list[OrderKey]:
    """Only the picks tell which part of a split order rides here."""
    picked = dict.fromkeys([(pick.order, pick.part) for pick in route.picks])
    ids = {order for order, _ in picked}
    return [*picked, *((order, 0) for order in dict.fromkeys(route.orders) if order not in ids)]
