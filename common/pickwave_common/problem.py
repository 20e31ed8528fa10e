"""A batching problem: a wave as the solvers see it, with names and products left behind."""

import math
from collections.abc import Iterable

from msgspec import Struct, structs

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.options import Rules
from pickwave_common.shift.pickers import Window
from pickwave_common.wave import TOLERANCE

Batches = list[list[int]]
"""For each trolley, the indices of its orders."""


class Demand(Struct, frozen=True, gc=False, array_like=True):
    """One order.

    `spots` are where it is picked with the fast choice of bins. If any line has a choice,
    `choices` holds for every line the spots it can be picked from; otherwise it is empty.
    `load` has one entry for each of `Problem.capacity`.

    With pickers, the order's tour may not start before `release` and should end by `deadline`,
    both in seconds from the start. Orders of `priority` 0 are saved from lateness first, then 1.
    Orders that share a `start_batch` are on one trolley already: in the plan that is being
    replanned or, for the method "given", at the site.
    """

    spots: tuple[Spot, ...]
    load: tuple[float, ...]
    baskets: int = 1
    pick_seconds: float = 0.0
    choices: tuple[tuple[Spot, ...], ...] = ()
    deadline: float = math.inf
    release: float = 0.0
    priority: int = 0
    start_batch: int | None = None


class Problem(Struct, frozen=True):
    """Orders to batch, each of which fits a trolley alone.

    `capacity` has at least one entry, and baskets come first when they are limited.
    `pickers` holds each picker's working windows in their order; with none, nothing is scheduled.
    """

    layout: Layout
    rules: Rules
    capacity: tuple[float, ...]
    orders: list[Demand]
    pickers: tuple[tuple[Window, ...], ...] = ()

    def subset(self, orders: Iterable[int]) -> "Problem":
        """The same problem on these orders, numbered anew."""
        return structs.replace(self, orders=[self.orders[order] for order in orders])

    def with_rules(self, **changes: object) -> "Problem":
        return structs.replace(self, rules=structs.replace(self.rules, **changes))

    def start_batches(self) -> Batches:
        """The batches that orders are on already. New orders are on none of them."""
        batches: dict[int, list[int]] = {}
        for index, order in enumerate(self.orders):
            if order.start_batch is not None:
                batches.setdefault(order.start_batch, []).append(index)
        return [batches[number] for number in sorted(batches)]

    def load(self, batch: Iterable[int]) -> list[float]:
        loads = [self.orders[order].load for order in batch]
        return [sum(load[k] for load in loads) for k in range(len(self.capacity))]

    def least_trolleys(self) -> int:
        """A bound on the trolleys needed: the total load over what one carries."""
        totals = zip(self.load(range(len(self.orders))), self.capacity, strict=True)
        return max(1, *(math.ceil(load / limit / (1 + TOLERANCE)) for load, limit in totals))

    def holds(self, load: Iterable[float]) -> bool:
        """Whether one trolley can carry this load."""
        return all(
            amount <= limit * (1 + TOLERANCE)
            for amount, limit in zip(load, self.capacity, strict=True)
        )
