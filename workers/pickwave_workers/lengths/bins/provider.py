"""The provider for orders with a choice of bins."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from msgspec import structs

from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Demand, Problem
from pickwave_workers.lengths.bins import measuring
from pickwave_workers.lengths.bins.state import CHANGE, ORDER, SOURCE, TAKE, BinChoices
from pickwave_workers.lengths.bins.takes import tabulate_takes
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.protocol import (
    REGION_WORDS,
    SKETCH_WORDS,
    OrderSets,
    RouteLengths,
    Sketches,
    WalkHints,
)
from pickwave_workers.lengths.queue import NO_TROLLEY, BinSketches, Measurer, new_queue

_REWORK_SHARE = 0.12


class BinLengths(RouteLengths):
    """Lets takes change their bins as orders move, and has another provider measure the routes.

    To that one, which `floor_lengths` makes, each spot is an order. Outside the search's moves,
    every take stays with the bin that it draws on.
    """

    rework_share = _REWORK_SHARE
    scatter_weight = 2
    chooses_bins = True

    def __init__(self, problem: Problem, floor_lengths: Callable[[Problem], RouteLengths]) -> None:
        self._problem, self._table = problem, tabulate_takes(problem)
        spots = self._table.spots
        self._stop_at = {spot: stop for stop, spot in enumerate(spots)}
        no_load = (0.0,) * len(problem.capacity)
        stops_as_orders = [Demand((spot,), no_load) for spot in spots]
        self._floor = floor = floor_lengths(structs.replace(problem, orders=stops_as_orders))
        self.scale, self.exact = floor.scale, floor.exact
        self.depth, self.impassable = floor.depth, floor.impassable
        self.trades = bool((self._table.spare < math.inf).any())
        self._stop_sketches = floor.sketches().bits
        self._queue = new_queue(len(problem.orders))
        self._start_anew(trolleys=[])

    def sketches(self) -> Sketches:
        """With the bins that the problem gives."""
        return Sketches(self._order_sketches()[:-1])

    def best_units(self, batches: OrderSets, hints: WalkHints | None = None) -> np.ndarray:
        return self._floor.best_units(*self._as_stops(batches))

    def store_routes(
        self, trolleys: OrderSets, most_orders: int, hints: WalkHints | None = None
    ) -> np.ndarray:
        stops, walks = self._as_stops(trolleys)
        most_takes = int(np.sort(np.diff(self._table.take_starts))[::-1][:most_orders].sum())
        units = self._floor.store_routes(stops, most_takes, walks)
        self._start_anew(trolleys)
        return units

    def stored_walk(self, memory: np.ndarray, trolley: int) -> list[Spot]:
        return self._floor.stored_walk(memory, trolley)

    def stored_sources(self, memory: np.ndarray) -> list[tuple[int, ...]]:
        table = self._table
        sources, starts = table.source_numbers[memory].tolist(), table.take_starts.tolist()
        return [
            tuple(sources[first : first + len(order.takes)])
            for first, order in zip(starts, self._problem.orders, strict=False)
        ]

    def _as_stops(self, batches: OrderSets) -> tuple[list[list[int]], WalkHints]:
        orders = self._problem.orders
        stops = [
            list({self._stop_at[spot] for order in batch for spot in orders[order].spots})
            for batch in batches
        ]
        return stops, [self._problem.walk_of(batch) for batch in batches]

    def _order_sketches(self) -> np.ndarray:
        """With a last row for no order."""
        table, num_rows = self._table, len(self._problem.orders) + 1
        order_of_take = np.repeat(np.arange(num_rows), np.diff(table.take_starts))
        take_sketches = self._stop_sketches[table.stops[table.drawn]]
        sketches = np.zeros((num_rows, SKETCH_WORDS), np.int64)
        np.bitwise_or.at(sketches, order_of_take, take_sketches)
        return sketches

    def _bin_sketches(self) -> BinSketches:
        table = self._table
        stop_regions = np.bitwise_or.reduce(self._stop_sketches[:, :REGION_WORDS], axis=1)
        choice_regions = stop_regions[table.stops[table.choices]]
        return BinSketches(
            now=self._order_sketches(),
            starts=table.take_starts.astype(np.uint32),
            choices=np.bitwise_or.reduceat(choice_regions, table.choice_starts[:-1]),
        )

    def _order_records(self, trolleys: Sequence[Sequence[int]]) -> np.ndarray:
        starts = self._table.take_starts
        orders = np.zeros(len(starts) - 1, ORDER)
        orders["first_take"], orders["end_take"] = starts[:-1], starts[1:]
        orders["trolley"] = NO_TROLLEY
        for trolley, batch in enumerate(trolleys):
            orders["trolley"][list(batch)] = trolley
        return orders

    def _start_anew(self, trolleys: OrderSets) -> None:
        """With the orders on these trolleys, and every take at the bin that the problem gives."""
        table = self._table
        takes = np.zeros(len(table.drawn), TAKE)
        takes["quantity"] = table.quantities
        takes["first_choice"], takes["end_choice"] = (
            table.choice_starts[:-1],
            table.choice_starts[1:],
        )
        sources = np.zeros(len(table.stops), SOURCE)
        sources["stop"], sources["spare"] = table.stops, table.spare
        sources["sketch"] = self._stop_sketches[table.stops]
        sketches = self._bin_sketches()
        bins = BinChoices(
            queue=self._queue,
            floor=self._floor.measurer,
            seed=np.zeros(1, np.int64),
            orders=self._order_records(trolleys),
            order_sketches=sketches.now,
            takes=takes,
            choices=table.choices,
            sources=sources,
            drawn=table.drawn.copy(),
            trial=table.drawn.copy(),
            changes=np.zeros((LANES, len(takes)), CHANGE),
            num_changes=np.zeros(LANES, np.int64),
            sketch=np.zeros(SKETCH_WORDS, np.int64),
            listed=np.zeros(len(takes) + 1, np.uint32),
            marks=np.zeros(len(table.spots), np.int64),
            last_mark=np.zeros(1, np.int64),
        )
        kernels = measuring.measure_lanes, measuring.refine_lane, measuring.keep_lanes
        self._bindings = [bind(function, bins) for function in kernels]
        measure, refine, keep = (binding.callback for binding in self._bindings)
        walk_memory = self._floor.measurer.walk_memory
        self.measurer = Measurer(
            self._queue, measure, refine, keep, walk_memory, bins.drawn, sketches
        )
