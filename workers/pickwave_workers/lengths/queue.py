"""The compiled side of the lengths protocol: up to sixteen trolleys wait, and are measured at once.

A caller fills one lane after the other with `open_lane` and `add_order`, calls `measure`, and reads
`lengths`. These stay valid until it opens the next lane.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.callbacks import Callback, call
from pickwave_workers.lengths.lanes import LANES

NO_TROLLEY = -1
NO_LANE = -1

NO_REWORK, REWORK_ALONE, REWORK_WITH_NEXT, REWORK_WITH_PREVIOUS = range(4)


class Queue(NamedTuple):
    """Lane i holds `orders[starts[i] : starts[i + 1]]`, and every lane also `orders[: starts[0]]`.

    An order may be the number of orders, which stands for none. `trolleys[i]` is the trolley whose
    orders lane i differs from by a move, or `NO_TROLLEY`. `lengths` are in the provider's units.
    `reworks[i]` may ask for a random change to that trolley's route: alone, or by trading bins with
    the trolley of the lane beside it. A provider that chooses bins also sets `scatters`.
    """

    orders: np.ndarray
    starts: np.ndarray
    trolleys: np.ndarray
    reworks: np.ndarray
    lengths: np.ndarray
    scatters: np.ndarray


class BinSketches(NamedTuple):
    """Where the orders' picks lie, and could lie, with a provider that chooses bins.

    `now[o]` is order o's sketch with the bins that it draws on. Each of its takes is an entry of
    `choices[starts[o] : starts[o + 1]]`: the regions that can serve it, both words in one.
    """

    now: np.ndarray = np.zeros((0, 0), np.int64)
    starts: np.ndarray = np.zeros(0, np.uint32)
    choices: np.ndarray = np.zeros(0, np.int64)


class Measurer(NamedTuple):
    """A queue, with the provider's kernels that work on it.

    `measure(count, _)` sets the lengths of the first `count` lanes. The other fields serve a
    provider that stores a route for each trolley, and mends it after a move rather than start anew:
    `refine(lane, _)` works harder on a lane and returns its length, and `keep(lane, other_lane)`
    stores the routes of one or two lanes as their trolleys', or returns 0 if they cannot stand.
    What is stored lies in `walk_memory` and `bin_memory`, so copies of those save the routes.
    """

    queue: Queue
    measure: Callback
    refine: Callback = Callback()
    keep: Callback = Callback()
    walk_memory: np.ndarray = np.zeros(0, np.int32)
    bin_memory: np.ndarray = np.zeros(0, np.int32)
    bin_sketches: BinSketches = BinSketches()


def new_queue(num_orders: int) -> Queue:
    # A move between two trolleys adds up to two entries that stand for no order.
    return Queue(
        orders=np.zeros((LANES + 1) * (num_orders + 2), np.uint32),
        starts=np.zeros(LANES + 1, np.uint32),
        trolleys=np.full(LANES, NO_TROLLEY, np.int64),
        reworks=np.zeros(LANES, np.int64),
        lengths=np.zeros(LANES, np.int32),
        scatters=np.zeros(LANES),
    )


@inline
def stores_routes(measurer: Measurer) -> bool:
    return measurer.keep.code != 0


@inline
def chooses_bins(measurer: Measurer) -> bool:
    return len(measurer.bin_memory) > 0


@inline
def share_orders(queue: Queue, orders: np.ndarray, count: int) -> None:
    """Put the first `count` of these orders in every lane that is opened from now on."""
    for place in range(count):
        queue.orders[place] = orders[place]
    queue.starts[0] = count


@inline
def open_lane(queue: Queue, lane: int, trolley: int) -> int:
    """Start an empty lane, and return where its orders go."""
    queue.starts[np.uintp(lane + 1)] = queue.starts[np.uintp(lane)]
    queue.trolleys[np.uintp(lane)] = trolley
    return queue.starts[np.uintp(lane)]


@inline
def add_order(queue: Queue, lane: int, order: int) -> None:
    """Add an order to the lane that was opened last."""
    end = queue.starts[np.uintp(lane + 1)]
    queue.orders[end] = order
    queue.starts[np.uintp(lane + 1)] = end + 1


@inline
def write_order(queue: Queue, place: int, order: int, wanted: bool) -> int:
    """A quicker `add_order` for loops: it has no branch, and returns where the next order goes."""
    queue.orders[np.uintp(place)] = order
    return np.intp(place) + wanted  # type: ignore[return-value]


@inline
def close_lane(queue: Queue, lane: int, end: int) -> None:
    """End a lane that was filled by `write_order`."""
    queue.starts[np.uintp(lane + 1)] = end


@inline
def measure(measurer: Measurer, count: int) -> None:
    call(measurer.measure, count, 0)


@inline
def refine(measurer: Measurer, lane: int) -> int:
    return call(measurer.refine, lane, 0)


@inline
def keep(measurer: Measurer, lane: int, other_lane: int) -> bool:
    return call(measurer.keep, lane, other_lane) != 0


@kernel
def measure_batches(
    measurer: Measurer, starts: np.ndarray, orders: np.ndarray, lengths: np.ndarray
) -> None:
    """Set `lengths[i]` for the trolley that holds `orders[starts[i] : starts[i + 1]]`."""
    queue = measurer.queue
    queue.starts[0] = 0
    for first in range(0, len(lengths), LANES):
        count = min(LANES, len(lengths) - first)
        for lane in range(count):
            open_lane(queue, lane, NO_TROLLEY)
            for place in range(starts[first + lane], starts[first + lane + 1]):
                add_order(queue, lane, orders[np.uintp(place)])
        measure(measurer, count)
        for lane in range(count):
            lengths[first + lane] = queue.lengths[lane]
