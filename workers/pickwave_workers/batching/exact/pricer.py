"""Finding the trolleys of lowest value: among all there are, or near some given ones."""

import math
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_common.wave import TOLERANCE
from pickwave_workers.batching.exact.columns import Columns, Prices, flags_of, lowest, pack_bits
from pickwave_workers.batching.exact.pricing import BATCH, CHILD, Cargo, Descent, Finds, descend
from pickwave_workers.budget import Budget
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.grid.provider import Meter

_MOST_ROOM = 128
_STATES_A_CALL = 20_000_000
"""A call returns after about this many steps of the DP, so that the budget is polled often."""

_ROUTES_NEARBY = 1_000_000
_MOST_SEEDS = 2048


class Listing(NamedTuple):
    """If the listing is `complete`, no other trolley has a value below `limit`."""

    columns: Columns
    values: np.ndarray
    limit: float
    complete: bool

    @property
    def least(self) -> float:
        return float(self.values.min(initial=self.limit))


class Pricer:
    """Searches a problem's trolleys, until it has measured `routes_left` more."""

    def __init__(self, problem: Problem, meter: Meter, unit: float) -> None:
        self.meter, self.orders = meter, len(problem.orders)
        self.cargo = _new_cargo(problem, meter, unit)
        self.descent = _new_descent(self.cargo)
        self.rng = np.random.default_rng(0)
        self.routes_left = math.inf
        sweep = meter.sweep
        self._routes_a_call = min(
            _STATES_A_CALL // (sweep.table.num_states * len(sweep.x)) + 1, 50_000
        )

    @property
    def spent(self) -> bool:
        return self.routes_left <= 0

    def columns(self, batches: Batches) -> Columns:
        """Those of the batches that keep the trolley's limits and the tour time."""
        cargo, flags = self.cargo, flags_of(batches, self.orders)
        lengths = self.meter.units(batches).astype(np.int32)
        sound = (np.einsum("to,ol->tl", flags, cargo.loads) <= cargo.full).all(axis=1)
        sound &= lengths + np.einsum("to,o->t", flags, cargo.efforts) <= cargo.longest
        return Columns(pack_bits(flags), lengths)[sound & flags.any(axis=1)]

    def everywhere(self, prices: Prices, limit: float, most: int, budget: Budget) -> Listing:
        """The trolleys with a value below the limit, or if there are too many, the `most` best."""
        nobody = np.zeros((1, self.orders), bool)
        return self._search(nobody, prices, limit, most, budget, math.inf)

    def nearby(
        self, prices: Prices, columns: Columns, dropped: int, most: int, budget: Budget
    ) -> Columns:
        """Trolleys of negative reduced cost that the columns give if some orders are replaced."""
        flags = columns.flags(self.orders)[-_MOST_SEEDS:]
        draws = self.rng.random(flags.shape) * flags
        place = min(dropped, self.orders)
        kept = flags & (draws < np.sort(draws, axis=1)[:, -place, None])
        _, distinct = np.unique(pack_bits(kept), axis=0, return_index=True)
        seeds = kept[self.rng.permutation(distinct)]
        limit = prices.per_trolley - 1e-4
        return self._search(seeds, prices, limit, most, budget, _ROUTES_NEARBY).columns

    def _search(
        self,
        seeds: np.ndarray,
        prices: Prices,
        limit: float,
        most: int,
        budget: Budget,
        routes: float,
    ) -> Listing:
        descent, height, found = self.descent, len(seeds), 0
        room = self.cargo.room - seeds @ self.cargo.sizes
        descent.members[:height] = pack_bits(seeds)
        descent.candidates[:height] = pack_bits(~seeds & (self.cargo.sizes <= room[:, None]))
        size = most + most // 4 + 2 * len(descent.children)
        sets = np.empty((size, descent.members.shape[1]), np.int64)
        finds = Finds(sets, np.empty(size, np.int32), np.empty(size))
        fixed = self.meter.sweep, self.cargo, prices.tariff, descent, finds
        while height and routes > 0 and not (budget.spent() or self.spent):
            height, found, measured = descend(*fixed, limit, height, found, self._routes_a_call)
            routes -= measured
            self.routes_left -= measured
            if found + len(descent.children) > size or (found > most and not height):
                best = lowest(finds.values[:found], most)
                for array in finds:
                    array[:most] = array[best]
                found, limit = most, float(finds.values[:most].max())
        columns = Columns(finds.sets[:found], finds.lengths[:found])
        return Listing(columns, finds.values[:found], limit, complete=not height)


def _new_cargo(problem: Problem, meter: Meter, unit: float) -> Cargo:
    amounts = np.array([order.load for order in problem.orders], float)
    loads = amounts / problem.capacity
    tightest = int(loads.sum(axis=0).argmax())
    room, sizes = problem.capacity[tightest], amounts[:, tightest]
    if room > _MOST_ROOM or room % 1 or (sizes % 1).any():
        room, sizes = _MOST_ROOM, loads[:, tightest] * _MOST_ROOM
    per_second = problem.rules.speed * meter.scale
    return Cargo(
        rows=meter.rows,
        loads=loads,
        full=1 + TOLERANCE,
        sizes=sizes.astype(np.int64),
        room=int(room),
        efforts=np.array([order.pick_seconds * per_second for order in problem.orders], float),
        longest=(problem.rules.max_tour_time or math.inf) * per_second + 0.01,
        unit=unit,
    )


def _new_descent(cargo: Cargo) -> Descent:
    orders = len(cargo.sizes)
    words, children = -(-orders // 64), BATCH + orders
    members, candidates = np.zeros((2, _MOST_SEEDS + (orders + 1) * children, words), np.int64)
    return Descent(
        members=members,
        candidates=candidates,
        opened=np.zeros((BATCH, words), np.int64),
        opened_picks=lanes.zeros(BATCH, cargo.rows.shape[1]),
        starts=np.zeros(BATCH + 1, np.int64),
        children=np.zeros(children, CHILD),
        ranking=np.zeros(orders, np.int64),
        load=np.zeros(cargo.loads.shape[1]),
        knapsack=np.zeros(cargo.room + 1),
    )
