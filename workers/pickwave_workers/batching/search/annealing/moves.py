"""Moves between two trolleys: drawing one, guessing its worth, and making it.

A move has two sides. Each names a trolley and up to two orders that leave it for the other. A
missing order is `nobody`, the extra last order that has no picks and no load.
"""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.annealing.state import (
    FULL,
    SIGN_WORDS,
    Fleet,
    below,
    draw,
    restate,
)
from pickwave_workers.jit import inline
from pickwave_workers.lengths.lanes import count_bits

MOVE = np.dtype(
    [
        *((name, "u8", 2) for name in ("trolley", "first", "second")),
        *((name, "i8", 2) for name in ("changes", "key", "length", "lane")),
        ("crowding", "f8", 2),
        ("kind", "i8"),
        ("allowance", "f8"),
    ]
)

_SUBAISLE_RANGE, _WAY_RANGE = 8, 24
NUM_KINDS = (2 * _SUBAISLE_RANGE + 1) * (2 * _WAY_RANGE + 1)


@inline
def _mate(fleet: Fleet, trolley: int, bits: int, other: int) -> int:
    """A random order of the trolley, or nobody if that is `other`."""
    order = fleet.members[trolley, below(bits, fleet.trolleys[trolley].size)]
    return len(fleet.best) if order == other else order


@inline
def propose(fleet: Fleet, move: Any) -> bool:
    """Draw an order and send it to a neighbour's trolley, alone or in exchange."""
    tally, nobody = fleet.tally[0], len(fleet.best)
    bits, more = draw(tally), draw(tally)
    order = below(bits, nobody)
    partner = np.uintp(fleet.neighbours[order, below(bits >> 20, fleet.neighbours.shape[1])])
    here, there = fleet.orders[order].trolley, fleet.orders[partner].trolley
    shape = bits >> 56 & 63
    if shape == 0 and fleet.trolleys[tally.spare].size == 0:
        there = tally.spare
    if here == there:
        return False
    move.trolley[0], move.trolley[1] = here, there
    move.first[0] = order
    move.second[0] = move.first[1] = move.second[1] = nobody
    if shape >= 8:
        move.first[1] = _mate(fleet, there, more, nobody)
    if shape >= 48:
        move.second[1] = _mate(fleet, there, more >> 20, move.first[1])
    if shape >= 60 or (shape < 2 and more & 1):
        move.second[0] = _mate(fleet, here, more >> 40, order)
    room = fleet.members.shape[1]
    fits = True
    for side in range(2):
        fits &= size_after(fleet, move, side) <= room
    return fits


@inline
def size_after(fleet: Fleet, move: Any, side: int) -> int:
    nobody, other = len(fleet.best), 1 - side
    leaving = (move.first[side] != nobody) + (move.second[side] != nobody)
    arriving = (move.first[other] != nobody) + (move.second[other] != nobody)
    return fleet.trolleys[move.trolley[side]].size - leaving + arriving


@inline
def overload_change(fleet: Fleet, move: Any) -> float:
    loads, here, there = fleet.order_loads, move.trolley[0], move.trolley[1]
    change = -fleet.trolleys[here].overload - fleet.trolleys[there].overload
    for limit in range(loads.shape[1]):
        moved = loads[move.first[0], limit] + loads[move.second[0], limit]
        moved -= loads[move.first[1], limit] + loads[move.second[1], limit]
        change += max(0.0, fleet.loads[here, limit] - moved - FULL)
        change += max(0.0, fleet.loads[there, limit] + moved - FULL)
    return change


@inline
def _sign_growth(fleet: Fleet, move: Any, word: int) -> int:
    growth = 0
    for side in range(2):
        trolley, other = fleet.trolleys[move.trolley[side]], 1 - side
        one, two = fleet.orders[move.first[side]], fleet.orders[move.second[side]]
        three, four = fleet.orders[move.first[other]], fleet.orders[move.second[other]]
        freed = (one.sign[word] | two.sign[word]) & ~trolley.twice[word]
        after = trolley.once[word] & ~freed | three.sign[word] | four.sign[word]
        growth += count_bits(after) - count_bits(trolley.once[word])
    return growth


@inline
def kind_of(fleet: Fleet, move: Any) -> int:
    """A class of moves that change the signs alike, and so tend to change the length alike."""
    subaisles = way = 0
    for word in range(SIGN_WORDS // 2):
        subaisles += _sign_growth(fleet, move, word)
        way += _sign_growth(fleet, move, SIGN_WORDS // 2 + word)
    subaisles = min(max(subaisles, -_SUBAISLE_RANGE), _SUBAISLE_RANGE) + _SUBAISLE_RANGE
    way = min(max(way >> 1, -_WAY_RANGE), _WAY_RANGE) + _WAY_RANGE
    return subaisles * (2 * _WAY_RANGE + 1) + way


@inline
def stays(move: Any, side: int, order: int) -> bool:
    return order != move.first[side] and order != move.second[side]


@inline
def make(fleet: Fleet, move: Any) -> None:
    for side in range(2):
        index = np.intp(move.trolley[side])
        size = 0
        for place in range(fleet.trolleys[index].size):
            if stays(move, side, fleet.members[index, place]):
                fleet.members[index, size] = fleet.members[index, place]
                size += 1
        for order in (move.first[1 - side], move.second[1 - side]):
            if order != len(fleet.best):
                fleet.members[index, size] = order
                size += 1
        fleet.trolleys[index].size = size
        fleet.trolleys[index].crowding = move.crowding[side]
        restate(fleet, index, move.length[side])
