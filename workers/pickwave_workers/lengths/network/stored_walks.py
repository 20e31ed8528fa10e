"""The kernels of `WalkLengths`: a lane's walk is its trolley's, mended for its new orders."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.network.legs import FINISH, START
from pickwave_workers.lengths.network.local_search import WalkSearch, improve, iterate, kick
from pickwave_workers.lengths.network.walks import (
    clear,
    copy_walk,
    insert_cheapest,
    length_of,
    mark_unchecked,
)
from pickwave_workers.lengths.queue import NO_LANE, NO_TROLLEY, Queue

# The search's first walks are the lanes'. These two follow.
SHARED_WALK, TRIAL_WALK = LANES, LANES + 1
NUM_WALKS = LANES + 2


class StoredWalks(NamedTuple):
    """`stored[t]` is trolley t's walk: its number of stops, the stops, and then the legs.

    `order_starts` and `order_stops` are as in `OrderStops`. `marks` has a number for each stop, and
    `last_mark[0]` rises with each lane, so that they never need clearing.
    """

    queue: Queue
    search: WalkSearch
    stored: np.ndarray
    order_starts: np.ndarray
    order_stops: np.ndarray
    marks: np.ndarray
    last_mark: np.ndarray


@inline
def _new_mark(data: StoredWalks) -> int:
    data.last_mark[0] += 1
    return data.last_mark[0]


@inline
def _mark_stops(data: StoredWalks, first: int, end: int, mark: int) -> None:
    """Mark the stops of the queue's orders from `first` up to before `end`."""
    for place in range(first, end):
        order = data.queue.orders[np.uintp(place)]
        for entry in range(data.order_starts[order], data.order_starts[order + 1]):
            data.marks[data.order_stops[np.uintp(entry)]] = mark


@inline
def _copy_needed(data: StoredWalks, trolley: int, lane: int, needed: int, placed: int) -> None:
    """Give the lane the trolley's walk, less the stops that are not marked as `needed`."""
    walks, stored, distances = data.search.walks, data.stored[trolley], data.search.legs.out_of
    stops, legs, first_leg = walks.stops[lane], walks.legs[lane], 1 + walks.stops.shape[1]
    walks.records[lane].num_unchecked = 0
    data.marks[FINISH] = needed
    stops[0], size, skipped = START, 1, False
    for place in range(1, stored[0]):
        stop = np.uintp(stored[np.uintp(1 + place)])
        if data.marks[stop] != needed:
            skipped = True
            continue
        previous = np.uintp(size - 1)
        if skipped:
            legs[previous] = distances[stops[previous], stop]
            mark_unchecked(walks, lane, stops[previous])
        else:
            legs[previous] = stored[np.uintp(first_leg + place - 1)]
        stops[np.uintp(size)], data.marks[stop] = stop, placed
        size, skipped = size + 1, False
    walks.records[lane].size = size


@kernel
def _insert_missing(data: StoredWalks, walk: int, first: int, end: int, placed: int) -> None:
    """Add the stops of the queue's orders from `first` up to before `end`, unless `placed`."""
    for place in range(first, end):
        order = data.queue.orders[np.uintp(place)]
        for entry in range(data.order_starts[order], data.order_starts[order + 1]):
            stop = data.order_stops[np.uintp(entry)]
            if data.marks[stop] != placed:
                data.marks[stop] = placed
                insert_cheapest(data.search.walks, walk, data.search.legs, stop)


@inline
def _mend_stored_walk(data: StoredWalks, lane: int) -> None:
    queue = data.queue
    first, end = np.intp(queue.starts[lane]), np.intp(queue.starts[lane + 1])
    needed, placed = _new_mark(data), _new_mark(data)
    _mark_stops(data, first, end, needed)
    _copy_needed(data, queue.trolleys[lane], lane, needed, placed)
    _insert_missing(data, lane, first, end, placed)
    if queue.reworks[lane]:
        kick(data.search, lane)
        improve(data.search, lane)


@inline
def _extend_shared_walk(data: StoredWalks, lane: int) -> None:
    queue, walks, placed = data.queue, data.search.walks, _new_mark(data)
    copy_walk(walks, SHARED_WALK, lane)
    for place in range(walks.records[lane].size):
        data.marks[walks.stops[lane, place]] = placed
    _insert_missing(
        data, lane, np.intp(queue.starts[lane]), np.intp(queue.starts[lane + 1]), placed
    )
    improve(data.search, lane)


@inline
def measure_lanes(data: StoredWalks, count: int, _: int) -> int:
    queue, search = data.queue, data.search
    clear(search.walks, SHARED_WALK, search.legs)
    if queue.starts[0]:
        shared = np.intp(SHARED_WALK)
        _insert_missing(data, shared, np.intp(0), np.intp(queue.starts[0]), _new_mark(data))
        improve(search, shared)
    for lane in range(count):
        if queue.trolleys[lane] == NO_TROLLEY:
            _extend_shared_walk(data, lane)
        else:
            _mend_stored_walk(data, lane)
        queue.lengths[lane] = length_of(search.walks, lane)
    return 0


@inline
def refine_lane(data: StoredWalks, lane: int, _: int) -> int:
    return improve(data.search, lane)


@inline
def _store(data: StoredWalks, lane: int, trolley: int) -> None:
    walks, stored = data.search.walks, data.stored[trolley]
    stored[0] = walks.records[lane].size
    for place in range(walks.records[lane].size):
        stored[1 + place] = walks.stops[lane, place]
        stored[1 + walks.stops.shape[1] + place] = walks.legs[lane, place]


@inline
def keep_lanes(data: StoredWalks, lane: int, other_lane: int) -> int:
    for kept in (lane, other_lane):
        if kept != NO_LANE:
            _store(data, kept, data.queue.trolleys[kept])
    return 1


@kernel
def route_well(
    data: StoredWalks, stops: np.ndarray, num_ordered: int, kicks: int, trolley: int
) -> int:
    """Walk the first `num_ordered` stops in turn, insert the rest, and search on.

    Returns the length. The walk is stored as the trolley's, if one is given.
    """
    search, walks, lane = data.search, data.search.walks, np.intp(0)
    clear(walks, lane, search.legs)
    for place in range(num_ordered):
        previous = walks.stops[lane, place]
        walks.stops[lane, place + 1], walks.stops[lane, place + 2] = stops[place], FINISH
        walks.legs[lane, place] = search.legs.out_of[previous, stops[place]]
        walks.legs[lane, place + 1] = search.legs.out_of[stops[place], FINISH]
    walks.records[lane].size = num_ordered + 2
    for place in range(num_ordered, len(stops)):
        insert_cheapest(walks, lane, search.legs, stops[place])
    length = iterate(search, lane, np.intp(TRIAL_WALK), kicks)
    if trolley != NO_TROLLEY:
        _store(data, lane, trolley)
    return length
