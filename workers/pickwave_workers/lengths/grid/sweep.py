"""Route lengths of sixteen trolleys at once, by the DP of `automaton`."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.corridor_costs import find_any_picks, price_corridor
from pickwave_workers.lengths.grid.slots import (
    ACROSS,
    LINK,
    NEVER,
    NUM_WAYS,
    WAYS,
    Automaton,
)
from pickwave_workers.lengths.grid.unrolled import call_unrolled
from pickwave_workers.lengths.lanes import LANES


class Sweep(NamedTuple):
    """A floor in whole units of length, and the working memory of one thread.

    A trolley is a row of `picks`: a bit set in which subaisle s = aisle * blocks + block owns the
    words from `words[s]` to `words[s + 1]`, and bit i lies `offsets[i]` from the subaisle's front.
    `links[aisle]` prices walking the depot's link there 0, 1 and 2 times. Aisles outside the picks
    and `home_left` to `home_right` are of no use. Nor is any other empty aisle, unless walks may
    use `many_links` of the depot.
    `unrolled` is the address of the table as machine code, or zero.
    """

    table: Automaton
    unrolled: int
    x: np.ndarray
    block_lengths: np.ndarray
    links: np.ndarray
    home_left: int
    home_right: int
    many_links: bool
    words: np.ndarray
    word_aisles: np.ndarray
    offsets: np.ndarray
    picks: np.ndarray
    lengths: np.ndarray
    any_picks: np.ndarray
    costs: np.ndarray
    states: np.ndarray


@inline
def _merge_lanes(sweep: Sweep) -> tuple[int, int]:
    """Fill `any_picks`, and return the first and last aisle that can be of use."""
    find_any_picks(sweep)
    first, last = sweep.home_left, sweep.home_right
    for word in range(len(sweep.word_aisles)):
        if sweep.any_picks[word]:
            first = min(first, sweep.word_aisles[word])
            last = max(last, sweep.word_aisles[word])
    return first, last


@inline
def _can_skip(sweep: Sweep, aisle: int) -> bool:
    blocks = len(sweep.block_lengths)
    bits = 0
    for word in range(sweep.words[aisle * blocks], sweep.words[(aisle + 1) * blocks]):
        bits |= sweep.any_picks[word]
    return bits == 0 and not sweep.many_links and aisle != sweep.home_left


@inline
def _relax(table: Automaton, states: np.ndarray, costs: np.ndarray) -> None:
    """The min-plus product that takes the states across one aisle."""
    pairs = table.pairs
    for row in range(len(pairs)):
        one = lanes.add(lanes.load(states, pairs[row, 1]), lanes.load(costs, pairs[row, 2]))
        other = lanes.add(lanes.load(states, pairs[row, 3]), lanes.load(costs, pairs[row, 4]))
        lanes.store(states, pairs[row, 0], lanes.least(lanes.least(one, other), lanes.splat(NEVER)))


@kernel
def measure(sweep: Sweep) -> None:
    """Set `lengths` to the route length of each row of `picks`. An empty row's means nothing."""
    aisle, last = _merge_lanes(sweep)
    for state in range(sweep.table.num_states // 2):
        lanes.store(sweep.states, state, lanes.splat(0 if state == sweep.table.start else NEVER))
    while aisle <= last:
        following = aisle + 1
        while following < last and _can_skip(sweep, following):
            following += 1
        width = sweep.x[min(following, last)] - sweep.x[aisle]
        for times in range(3):
            lanes.store(sweep.costs, ACROSS + times, lanes.splat(times * width))
            lanes.store(sweep.costs, LINK + times, lanes.splat(sweep.links[aisle, times]))
        for block in range(len(sweep.block_lengths)):
            subaisle = aisle * len(sweep.block_lengths) + block
            price_corridor(sweep, subaisle, sweep.block_lengths[block], WAYS + NUM_WAYS * block)
        if sweep.unrolled:
            call_unrolled(sweep.unrolled, sweep.states, sweep.costs)
        else:
            _relax(sweep.table, sweep.states, sweep.costs)
        aisle = following
    lanes.store(sweep.lengths, 0, lanes.load(sweep.states, sweep.table.closed))


@inline
def clear_lane(sweep: Sweep, lane: int) -> None:
    vectors = sweep.picks.shape[1] // LANES
    for vector in range(vectors):
        lanes.store(sweep.picks, lane * vectors + vector, lanes.splat(0))


@inline
def add_to_lane(sweep: Sweep, lane: int, rows: np.ndarray, row: int) -> None:
    """Add the picks of `rows[row]` to a lane's trolley."""
    vectors = sweep.picks.shape[1] // LANES
    for vector in range(vectors):
        place = lane * vectors + vector
        more = lanes.load(rows, row * vectors + vector)
        lanes.store(sweep.picks, place, lanes.union(lanes.load(sweep.picks, place), more))
