"""Column generation by local search: the trolleys that a short plan is likely to be made of."""

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.loads import FULL
from pickwave_workers.batching.search.composing.beam_level import Shelf
from pickwave_workers.batching.search.composing.column_search import Catalogue, grow, reduce_costs
from pickwave_workers.batching.search.composing.relaxation import Relaxation, relax
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths

_CAPACITY = 600_000
_SHELVED = 200_000
_RELAXED = 6_000
_PARENTS_AT_ONCE = 16
_PULL = 0.05
_FRESH_LOOKS = (6, 12, 18, 24, 32)
_CEILING = 25
"""The highest reduced cost worth keeping, in units of the softness."""

MOST_ORDERS_A_TROLLEY = 24


def new_relaxation(rows: int, columns: int, room: int) -> Relaxation:
    return Relaxation(
        starts=np.zeros(columns + 1, np.int64),
        entries=np.zeros(columns * (room + 1), np.uint8),
        costs=np.zeros(columns),
        demands=np.ones(rows),
        anchors=np.zeros(rows),
        prices=np.zeros(rows),
        uses=np.zeros(columns),
        gradient=np.zeros(rows),
        step=np.zeros(rows),
        hessian=np.zeros((rows, rows)),
    )


class Grower:
    """Prices the orders for a plan of so many trolleys, and collects trolleys nearly worth it.

    `softness` is the relaxation's unit of cost, in the meter's units.
    """

    def __init__(
        self,
        problem: Problem,
        meter: RouteLengths,
        start: Batches,
        trolleys: int,
        softness: float,
        seed: int,
    ) -> None:
        count = len(problem.orders)
        self.loads = np.array([order.load for order in problem.orders]) / problem.capacity
        room = int((np.sort(self.loads, axis=0).cumsum(axis=0) <= FULL).sum(axis=0).min())
        room = min(room, MOST_ORDERS_A_TROLLEY)
        self.softness, self.ceiling = softness, _CEILING * softness
        self.catalogue = Catalogue(
            measurer=meter.measurer,
            order_keys=np.random.default_rng(seed).integers(-(2**63), 2**63, count),
            order_loads=self.loads,
            least_room=float(self.loads.min()),
            most_room=float(trolleys * FULL - self.loads.sum(axis=0).max()),
            room_price=np.zeros(1),
            prices=np.zeros(count + 1),
            filled=np.zeros(1, np.int64),
            members=np.zeros((_CAPACITY, room), np.uint8),
            sizes=np.zeros(_CAPACITY, np.uint8),
            lengths=np.zeros(_CAPACITY),
            known=np.zeros(1 << 22, np.int64),
            known_stems=np.zeros(1 << 20, np.int64),
            stem=np.zeros(room + 1, np.uint8),
            load=np.zeros(self.loads.shape[1]),
            added=np.zeros(count + 1, np.int64),
        )
        self.grown = np.zeros(_CAPACITY, bool)
        self.model = new_relaxation(count + 1, _RELAXED, room)
        self.model.demands[-1] = trolleys
        self._enter_start(meter, start)

    def run(self, routes: float, budget: Budget) -> None:
        """Grow until about so many routes are measured, or nothing promising is left."""
        catalogue, measured, rounds = self.catalogue, 0, 0
        reduced = self._reduced()
        while measured < routes and not budget.spent():
            rounds += 1
            # Few parents at first, while the prices still move a lot.
            reduced[self.grown[: len(reduced)]] = np.inf
            parents = _least(reduced, int(30 * 1.15 ** min(rounds, 35)))
            parents = parents[~self.grown[parents]]
            if not len(parents) and rounds > _FRESH_LOOKS[-1]:
                break
            catalogue.room_price[0] = catalogue.prices[:-1].sum() / self.model.demands[-1]
            if rounds in _FRESH_LOOKS:
                # Stems completed at the first, poor prices deserve another look.
                catalogue.known_stems[:], self.grown[:] = 0, False
            for first in range(0, len(parents), _PARENTS_AT_ONCE):
                some = parents[first : first + _PARENTS_AT_ONCE]
                if not budget.spent() and catalogue.filled[0] < _CAPACITY:
                    self.grown[some] = True
                    measured += grow(catalogue, some, self.ceiling)
            if catalogue.filled[0] > _CAPACITY * 0.8:
                self._drop_worst()
            self._reprice(_least(self._reduced(), _RELAXED))
            reduced = self._reduced()

    def shelf(self) -> Shelf:
        """The best trolleys, in order, with costs in units of the softness."""
        catalogue, orders = self.catalogue, len(self.loads)
        best = _least(self._reduced(), _SHELVED)
        members = self._members(best)
        numbers = np.arange(orders + 1)
        in_word = (numbers >> 6 == np.arange((orders + 63) // 64)[:, None]) & (numbers < orders)
        order_bits = in_word << (numbers & 63)
        return Shelf(
            bits=np.ascontiguousarray(sum(order_bits[:, column] for column in members.T)),
            members=members,
            sizes=catalogue.sizes[best],
            costs=catalogue.lengths[best] / self.softness,
            loads=np.pad(self.loads, ((0, 1), (0, 0)))[members].sum(axis=1),
            anchors=catalogue.prices / self.softness,
            rows=np.zeros(orders + 1, np.int64),
            clashes=np.zeros(512, np.int64),
            columns=np.zeros(_RELAXED, np.int64),
        )

    def _enter_start(self, meter: RouteLengths, start: Batches) -> None:
        """Enter the start's trolleys, and share their lengths among their orders as prices."""
        catalogue = self.catalogue
        alone = meter.units([[order] for order in range(len(self.loads))])
        for index, (batch, length) in enumerate(zip(start, meter.units(start), strict=True)):
            catalogue.members[index, : len(batch)] = batch
            catalogue.sizes[index], catalogue.lengths[index] = len(batch), length
        catalogue.filled[0] = len(start)
        shares = alone / alone.sum() + self.loads.max(axis=1) / (self.loads.max(axis=1).sum() or 1)
        catalogue.prices[:-1] = shares / shares.sum() * catalogue.lengths.sum()

    def _reduced(self) -> np.ndarray:
        reduced = np.zeros(self.catalogue.filled[0])
        reduce_costs(self.catalogue, reduced)
        return reduced

    def _members(self, trolleys: np.ndarray) -> np.ndarray:
        """Rising, and padded with the number of orders."""
        members, sizes = self.catalogue.members[trolleys], self.catalogue.sizes[trolleys]
        members[np.arange(members.shape[1]) >= sizes[:, None]] = len(self.loads)
        return np.sort(members, axis=1)

    def _reprice(self, trolleys: np.ndarray) -> None:
        catalogue, model, orders = self.catalogue, self.model, len(self.loads)
        # The padding doubles as the row that counts trolleys.
        rows = np.pad(self._members(trolleys), ((0, 0), (0, 1)), constant_values=orders)
        sizes = catalogue.sizes[trolleys].astype(np.int64)
        entries = rows[np.arange(rows.shape[1]) <= sizes[:, None]]
        model.entries[: len(entries)] = entries
        model.starts[1 : len(trolleys) + 1] = np.cumsum(sizes + 1)
        model.costs[: len(trolleys)] = catalogue.lengths[trolleys] / self.softness
        model.anchors[:] = catalogue.prices / self.softness
        # Starting with no use above one spares Newton's method its slow descent of an exponential.
        model.anchors[-1] += min(0, self._reduced().min() / self.softness)
        model.prices[:] = model.anchors
        relax(model, orders + 1, len(trolleys), _PULL)
        catalogue.prices[:] = model.prices * self.softness

    def _drop_worst(self) -> None:
        catalogue, reduced = self.catalogue, self._reduced()
        kept = _least(reduced, _SHELVED)
        self.ceiling = min(self.ceiling, max(reduced[kept[-1]], self.ceiling * 0.7))
        for column in (catalogue.members, catalogue.sizes, catalogue.lengths, self.grown):
            column[: len(kept)] = column[kept]
        self.grown[len(kept) :] = False
        catalogue.filled[0] = len(kept)


def _least(values: np.ndarray, count: int) -> np.ndarray:
    """The indices of the smallest values, in order."""
    if count >= len(values):
        return np.argsort(values, kind="stable")
    some = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return some[np.argsort(values[some], kind="stable")[:count]]
