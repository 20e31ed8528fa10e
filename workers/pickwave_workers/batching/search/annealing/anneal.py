"""Simulated annealing on exact route lengths.

Most moves are turned down on a forecast, and many others find their lengths in a cache. The rest
queue until they fill the DP's sixteen lanes, and are dropped if their trolleys change meanwhile.
"""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.annealing.moves import (
    kind_of,
    make,
    overload_change,
    propose,
    size_after,
    stays,
)
from pickwave_workers.batching.search.annealing.penalties import adjust_prices
from pickwave_workers.batching.search.annealing.state import (
    Fleet,
    draw,
    keep_if_best,
    scramble,
    strain_of,
)
from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.grid.sweep import add_to_lane, clear_lane, measure
from pickwave_workers.lengths.lanes import LANES, count_bits

FORECAST = np.dtype([("mean", "f8"), ("deviation", "f8"), ("count", "f8")])
CACHED = np.dtype([("key", "i8"), ("length", "i8")])

_PRICE_PERIOD = 1024
_FORECAST_MEMORY = 256
_FORECAST_EVIDENCE = 16


@inline
def _is_hopeless(fleet: Fleet, move: Any, bits: int) -> bool:
    """Whether moves of this kind have cost far more than this one may. A few pass regardless."""
    tally, forecast = fleet.tally[0], fleet.forecasts[move.kind]
    strain = fleet.trolleys[move.trolley[0]].strain + fleet.trolleys[move.trolley[1]].strain
    hope = forecast.mean - tally.doubt * forecast.deviation - tally.strain_price * strain
    return hope > move.allowance and forecast.count >= _FORECAST_EVIDENCE and bits & 255 != 0


@inline
def _learn(forecast: Any, change: float) -> None:
    forecast.count = min(forecast.count + 1, _FORECAST_MEMORY)
    weight = 1 / forecast.count
    forecast.mean += weight * (change - forecast.mean)
    forecast.deviation += weight * (abs(change - forecast.mean) - forecast.deviation)


@inline
def _key_of_orders(fleet: Fleet, move: Any, side: int) -> int:
    orders, other = fleet.orders, 1 - side
    key = fleet.trolleys[move.trolley[side]].key
    key += orders[move.first[other]].key + orders[move.second[other]].key
    return key - orders[move.first[side]].key - orders[move.second[side]].key


@inline
def _count_in(needed: Any, sign: int) -> Any:
    """Count an order in the bit sets of subaisles needed at least once, twice, ... six times."""
    a, b, c, d, e, f = needed
    return a | sign, b | a & sign, c | b & sign, d | c & sign, e | d & sign, f | e & sign


@inline
def _key_of_subaisles(fleet: Fleet, move: Any, side: int) -> int:
    """Without reversal only the subaisles matter. Also sets the side's crowding.

    Crowding grows ever slower with the orders that need a subaisle. It gives the plateaus of the
    length a slope towards trolleys that can drop a subaisle.
    """
    index, key, crowding = move.trolley[side], 0, 0.0
    for word in range(fleet.tally[0].subaisle_words):
        none = np.int64(0)
        needed = (none, none, none, none, none, none)
        for order in (move.first[1 - side], move.second[1 - side]):
            needed = _count_in(needed, fleet.orders[order].sign[word])
        for place in range(fleet.trolleys[index].size):
            order = fleet.members[index, place]
            needed = _count_in(needed, fleet.orders[order].sign[word] * stays(move, side, order))
        key = scramble(key + needed[0] + 1)
        for times in range(len(needed)):
            crowding += fleet.slopes[times] * count_bits(needed[times])
    move.crowding[side] = crowding
    return key


