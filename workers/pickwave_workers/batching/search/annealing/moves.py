"""Moves between two trolleys: drawing one, and making it.

A move has two sides, 0 for its source and 1 for its target. Each names a trolley and up to two
orders that leave it for the other: a relocation of one or two orders, or a swap of one for one, one
for two, or two for two. The target is the trolley of an order like the first that leaves, and what
comes back is random. A move in which no order leaves is a rework: the provider changes one
trolley's walk or bins, or trades bins between two.
"""

from typing import Any

import numpy as np

from pickwave_workers.batching.loads import FULL
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.annealing.trolleys import update_trolley
from pickwave_workers.jit import inline
from pickwave_workers.lengths.protocol import SKETCH_WORDS
from pickwave_workers.lengths.queue import chooses_bins
from pickwave_workers.splitmix import below, random_bits

# A number from 0 to 63 decides a move's shape: 0 goes to an empty trolley, 1 to 7 relocate, 8 to 47
# swap one for one, 48 to 59 one for two, and the rest two for two. Most swap, as trolleys are full.
_TO_AN_EMPTY_TROLLEY = 0
_RELOCATE_TWO_BELOW = 2
_SWAP_FROM = 8
_ONE_FOR_TWO_FROM = 48
_TWO_FOR_TWO_FROM = 60


@inline
def no_order(state: AnnealingState) -> int:
    """The index that fills an unused place of a move."""
    return len(state.best)


@inline
def _random_member(state: AnnealingState, trolley: int, bits: int, taken: int) -> int:
    """A random order of the trolley, or none if that turns out to be the one `taken` already."""
    order = state.members[trolley, below(bits, state.trolleys[trolley].size)]
    return no_order(state) if order == taken else order


@inline
def propose(state: AnnealingState, move: Any) -> bool:
    """Fill `move` with a random move to a neighbour's trolley, or a rework. False if none fits."""
    none, spare = no_order(state), state.totals[0].spare
    # Each choice takes its own range of the random bits, which saves drawing a number for each.
    bits, more_bits = random_bits(state.seed), random_bits(state.seed)
    order = below(bits, none)
    neighbour = np.uintp(state.neighbours[order, below(bits >> 20, state.neighbours.shape[1])])
    source, target = state.orders[order].trolley, state.orders[neighbour].trolley
    shape = (bits >> 56) & 63
    if shape == _TO_AN_EMPTY_TROLLEY and state.trolleys[spare].size == 0:
        target = spare

    move.trolley[0], move.trolley[1] = source, target
    move.first[0] = move.second[0] = move.first[1] = move.second[1] = none
    if (bits >> 40) & 255 < state.controls[0].rework_odds:
        is_trade = state.controls[0].trades & more_bits and state.trolleys[target].size > 0
        move.trolley[1] = target if is_trade else source
        return True
    if source == target:
        return False

    move.first[0] = order
    if shape >= _SWAP_FROM:
        move.first[1] = _random_member(state, target, more_bits, none)
    if shape >= _ONE_FOR_TWO_FROM:
        move.second[1] = _random_member(state, target, more_bits >> 20, move.first[1])
    if shape >= _TWO_FOR_TWO_FROM or (shape < _RELOCATE_TWO_BELOW and more_bits & 1):
        move.second[0] = _random_member(state, source, more_bits >> 40, order)

    fits = True
    for side in range(2):
        fits &= size_after(state, move, side) <= state.members.shape[1]
    return fits


@inline
def is_rework(state: AnnealingState, move: Any) -> bool:
    """Whether the move changes only walks or bins, and no order leaves."""
    return move.first[0] == no_order(state)


@inline
def num_sides(move: Any) -> int:
    """A rework may have only one trolley."""
    return 1 if move.trolley[0] == move.trolley[1] else 2


@inline
def stays(move: Any, side: int, order: int) -> bool:
    """Whether the order is none of those that leave this side."""
    return (order != move.first[side]) & (order != move.second[side])


@inline
def size_after(state: AnnealingState, move: Any, side: int) -> int:
    """The number of orders on this side's trolley after the move."""
    none, other = no_order(state), 1 - side
    leaving = (move.first[side] != none) + (move.second[side] != none)
    arriving = (move.first[other] != none) + (move.second[other] != none)
    return state.trolleys[move.trolley[side]].size - leaving + arriving


@inline
def overload_change(state: AnnealingState, move: Any) -> float:
    """What the move adds to the overload of its two trolleys together."""
    loads, source, target = state.order_loads, move.trolley[0], move.trolley[1]
    change = -state.trolleys[source].overload - state.trolleys[target].overload
    for limit in range(loads.shape[1]):
        sent = loads[move.first[0], limit] + loads[move.second[0], limit]
        returned = loads[move.first[1], limit] + loads[move.second[1], limit]
        moved = sent - returned
        change += max(0.0, state.loads[source, limit] - moved - FULL)
        change += max(0.0, state.loads[target, limit] + moved - FULL)
    return change


@inline
def setup_change(state: AnnealingState, move: Any) -> int:
    """What the move adds to the set-up time, by taking a trolley into use or emptying one."""
    opens = state.trolleys[move.trolley[1]].size == 0
    empties = size_after(state, move, 0) == 0
    return state.controls[0].setup_length * (np.int64(opens) - np.int64(empties))


@inline
def recovery(state: AnnealingState, move: Any) -> float:
    """The most cost of lateness that the move can save."""
    return state.trolleys[move.trolley[0]].recovery + state.trolleys[move.trolley[1]].recovery


@inline
def _follow_bins(state: AnnealingState, trolley: int) -> None:
    """Give the trolley's orders the sketches of the bins that they draw on now."""
    for place in range(state.trolleys[trolley].size):
        order = state.members[trolley, place]
        for word in range(SKETCH_WORDS):
            state.orders[order].sketch[word] = state.measurer.bin_sketches.now[order, word]


@inline
def make(state: AnnealingState, move: Any) -> None:
    """Move the orders, and give the trolleys the lengths that were measured for them."""
    for side in range(num_sides(move)):
        index = np.intp(move.trolley[side])
        trolley, members = state.trolleys[index], state.members[index]
        size = 0
        for place in range(trolley.size):
            if stays(move, side, members[place]):
                members[size] = members[place]
                size += 1
        for arriving in (move.first[1 - side], move.second[1 - side]):
            if arriving != no_order(state):
                members[size] = arriving
                size += 1
        trolley.size = size
        if chooses_bins(state.measurer):
            _follow_bins(state, index)
        trolley.scatter = move.scatter[side]
        update_trolley(state, index, move.length[side])
