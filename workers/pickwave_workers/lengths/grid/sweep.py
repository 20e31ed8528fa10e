"""Route lengths of sixteen trolleys at once, by the DP of `automaton`."""

from typing import Any, NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS
from pickwave_workers.lengths.grid.slots import (
    ACROSS,
    BACK,
    BOTH_ENDS,
    FRONT,
    LINK,
    NEVER,
    NUM_WAYS,
    ONCE,
    SKIP,
    TWICE,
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
    vectors = sweep.picks.shape[1] // LANES
    for vector in range(vectors):
        merged = lanes.splat(0)
        for lane in range(LANES):
            merged = lanes.union(merged, lanes.load(sweep.picks, lane * vectors + vector))
        lanes.store(sweep.any_picks, vector, merged)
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
def _scan_subaisle(sweep: Sweep, subaisle: int, length: Any) -> tuple[Any, Any, Any]:
    """In each lane: the offsets of the first and last pick, and the largest gap up to the last.

    A lane with no pick there gets the subaisle's length, zero and zero.
    """
    first, last, gap = length, lanes.splat(0), lanes.splat(0)
    for word in range(sweep.words[subaisle], sweep.words[subaisle + 1]):
        lane_words = lanes.gather(sweep.picks, word, sweep.picks.shape[1])
        bits_left = sweep.any_picks[word] & ((1 << WORD_BITS) - 1)
        while bits_left:
            bit = bits_left & -bits_left
            place = np.uintp(word * WORD_BITS + lanes.lowest_bit(bits_left))
            offset = lanes.splat(sweep.offsets[place])
            reached = lanes.where_any(lane_words, bit, offset, last)
            first = lanes.where_any(lane_words, bit, lanes.least(first, offset), first)
            gap = lanes.most(gap, lanes.subtract(reached, last))
            last = reached
            bits_left &= bits_left - 1
    return first, last, gap


@inline
def _price_subaisle(sweep: Sweep, aisle: int, block: int) -> None:
    """Set the cost of each way to work a subaisle."""
    length = lanes.splat(sweep.block_lengths[block])
    first, last, gap = _scan_subaisle(sweep, aisle * len(sweep.block_lengths) + block, length)
    from_back = lanes.subtract(length, first)
    round_gap = lanes.least(last, lanes.subtract(length, gap))
    never_with_a_pick = lanes.where_any(last, -1, lanes.splat(NEVER), last)

    slot, costs = WAYS + NUM_WAYS * block, sweep.costs
    lanes.store(costs, slot + SKIP, never_with_a_pick)
    lanes.store(costs, slot + ONCE, length)
    lanes.store(costs, slot + TWICE, lanes.add(length, length))
    lanes.store(costs, slot + FRONT, lanes.add(last, last))
    lanes.store(costs, slot + BACK, lanes.add(from_back, from_back))
    lanes.store(costs, slot + BOTH_ENDS, lanes.add(round_gap, round_gap))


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
            _price_subaisle(sweep, aisle, block)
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