@inline
def _look_up(fleet: Fleet, move: Any, side: int) -> None:
    """Find the side's length in the cache, or give its trolley a lane."""
    tally, index = fleet.tally[0], move.trolley[side]
    move.changes[side], move.lane[side] = fleet.trolleys[index].changes, -1
    if tally.subaisle_words:
        move.key[side] = _key_of_subaisles(fleet, move, side)
    else:
        move.key[side] = _key_of_orders(fleet, move, side)
    cached = fleet.cache[move.key[side] & len(fleet.cache) - 1]
    if size_after(fleet, move, side) == 0:
        move.length[side] = 0
    elif cached.key == move.key[side]:
        move.length[side] = cached.length
    else:
        lane = move.lane[side] = tally.lanes
        tally.lanes += 1
        clear_lane(fleet.sweep, lane)
        add_to_lane(fleet.sweep, lane, fleet.rows, np.intp(move.first[1 - side]))
        add_to_lane(fleet.sweep, lane, fleet.rows, np.intp(move.second[1 - side]))
        for place in range(fleet.trolleys[index].size):
            if stays(move, side, fleet.members[index, place]):
                add_to_lane(fleet.sweep, lane, fleet.rows, np.intp(fleet.members[index, place]))


@inline
def _strain_change(fleet: Fleet, move: Any, side: int) -> float:
    trolley, orders = fleet.trolleys[move.trolley[side]], fleet.orders
    effort, work = trolley.effort, trolley.work
    for order in (move.first[side], move.second[side]):
        effort, work = effort - orders[order].effort, work - orders[order].work
    for order in (move.first[1 - side], move.second[1 - side]):
        effort, work = effort + orders[order].effort, work + orders[order].work
    return strain_of(fleet.tally[0], move.length[side], effort, work) - trolley.strain


@inline
def _decide(fleet: Fleet, move: Any) -> None:
    tally = fleet.tally[0]
    here, there = fleet.trolleys[move.trolley[0]], fleet.trolleys[move.trolley[1]]
    if here.changes != move.changes[0] or there.changes != move.changes[1]:
        return
    change = float(move.length[0] + move.length[1] - here.length - there.length)
    crowding = move.crowding[0] + move.crowding[1] - here.crowding - there.crowding
    change += tally.crowding_price * crowding
    _learn(fleet.forecasts[move.kind], change)
    if tally.limited:
        for side in range(2):
            change += tally.strain_price * _strain_change(fleet, move, side)
    if change <= move.allowance:
        make(fleet, move)
        # Copying the plan takes a pass over the orders, too much for every step of a descent.
        if tally.tried - tally.kept_at >= len(fleet.best) >> 7 << 7:
            keep_if_best(fleet)


@inline
def _measure_queue(fleet: Fleet) -> None:
    tally = fleet.tally[0]
    measure(fleet.sweep)
    for index in range(tally.queued):
        move = fleet.moves[index]
        for side in range(2):
            if move.lane[side] >= 0:
                move.length[side] = fleet.sweep.lengths[move.lane[side]]
                cached = fleet.cache[move.key[side] & len(fleet.cache) - 1]
                cached.key, cached.length = move.key[side], move.length[side]


@kernel
def anneal(fleet: Fleet, tries: int) -> None:
    """Try so many moves at the tally's temperature."""
    tally = fleet.tally[0]
    for left in range(tries - 1, -1, -1):
        tally.tried += 1
        first = last = tally.queued
        move = fleet.moves[first]
        if propose(fleet, move):
            bits = draw(tally)
            move.allowance = tally.temperature * fleet.patience[bits >> 8 & len(fleet.patience) - 1]
            move.allowance -= tally.overload_price * overload_change(fleet, move)
            move.kind = kind_of(fleet, move)
            if not _is_hopeless(fleet, move, bits):
                for side in range(2):
                    _look_up(fleet, move, side)
                last += 1
                # A move whose lengths are both known is decided at once; any other waits.
                if max(move.lane[0], move.lane[1]) >= 0:
                    first = tally.queued = last
        if tally.lanes >= LANES - 1 or (left == 0 and tally.lanes > 0):
            _measure_queue(fleet)
            first = tally.queued = tally.lanes = 0
        for index in range(first, last):
            _decide(fleet, fleet.moves[index])
        if left % _PRICE_PERIOD == 0:
            keep_if_best(fleet)
            # Queued moves were priced before; they are few, and the change is slight.
            adjust_prices(fleet)
