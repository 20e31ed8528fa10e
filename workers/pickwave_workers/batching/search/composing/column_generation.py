"""Column generation by local search: the trolleys that a short plan is likely to be made of."""

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.loads import FULL
from pickwave_workers.batching.search.composing.beam_level import RankedColumns
from pickwave_workers.batching.search.composing.column_search import (
    ColumnPool,
    reduce_costs,
    search_neighbourhoods,
)
from pickwave_workers.batching.search.composing.parameters import COLUMNS
from pickwave_workers.batching.search.composing.relaxation import EntropicRelaxation, relax
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths

ORDER_ID = np.uint8
"""Orders are held in eight bits, which keeps the pool small."""

MOST_ORDERS = int(np.iinfo(ORDER_ID).max)
"""The id after the last order's stands for the row that counts trolleys, and must fit too."""


def new_relaxation(rows: int, columns: int, room: int) -> EntropicRelaxation:
    """Memory for so many columns, of at most `room` orders each."""
    return EntropicRelaxation(
        starts=np.zeros(columns + 1, np.int64),
        entries=np.zeros(columns * (room + 1), ORDER_ID),
        costs=np.zeros(columns),
        demands=np.ones(rows),
        centre=np.zeros(rows),
        prices=np.zeros(rows),
        uses=np.zeros(columns),
        gradient=np.zeros(rows),
        step=np.zeros(rows),
        hessian=np.zeros((rows, rows)),
    )


