"""A large catalogue of good trolleys, grown by changing an order or two of the best ones."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.loads import FULL
from pickwave_workers.jit import fill, inline, kernel
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.queue import (
    NO_TROLLEY,
    Measurer,
    add_order,
    measure,
    open_lane,
    share_orders,
)


class Catalogue(NamedTuple):
    """Trolley i of the first `filled[0]` holds `members[i, : sizes[i]]`.

    Its reduced cost is its length less the `prices` of its orders and the last price, that of a
    trolley. `known` and `known_stems` are hash sets of sums of `order_keys`. The smallest order
    takes `least_room`, and with more than `most_room` free the other trolleys could not hold the
    rest. `room_price[0]` is what a full load is worth. Fields from `stem` on are working memory.
    """

    measurer: Measurer
    order_keys: np.ndarray
    order_loads: np.ndarray
    least_room: float
    most_room: float
    room_price: np.ndarray
    prices: np.ndarray
    filled: np.ndarray
    members: np.ndarray
    sizes: np.ndarray
    lengths: np.ndarray
    known: np.ndarray
    known_stems: np.ndarray
    stem: np.ndarray
    load: np.ndarray
    added: np.ndarray


@inline
def _is_new(known: np.ndarray, key: int) -> bool:
    """Add a key to a hash set. In a crowded set it may be forgotten, and so be new twice."""
    for probe in range(8):
        slot = key + probe & len(known) - 1
        if known[slot] == key:
            return False
        if known[slot] == 0:
            break
    known[slot] = key
    return True


@kernel
def reduce_costs(catalogue: Catalogue, reduced: np.ndarray) -> None:
    for index in range(len(reduced)):
        cost = catalogue.lengths[index] - catalogue.prices[-1]
        for place in range(catalogue.sizes[index]):
            cost -= catalogue.prices[catalogue.members[index, place]]
        reduced[index] = cost


@inline
def _enter(catalogue: Catalogue, size: int, order: int, length: int, key: int) -> None:
    index = catalogue.filled[0]
    if index < len(catalogue.sizes) and _is_new(catalogue.known, key):
        for place in range(size):
            catalogue.members[index, place] = catalogue.stem[place]
        catalogue.members[index, size] = order
        catalogue.sizes[index], catalogue.lengths[index] = size + 1, length
        catalogue.filled[0] += 1


@inline
def _load_stem(catalogue: Catalogue, size: int) -> float:
    """Note the stem's picks and load, and return what it is worth at the prices."""
    worth = catalogue.prices[-1]
    share_orders(catalogue.measurer.queue, catalogue.stem, size)
    fill(catalogue.load, len(catalogue.load), 0)
    for place in range(size):
        order = np.intp(catalogue.stem[place])
        worth += catalogue.prices[order]
        for limit in range(len(catalogue.load)):
            catalogue.load[limit] += catalogue.order_loads[order, limit]
    return worth


@inline
def _room_after(catalogue: Catalogue, order: int) -> float:
    """The share of the trolley that the stem and this order leave free."""
    room = FULL
    for limit in range(len(catalogue.load)):
        room = min(room, FULL - catalogue.load[limit] - catalogue.order_loads[order, limit])
    return room


@inline
def _list_additions(catalogue: Catalogue, size: int) -> int:
    count = 0
    for order in range(len(catalogue.order_keys)):
        fits = _room_after(catalogue, order) >= 0
        for place in range(size):
            fits &= catalogue.stem[place] != order
        catalogue.added[count] = order
        count += fits
    return count


@inline
def _complete(catalogue: Catalogue, size: int, ceiling: float) -> tuple[int, int]:
    """Enter the stem plus each order that leaves the reduced cost under the ceiling.

    Returns the routes measured, and the best addition that leaves room for another, or -1.
    """
    queue, key, best, best_promise = catalogue.measurer.queue, 0, -1, np.inf
    for place in range(size):
        key += catalogue.order_keys[catalogue.stem[place]]
    if size == catalogue.members.shape[1] or not _is_new(catalogue.known_stems, key + 1):
        return 0, best
    worth, count = _load_stem(catalogue, size), _list_additions(catalogue, size)
    for first in range(0, count, LANES):
        lanes = min(LANES, count - first)
        for lane in range(lanes):
            open_lane(queue, lane, NO_TROLLEY)
            add_order(queue, lane, catalogue.added[first + lane])
        measure(catalogue.measurer, lanes)
        for lane in range(lanes):
            order, length = catalogue.added[first + lane], queue.lengths[lane]
            reduced, room = length - worth - catalogue.prices[order], _room_after(catalogue, order)
            if reduced < ceiling and room <= catalogue.most_room:
                _enter(catalogue, size, order, length, key + catalogue.order_keys[order])
            promise = reduced - room * catalogue.room_price[0]
            if room >= catalogue.least_room and promise < best_promise:
                best, best_promise = order, promise
    return count, best if best_promise < ceiling else -1


@kernel
def grow(catalogue: Catalogue, parents: np.ndarray, ceiling: float) -> int:
    """Take none, one or two orders off each parent, and fill it up greedily, trying every order.

    Returns the number of routes measured.
    """
    measured = 0
    for parent in parents:
        size = np.intp(catalogue.sizes[parent])
        for one in range(size + 1):
            for other in range(one, size + 1):
                kept = np.intp(0)  # A plain 0 would have the callee compiled twice.
                for place in range(size):
                    catalogue.stem[kept] = catalogue.members[parent, place]
                    kept += np.intp(place != one and place != other)
                addition = 0
                while addition >= 0:
                    routes, addition = _complete(catalogue, kept, ceiling)
                    catalogue.stem[kept] = addition
                    measured, kept = measured + routes, kept + 1
    return measured
