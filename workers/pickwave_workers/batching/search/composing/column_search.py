"""Heuristic pricing: a large pool of good columns, from changing an order or two of the best.

A *base* is a column with some orders taken off. Each order in turn is tried as its next.
"""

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


class ColumnPool(NamedTuple):
    """Trolley i of the first `filled[0]` holds `members[i, : sizes[i]]`.

    Its reduced cost is its length less the `prices` of its orders and the last price, that of a
    trolley. `known` and `known_bases` are hash sets of sums of `order_keys`. The smallest order
    takes `least_room`, and with more than `most_room` free the other trolleys could not hold the
    rest. `room_price[0]` is what a full load is worth. Fields from `base` on are working memory.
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
    known_bases: np.ndarray
    base: np.ndarray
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
def reduce_costs(pool: ColumnPool, reduced: np.ndarray) -> None:
    for index in range(len(reduced)):
        cost = pool.lengths[index] - pool.prices[-1]
        for place in range(pool.sizes[index]):
            cost -= pool.prices[pool.members[index, place]]
        reduced[index] = cost


@inline
def _enter(pool: ColumnPool, size: int, order: int, length: int, key: int) -> None:
    index = pool.filled[0]
    if index < len(pool.sizes) and _is_new(pool.known, key):
        for place in range(size):
            pool.members[index, place] = pool.base[place]
        pool.members[index, size] = order
        pool.sizes[index], pool.lengths[index] = size + 1, length
        pool.filled[0] += 1


@inline
def _load_base(pool: ColumnPool, size: int) -> float:
    """Note the base's picks and load, and return what it is worth at the prices."""
    worth = pool.prices[-1]
    share_orders(pool.measurer.queue, pool.base, size)
    fill(pool.load, len(pool.load), 0)
    for place in range(size):
        order = np.intp(pool.base[place])
        worth += pool.prices[order]
        for limit in range(len(pool.load)):
            pool.load[limit] += pool.order_loads[order, limit]
    return worth


@inline
def _room_after(pool: ColumnPool, order: int) -> float:
    """The share of the trolley that the base and this order leave free."""
    room = FULL
    for limit in range(len(pool.load)):
        room = min(room, FULL - pool.load[limit] - pool.order_loads[order, limit])
    return room


@inline
def _list_additions(pool: ColumnPool, size: int) -> int:
    count = 0
    for order in range(len(pool.order_keys)):
        fits = _room_after(pool, order) >= 0
        for place in range(size):
            fits &= pool.base[place] != order
        pool.added[count] = order
        count += fits
    return count


@inline
def _complete(pool: ColumnPool, size: int, ceiling: float) -> tuple[int, int]:
    """Enter the base plus each order that leaves the reduced cost under the ceiling.

    Returns the routes measured, and the best addition that leaves room for another, or -1.
    """
    queue, key, best, best_promise = pool.measurer.queue, 0, -1, np.inf
    for place in range(size):
        key += pool.order_keys[pool.base[place]]
    if size == pool.members.shape[1] or not _is_new(pool.known_bases, key + 1):
        return 0, best
    worth, count = _load_base(pool, size), _list_additions(pool, size)
    for first in range(0, count, LANES):
        lanes = min(LANES, count - first)
        for lane in range(lanes):
            open_lane(queue, lane, NO_TROLLEY)
            add_order(queue, lane, pool.added[first + lane])
        measure(pool.measurer, lanes)
        for lane in range(lanes):
            order, length = pool.added[first + lane], queue.lengths[lane]
            reduced, room = length - worth - pool.prices[order], _room_after(pool, order)
            if reduced < ceiling and room <= pool.most_room:
                _enter(pool, size, order, length, key + pool.order_keys[order])
            promise = reduced - room * pool.room_price[0]
            if room >= pool.least_room and promise < best_promise:
                best, best_promise = order, promise
    return count, best if best_promise < ceiling else -1


@kernel
def search_neighbourhoods(pool: ColumnPool, parents: np.ndarray, ceiling: float) -> int:
    """Take none, one or two orders off each parent, and fill it up greedily, trying every order.

    Returns the number of routes measured.
    """
    measured = 0
    for parent in parents:
        size = np.intp(pool.sizes[parent])
        for one in range(size + 1):
            for other in range(one, size + 1):
                kept = np.intp(0)  # A plain 0 would have the callee compiled twice.
                for place in range(size):
                    pool.base[kept] = pool.members[parent, place]
                    kept += np.intp(place != one and place != other)
                addition = 0
                while addition >= 0:
                    routes, addition = _complete(pool, kept, ceiling)
                    pool.base[kept] = addition
                    measured, kept = measured + routes, kept + 1
    return measured