class ColumnGenerator:
    """Prices the orders for a plan of so many trolleys, and collects trolleys nearly worth it.

    `temperature` is the relaxation's unit of cost, in whole units of length.
    """

    def __init__(
        self,
        problem: Problem,
        provider: RouteLengths,
        start: Batches,
        trolleys: int,
        temperature: float,
        seed: int,
    ) -> None:
        count = len(problem.orders)
        if count > MOST_ORDERS:
            raise ValueError(f"composing holds at most {MOST_ORDERS} orders, not {count}")
        self.loads = np.array([order.load for order in problem.orders]) / problem.capacity
        lightest_that_fit = (np.sort(self.loads, axis=0).cumsum(axis=0) <= FULL).sum(axis=0)
        room = min(int(lightest_that_fit.min()), COLUMNS.most_orders)
        self.temperature, self.ceiling = temperature, COLUMNS.ceiling * temperature
        self.pool = ColumnPool(
            measurer=provider.measurer,
            order_keys=np.random.default_rng(seed).integers(-(2**63), 2**63, count),
            order_loads=self.loads,
            least_room=float(self.loads.min()),
            most_room=float(trolleys * FULL - self.loads.sum(axis=0).max()),
            room_price=np.zeros(1),
            prices=np.zeros(count + 1),
            filled=np.zeros(1, np.int64),
            members=np.zeros((COLUMNS.capacity, room), ORDER_ID),
            sizes=np.zeros(COLUMNS.capacity, ORDER_ID),
            lengths=np.zeros(COLUMNS.capacity),
            known=np.zeros(1 << 22, np.int64),
            known_bases=np.zeros(1 << 20, np.int64),
            base=np.zeros(room + 1, ORDER_ID),
            load=np.zeros(self.loads.shape[1]),
            added=np.zeros(count + 1, np.int64),
        )
        self.searched = np.zeros(COLUMNS.capacity, bool)
        self.model = new_relaxation(count + 1, COLUMNS.relaxed, room)
        self.model.demands[-1] = trolleys
        self._enter_start(provider, start)

    def run(self, routes: float, budget: Budget) -> None:
        """Search until about so many routes are measured, or nothing promising is left."""
        pool, measured, rounds = self.pool, 0, 0
        reduced = self._reduced()
        while measured < routes and not budget.spent():
            rounds += 1
            reduced[self.searched[: len(reduced)]] = np.inf
            growth = COLUMNS.parent_growth ** min(rounds, COLUMNS.growing_rounds)
            parents = _least(reduced, int(COLUMNS.first_parents * growth))
            parents = parents[~self.searched[parents]]
            if not len(parents) and rounds > COLUMNS.restart_rounds[-1]:
                break
            pool.room_price[0] = pool.prices[:-1].sum() / self.model.demands[-1]
            if rounds in COLUMNS.restart_rounds:
                pool.known_bases[:], self.searched[:] = 0, False
            for first in range(0, len(parents), COLUMNS.parents_per_call):
                some = parents[first : first + COLUMNS.parents_per_call]
                if not budget.spent() and pool.filled[0] < COLUMNS.capacity:
                    self.searched[some] = True
                    measured += search_neighbourhoods(pool, some, self.ceiling)
            if pool.filled[0] > COLUMNS.capacity * COLUMNS.crowded_share:
                self._drop_worst()
            self._reprice(_least(self._reduced(), COLUMNS.relaxed))
            reduced = self._reduced()

    def ranked_columns(self) -> RankedColumns:
        """The best trolleys, in order, with costs in units of the temperature."""
        pool, orders = self.pool, len(self.loads)
        best = _least(self._reduced(), COLUMNS.kept)
        members = self._members(best)
        numbers = np.arange(orders + 1)
        in_word = (numbers >> 6 == np.arange((orders + 63) // 64)[:, None]) & (numbers < orders)
        order_bits = in_word << (numbers & 63)
        return RankedColumns(
            bits=np.ascontiguousarray(sum(order_bits[:, column] for column in members.T)),
            members=members,
            sizes=pool.sizes[best],
            costs=pool.lengths[best] / self.temperature,
            loads=np.pad(self.loads, ((0, 1), (0, 0)))[members].sum(axis=1),
            centre=pool.prices / self.temperature,
            rows=np.zeros(orders + 1, np.int64),
            clashes=np.zeros(512, np.int64),
            columns=np.zeros(COLUMNS.relaxed, np.int64),
        )

    def _enter_start(self, provider: RouteLengths, start: Batches) -> None:
        """Enter the start's trolleys, and share their lengths among their orders as prices."""
        pool = self.pool
        alone = provider.units([[order] for order in range(len(self.loads))])
        for index, (batch, length) in enumerate(zip(start, provider.units(start), strict=True)):
            pool.members[index, : len(batch)] = batch
            pool.sizes[index], pool.lengths[index] = len(batch), length
        pool.filled[0] = len(start)
        sizes = self.loads.max(axis=1)
        shares = alone / alone.sum() + sizes / (sizes.sum() or 1)
        pool.prices[:-1] = shares / shares.sum() * pool.lengths.sum()

    def _reduced(self) -> np.ndarray:
        reduced = np.zeros(self.pool.filled[0])
        reduce_costs(self.pool, reduced)
        return reduced

    def _members(self, trolleys: np.ndarray) -> np.ndarray:
        """Rising, and padded with the number of orders."""
        members, sizes = self.pool.members[trolleys], self.pool.sizes[trolleys]
        members[np.arange(members.shape[1]) >= sizes[:, None]] = len(self.loads)
        return np.sort(members, axis=1)

    def _reprice(self, trolleys: np.ndarray) -> None:
        """Set the pool's prices to the duals of the relaxation over these columns."""
        pool, model, orders = self.pool, self.model, len(self.loads)
        # The padding doubles as the row that counts trolleys.
        rows = np.pad(self._members(trolleys), ((0, 0), (0, 1)), constant_values=orders)
        sizes = pool.sizes[trolleys].astype(np.int64)
        entries = rows[np.arange(rows.shape[1]) <= sizes[:, None]]
        model.entries[: len(entries)] = entries
        model.starts[1 : len(trolleys) + 1] = np.cumsum(sizes + 1)
        model.costs[: len(trolleys)] = pool.lengths[trolleys] / self.temperature
        model.centre[:] = pool.prices / self.temperature
        # Starting with no use above one spares Newton's method its slow descent of an exponential.
        model.centre[-1] += min(0, self._reduced().min() / self.temperature)
        model.prices[:] = model.centre
        relax(model, orders + 1, len(trolleys), COLUMNS.proximal_weight)
        pool.prices[:] = model.prices * self.temperature

    def _drop_worst(self) -> None:
        pool, reduced = self.pool, self._reduced()
        kept = _least(reduced, COLUMNS.kept)
        self.ceiling = min(self.ceiling, max(reduced[kept[-1]], self.ceiling * 0.7))
        for column in (pool.members, pool.sizes, pool.lengths, self.searched):
            column[: len(kept)] = column[kept]
        self.searched[len(kept) :] = False
        pool.filled[0] = len(kept)


def _least(values: np.ndarray, count: int) -> np.ndarray:
    """The indices of the smallest values, in order."""
    if count >= len(values):
        return np.argsort(values, kind="stable")
    some = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return some[np.argsort(values[some], kind="stable")[:count]]
