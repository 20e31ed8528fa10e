"""A batching problem: a wave as the solvers see it, with names and products left behind."""

import math
from collections.abc import Iterable, Sequence

from msgspec import Struct, field, structs

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.options import Rules
from pickwave_common.placement import Placement, Source, Take
from pickwave_common.shift.pickers import Window
from pickwave_common.wave import TOLERANCE

Batches = list[list[int]]
"""For each trolley, the indices of its orders."""


class Demand(Struct, frozen=True, gc=False, array_like=True):
    """One order.

    `spots` are where it is picked with the present choice of bins. If any line has a choice,
    `choices` holds for every line the spots it can be picked from; otherwise it is empty.
    `load` has one entry for each of `Problem.capacity`.

    With pickers, the order's tour may not start before `release` and should end by `deadline`,
    both in seconds from the start. Orders of `priority` 0 are saved from lateness first, then 1.
    Orders that share a `start_batch` are on one trolley already: in the plan that is being
    replanned or, for the method "given", at the site.

    The search may serve the order's `takes` from other bins. If it has any, its `spots` are their
    sources' and its `fixed_spots`. Once a search has a walk for its trolley, `steps` has each
    spot's place in that walk.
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
    takes: tuple[Take, ...] = ()
    fixed_spots: tuple[Spot, ...] = ()
    steps: tuple[int, ...] = ()


class Problem(Struct, frozen=True):
    """Orders to batch, each of which fits a trolley alone.

    `capacity` has at least one entry, and baskets come first when they are limited.
    `pickers` holds each picker's working windows in their order; with none, nothing is scheduled.
    `spare` has what no take draws of a source, for the `sources` that could run out.
    """

    layout: Layout
    rules: Rules
    capacity: tuple[float, ...]
    orders: list[Demand]
    pickers: tuple[tuple[Window, ...], ...] = ()
    sources: tuple[Source, ...] = ()
    spare: dict[int, float] = field(default_factory=dict)

    def subset(self, orders: Iterable[int]) -> "Problem":
        """The same problem on these orders, numbered anew."""
        return structs.replace(self, orders=[self.orders[order] for order in orders])

    def with_rules(self, **changes: object) -> "Problem":
        return structs.replace(self, rules=structs.replace(self.rules, **changes))

    def placed(
        self, placements: Sequence[Placement], orders: Sequence[int] | None = None
    ) -> "Problem":
        """With these placements for these orders, or for all. Without any, nothing changes."""
        if not placements:
            return self
        demands, spare = list(self.orders), dict(self.spare)
        for order, placement in zip(orders or range(len(demands)), placements, strict=True):
            demand = self._drawing_on(demands[order], placement.sources, spare)
            demands[order] = structs.replace(demand, steps=placement.steps)
        return structs.replace(self, orders=demands, spare=spare)

    def _drawing_on(
        self, demand: Demand, sources: tuple[int, ...], spare: dict[int, float]
    ) -> Demand:
        """The order with its takes at these sources, which are booked in `spare`."""
        takes = list(demand.takes)
        for index, source in enumerate(sources):
            if (take := takes[index]).source == source:
                continue
            if take.source in spare:
                spare[take.source] += take.quantity
            if source in spare:
                spare[source] -= take.quantity
            takes[index] = structs.replace(take, source=source)
        if not sources:
            return demand
        spots = {*demand.fixed_spots, *(self.sources[source].spot for source in sources)}
        return structs.replace(demand, spots=tuple(sorted(spots)), takes=tuple(takes))

    def placements(self) -> list[Placement]:
        """Each order's as it stands; none if no order has takes or steps."""
        if not any(order.takes or order.steps for order in self.orders):
            return []
        return [
            Placement(tuple([take.source for take in order.takes]), order.steps)
            for order in self.orders
        ]

    def walk_of(self, batch: Iterable[int]) -> list[Spot]:
        """The batch's spots in the order of their steps, if those are of one walk; or else none."""
        spot_at: dict[int, Spot] = {}
        for order in map(self.orders.__getitem__, batch):
            if not order.steps:
                return []
            for step, spot in zip(order.steps, order.spots, strict=True):
                if spot_at.setdefault(step, spot) != spot:
                    return []
        walk = [spot_at[step] for step in sorted(spot_at)]
        is_whole = max(spot_at, default=-1) == len(set(walk)) - 1
        return walk if is_whole else []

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
