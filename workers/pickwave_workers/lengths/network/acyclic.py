"""The provider for a floor whose arrows leave the stops only one order: a scan of their bit set."""

from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Problem
from pickwave_workers.jit import inline
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS, order_rows, unite_lanes
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.network.legs import (
    FINISH,
    FIRST_STOP,
    LONGEST,
    NO_WALK,
    START,
    Legs,
    units_a_length,
)
from pickwave_workers.lengths.network.sketches import network_sketches
from pickwave_workers.lengths.protocol import RouteLengths, Sketches
from pickwave_workers.lengths.queue import Measurer, Queue, new_queue
from pickwave_workers.lengths.stops import OrderStops


def only_order(legs: Legs) -> np.ndarray | None:
    """The stops in the one order in which a walk can pass them all, if there is just one."""
    if legs.symmetric:
        return None
    between_stops = legs.out_of[FIRST_STOP:, FIRST_STOP:]
    num_reached = (between_stops < NO_WALK).sum(axis=1)
    order = np.argsort(-num_reached, kind="stable")
    each_reaches_the_rest = np.array_equal(num_reached[order], np.arange(len(order), 0, -1))
    return order + FIRST_STOP if each_reaches_the_rest else None


class AcyclicLengths(RouteLengths):
    """Exact lengths. Bit i of a set of picks is the stop at place i of `order`."""

    exact = True
    scatter_weight = 1

    def __init__(self, problem: Problem, stops: OrderStops, legs: Legs, order: np.ndarray) -> None:
        self._layout, self._stops = problem.layout, stops
        self.scale = units_a_length(problem.layout)
        self.depth = max(1, legs.out_of[START, FINISH]) / self.scale
        place_of_stop = np.argsort(order)
        num_words = -(-len(order) // WORD_BITS)
        rows = order_rows(stops.num_orders, num_words, stops.orders, place_of_stop[stops.numbers])
        distances = legs.out_of[np.ix_([*order, START], [*order, FINISH])]
        queue = new_queue(stops.num_orders)
        scan = _Scan(queue, rows, lanes.zeros(lanes.LANES, rows.shape[1]), distances)
        self._binding = bind(_measure_queue, scan)
        self.measurer = Measurer(queue, self._binding.callback)

    def sketches(self) -> Sketches:
        return network_sketches(self._layout, self._stops)


class _Scan(NamedTuple):
    """The last row of `distances` leads from the start, and its last column to the finish."""

    queue: Queue
    rows: np.ndarray
    picks: np.ndarray
    distances: np.ndarray


@inline
def _route_length(scan: _Scan, lane: int) -> int:
    # Wider words mean fewer ends of loops, which the processor cannot foresee.
    words, ends = scan.picks[lane].view(np.int64), np.uintp(len(scan.distances) - 1)
    previous, length = ends, 0
    for word in range(len(words)):
        bits = words[word]
        while bits:
            stop = np.uintp(64 * word + lanes.lowest_bit(bits))
            length += scan.distances[previous, stop]
            previous = stop
            bits &= bits - 1
    return min(length + scan.distances[previous, ends], LONGEST)


@inline
def _measure_queue(scan: _Scan, count: int, _: int) -> int:
    unite_lanes(scan.queue, count, scan.rows, scan.picks)
    for lane in range(count):
        scan.queue.lengths[lane] = _route_length(scan, lane)
    return 0
