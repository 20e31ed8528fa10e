"""The provider for any floor: a stored walk for each trolley, kept short by local search."""

import math
from collections.abc import Sequence

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Problem
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.network import stored_walks
from pickwave_workers.lengths.network.legs import FIRST_STOP, NO_WALK, START, Legs, units_a_length
from pickwave_workers.lengths.network.local_search import new_search
from pickwave_workers.lengths.network.sketches import network_sketches
from pickwave_workers.lengths.network.walks import new_walks
from pickwave_workers.lengths.protocol import OrderSets, RouteLengths, Sketches, WalkHints
from pickwave_workers.lengths.queue import NO_TROLLEY, Measurer, new_queue
from pickwave_workers.lengths.stops import OrderStops

_REWORK_SHARE = 0.004
"""A kick and its local search cost as much as dozens of other moves."""

_KICKS_A_STOP = 2
_MOST_KICKED_STOPS = 2_000_000
"""Kicks times stops in one call, which keeps it to some tenths of a second."""


class WalkLengths(RouteLengths):
    """Lengths of good walks. They err upwards, and depend on the moves that led to them."""

    exact = False
    rework_share = _REWORK_SHARE

    def __init__(self, problem: Problem, stops: OrderStops, legs: Legs) -> None:
        self._problem, self._stops, self._legs = problem, stops, legs
        self._stop_at = {spot: stop for stop, spot in enumerate(stops.spots, FIRST_STOP)}
        self.scale = units_a_length(problem.layout)
        from_start = legs.out_of[START]
        self.depth = max(1, from_start[from_start < NO_WALK].max()) / self.scale
        self.impassable = NO_WALK if legs.out_of.max() == NO_WALK else math.inf
        self._queue = new_queue(stops.num_orders)
        self._make_room(num_trolleys=0, most_stops=len(stops.spots))

    def sketches(self) -> Sketches:
        return network_sketches(self._problem.layout, self._stops)

    def best_units(self, batches: OrderSets, hints: WalkHints | None = None) -> np.ndarray:
        return self._route_well(batches, hints, store=False)

    def store_routes(
        self, trolleys: OrderSets, most_orders: int, hints: WalkHints | None = None
    ) -> np.ndarray:
        self._make_room(len(trolleys), self._stops.most_stops(most_orders))
        return self._route_well(trolleys, hints, store=True)

    def stored_walk(self, memory: np.ndarray, trolley: int) -> list[Spot]:
        stored = memory.reshape(self._data.stored.shape)[trolley]
        between_ends = stored[2 : stored[0]]
        return [self._stops.spots[stop - FIRST_STOP] for stop in between_ends.tolist()]

    def _make_room(self, num_trolleys: int, most_stops: int) -> None:
        walks = new_walks(stored_walks.NUM_WALKS, most_stops)
        self._data = data = stored_walks.StoredWalks(
            queue=self._queue,
            search=new_search(walks, self._legs),
            stored=np.zeros((num_trolleys, 1 + 2 * walks.stops.shape[1]), np.int32),
            order_starts=self._stops.starts,
            order_stops=(self._stops.numbers + FIRST_STOP).astype(np.uint32),
            marks=np.zeros(len(self._legs.out_of), np.int64),
            last_mark=np.zeros(1, np.int64),
        )
        kernels = stored_walks.measure_lanes, stored_walks.refine_lane, stored_walks.keep_lanes
        self._bindings = [bind(function, data) for function in kernels]
        measure, refine, keep = (binding.callback for binding in self._bindings)
        self.measurer = Measurer(self._queue, measure, refine, keep, data.stored.reshape(-1))

    def _route_well(self, batches: OrderSets, hints: WalkHints | None, store: bool) -> np.ndarray:
        units = np.zeros(len(batches), np.int64)
        work_each = _MOST_KICKED_STOPS // max(1, sum(map(bool, batches)))
        for index, batch in enumerate(batches):
            hint = self._problem.walk_of(batch) if hints is None else hints[index]
            stops, num_ordered = self._stops_in_order(batch, hint)
            is_known = num_ordered == len(stops)
            kicks = 0 if is_known else min(_KICKS_A_STOP * len(stops), work_each // len(stops))
            trolley = index if store else NO_TROLLEY
            length = stored_walks.route_well(self._data, stops, num_ordered, kicks, trolley)
            units[index] = length if batch else 0
        return units

    def _stops_in_order(self, batch: Sequence[int], hint: Sequence[Spot]) -> tuple[np.ndarray, int]:
        """The hint's stops and then the batch's others, and how many are the hint's."""
        needed = (spot for order in batch for spot in self._problem.orders[order].spots)
        spots = dict.fromkeys([*hint, *needed])
        return np.array([self._stop_at[spot] for spot in spots], np.uint32), len(hint)
