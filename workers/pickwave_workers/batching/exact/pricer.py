"""Pricing: finding the columns of lowest value: among all there are, or near some given ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_common.wave import TOLERANCE
from pickwave_workers.batching.exact.columns import Columns, flags_of, lowest, pack_bits
from pickwave_workers.batching.exact.duals import Duals
from pickwave_workers.batching.exact.parameters import PRICING, WORK
from pickwave_workers.batching.exact.pricing import (
    BATCH,
    CHILD,
    FoundColumns,
    OrderData,
    PricingStack,
    search_columns,
)
from pickwave_workers.batching.exact.turn import Turn
from pickwave_workers.lengths.protocol import RouteLengths


@dataclass
class PricingSearch:
    """A search for the `most` columns of lowest value, which can be left and taken up again.

    Any column with a value below `limit` is among `columns`, or grows from a row of `stack`: a
    set of members and a set of candidates.
    """

    duals: Duals
    limit: float
    most: int
    stack: np.ndarray
    columns: Columns
    values: np.ndarray

    @property
    def complete(self) -> bool:
        return not len(self.stack)

    @property
    def least(self) -> float:
        return float(self.values.min(initial=self.limit))

    def keep(self, columns: Columns, values: np.ndarray) -> None:
        """Enter more columns. If there are then too many, the limit falls."""
        self.columns, self.values = self.columns + columns, np.append(self.values, values)
        if len(self.values) > self.most:
            best = np.sort(lowest(self.values, self.most))
            self.columns, self.values = self.columns[best], self.values[best]
            self.limit = min(self.limit, float(self.values.max()))


class Pricer:
    """Searches a problem's columns, and charges the work to a turn."""

    def __init__(
        self, problem: Problem, provider: RouteLengths, unit_cost: float, turn: Turn
    ) -> None:
        self.provider, self.count, self.turn = provider, len(problem.orders), turn
        self.orders = _order_data(problem, provider, unit_cost)
        self.stack = _new_stack(self.orders)
        self.rng = np.random.default_rng(0)

    def columns(self, batches: Batches) -> Columns:
        """Those of the batches that keep the trolley's limits and the tour time."""
        orders, flags = self.orders, flags_of(batches, self.count)
        lengths = self.provider.units(batches).astype(np.int32)
        sound = (np.einsum("to,ol->tl", flags, orders.loads) <= orders.full).all(axis=1)
        sound &= lengths + np.einsum("to,o->t", flags, orders.picking) <= orders.longest
        return Columns(pack_bits(flags), lengths)[sound & flags.any(axis=1)]

    def everywhere(self, duals: Duals, limit: float, most: int) -> PricingSearch:
        """A search, yet to be run, among all columns."""
        return self._new_search(np.zeros((1, self.count), bool), duals, limit, most)

    def nearby(self, duals: Duals, columns: Columns, dropped: int, most: int) -> Columns:
        """Heuristic pricing: drop random orders from each column, and fill it up in every way."""
        flags = columns.flags(self.count)[-PRICING.most_seeds :]
        draws = self.rng.random(flags.shape) * flags
        place = min(dropped, self.count)
        kept = flags & (draws < np.sort(draws, axis=1)[:, -place, None])
        _, distinct = np.unique(pack_bits(kept), axis=0, return_index=True)
        seeds = kept[self.rng.permutation(distinct)]
        search = self._new_search(seeds, duals, duals.per_trolley - 1e-4, most)
        self.run(search, self.turn.budget.spent, PRICING.nearby_routes)
        return search.columns

    def run(
        self, search: PricingSearch, must_stop: Callable[[], bool], routes: float = math.inf
    ) -> None:
        """Go on until the search is complete or must stop, or for about so many `routes`."""
        stack, height, count = self.stack, len(search.stack), 0
        # A share of a longer stack may be taller than any that one search builds.
        waiting = search.stack[: max(0, height - PRICING.most_seeds)]
        height -= len(waiting)
        stack.members[:height], stack.candidates[:height] = search.stack[len(waiting) :].swapaxes(
            0, 1
        )
        size = search.most // 4 + 2 * len(stack.children)
        sets = np.empty((size, stack.members.shape[1]), np.int64)
        found = FoundColumns(sets, np.empty(size, np.int32), np.empty(size))
        fixed = self.provider.measurer, self.orders, search.duals.arrays, stack, found
        goes_on = height > 0
        while goes_on:
            height, count, measured = search_columns(
                *fixed, search.limit, height, count, PRICING.routes_per_call
            )
            routes -= measured
            self.turn.charge(measured * WORK.per_route)
            goes_on = height > 0 and routes > 0 and not must_stop()
            if count + len(stack.children) > size or not goes_on:
                search.keep(Columns(sets[:count], found.lengths[:count]), found.values[:count])
                count = 0
        left = np.stack([stack.members[:height], stack.candidates[:height]], axis=1)
        search.stack = np.concatenate([waiting, left])

    def _new_search(
        self, seeds: np.ndarray, duals: Duals, limit: float, most: int
    ) -> PricingSearch:
        """A search of the columns that contain a seed."""
        room = self.orders.room - seeds @ self.orders.sizes
        candidates = ~seeds & (self.orders.sizes <= room[:, None])
        stack = np.stack([pack_bits(seeds), pack_bits(candidates)], axis=1)
        no_columns = Columns(pack_bits(seeds[:0]), np.zeros(0, np.int32))
        return PricingSearch(duals, limit, most, stack, no_columns, np.zeros(0))


def _order_data(problem: Problem, provider: RouteLengths, unit_cost: float) -> OrderData:
    amounts = np.array([order.load for order in problem.orders], float)
    loads = amounts / problem.capacity
    tightest = int(loads.sum(axis=0).argmax())
    room, sizes = problem.capacity[tightest], amounts[:, tightest]
    if room > PRICING.most_room or room % 1 or (sizes % 1).any():
        room, sizes = PRICING.most_room, loads[:, tightest] * PRICING.most_room
    per_second = problem.rules.speed * provider.scale
    return OrderData(
        loads=loads,
        full=1 + TOLERANCE,
        sizes=sizes.astype(np.int64),
        room=int(room),
        picking=np.array([order.pick_seconds * per_second for order in problem.orders], float),
        longest=(problem.rules.max_tour_time or math.inf) * per_second + 0.01,
        unit_cost=unit_cost,
    )


def _new_stack(orders: OrderData) -> PricingStack:
    count = len(orders.sizes)
    words, children = -(-count // 64), BATCH + count
    members, candidates = np.zeros(
        (2, PRICING.most_seeds + (count + 1) * children, words), np.int64
    )
    return PricingStack(
        members=members,
        candidates=candidates,
        opened=np.zeros((BATCH, words), np.int64),
        starts=np.zeros(BATCH + 1, np.int64),
        children=np.zeros(children, CHILD),
        ranking=np.zeros(count, np.int64),
        load=np.zeros(orders.loads.shape[1]),
        knapsack=np.zeros(orders.room + 1),
    )
