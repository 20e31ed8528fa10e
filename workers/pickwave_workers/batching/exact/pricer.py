"""Pricing: finding the columns of lowest value: among all there are, or near some given ones."""

import math
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_common.wave import TOLERANCE
from pickwave_workers.batching.exact.columns import Columns, flags_of, lowest, pack_bits
from pickwave_workers.batching.exact.duals import Duals
from pickwave_workers.batching.exact.parameters import PRICING
from pickwave_workers.batching.exact.pricing import (
    BATCH,
    CHILD,
    FoundColumns,
    OrderData,
    PricingStack,
    search_columns,
)
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths


class PricingResult(NamedTuple):
    """Columns and their values. If `complete`, no other column has a value below `limit`."""

    columns: Columns
    values: np.ndarray
    limit: float
    complete: bool

    @property
    def least(self) -> float:
        return float(self.values.min(initial=self.limit))


class Pricer:
    """Searches a problem's columns, until it has measured `routes_left` more."""

    def __init__(self, problem: Problem, provider: RouteLengths, unit_cost: float) -> None:
        self.provider, self.count = provider, len(problem.orders)
        self.orders = _order_data(problem, provider, unit_cost)
        self.stack = _new_stack(self.orders)
        self.rng = np.random.default_rng(0)
        self.routes_left = math.inf

    @property
    def spent(self) -> bool:
        return self.routes_left <= 0

    def columns(self, batches: Batches) -> Columns:
        """Those of the batches that keep the trolley's limits and the tour time."""
        orders, flags = self.orders, flags_of(batches, self.count)
        lengths = self.provider.units(batches).astype(np.int32)
        sound = (np.einsum("to,ol->tl", flags, orders.loads) <= orders.full).all(axis=1)
        sound &= lengths + np.einsum("to,o->t", flags, orders.picking) <= orders.longest
        return Columns(pack_bits(flags), lengths)[sound & flags.any(axis=1)]

    def everywhere(self, duals: Duals, limit: float, most: int, budget: Budget) -> PricingResult:
        """The columns with a value below the limit, or if there are too many, the `most` best."""
        nobody = np.zeros((1, self.count), bool)
        return self._search(nobody, duals, limit, most, budget, math.inf)

    def nearby(
        self, duals: Duals, columns: Columns, dropped: int, most: int, budget: Budget
    ) -> Columns:
        """Heuristic pricing: drop random orders from each column, and fill it up in every way."""
        flags = columns.flags(self.count)[-PRICING.most_seeds :]
        draws = self.rng.random(flags.shape) * flags
        place = min(dropped, self.count)
        kept = flags & (draws < np.sort(draws, axis=1)[:, -place, None])
        _, distinct = np.unique(pack_bits(kept), axis=0, return_index=True)
        seeds = kept[self.rng.permutation(distinct)]
        limit = duals.per_trolley - 1e-4
        return self._search(seeds, duals, limit, most, budget, PRICING.nearby_routes).columns

    def _search(
        self,
        seeds: np.ndarray,
        duals: Duals,
        limit: float,
        most: int,
        budget: Budget,
        routes: float,
    ) -> PricingResult:
        """Search the columns that contain a seed, for at most about so many `routes`."""
        stack, height, found = self.stack, len(seeds), 0
        room = self.orders.room - seeds @ self.orders.sizes
        stack.members[:height] = pack_bits(seeds)
        stack.candidates[:height] = pack_bits(~seeds & (self.orders.sizes <= room[:, None]))
        size = most + most // 4 + 2 * len(stack.children)
        sets = np.empty((size, stack.members.shape[1]), np.int64)
        found_columns = FoundColumns(sets, np.empty(size, np.int32), np.empty(size))
        fixed = self.provider.measurer, self.orders, duals.arrays, stack, found_columns
        while height and routes > 0 and not (budget.spent() or self.spent):
            height, found, measured = search_columns(
                *fixed, limit, height, found, PRICING.routes_per_call
            )
            routes -= measured
            self.routes_left -= measured
            if found + len(stack.children) > size or (found > most and not height):
                best = lowest(found_columns.values[:found], most)
                for array in found_columns:
                    array[:most] = array[best]
                found, limit = most, float(found_columns.values[:most].max())
        columns = Columns(found_columns.sets[:found], found_columns.lengths[:found])
        return PricingResult(columns, found_columns.values[:found], limit, complete=not height)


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
