"""What each way to work a corridor costs, in sixteen lanes. On a grid the corridors are subaisles.

The functions take any tuple with these fields. A trolley is a row of `picks`: a bit set in which
corridor c owns the words from `words[c]` to `words[c + 1]`, and bit i lies `offsets[i]` from the
corridor's front, at least 1. `any_picks` is the union of the rows, and `costs` takes the results.
"""

from typing import Any

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS
from pickwave_workers.lengths.grid.slots import BACK, BOTH_ENDS, FRONT, NEVER, ONCE, SKIP, TWICE
from pickwave_workers.lengths.lanes import LANES


def number_bits(
    corridors: np.ndarray, offsets: np.ndarray, num_corridors: int
) -> tuple[np.ndarray, np.ndarray]:
    """For picks at these corridors and offsets: each corridor's first word, and each pick's bit.

    Only places with a pick take up a bit. Within a corridor the bits rise from front to back.
    """
    places, place_of_pick = np.unique(corridors << 32 | offsets, return_inverse=True)
    places_in_corridor = np.bincount(places >> 32, minlength=num_corridors)
    words_in_corridor = -(-places_in_corridor // WORD_BITS)
    first_words = np.append(0, words_in_corridor.cumsum())
    first_places = np.append(0, places_in_corridor.cumsum())
    rank_in_corridor = place_of_pick - first_places[corridors]
    return first_words, first_words[corridors] * WORD_BITS + rank_in_corridor


@inline
def find_any_picks(sweep: Any) -> None:
    vectors = sweep.picks.shape[1] // LANES
    for vector in range(vectors):
        merged = lanes.splat(0)
        for lane in range(LANES):
            merged = lanes.union(merged, lanes.load(sweep.picks, lane * vectors + vector))
        lanes.store(sweep.any_picks, vector, merged)


@inline
def scan_corridor(sweep: Any, corridor: int, length: Any) -> tuple[Any, Any, Any]:
    """In each lane: the offsets of the first and last pick, and the largest gap up to the last.

    A lane with no pick there gets the corridor's length, zero and zero.
    """
    first, last, gap = length, lanes.splat(0), lanes.splat(0)
    for word in range(sweep.words[corridor], sweep.words[corridor + 1]):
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
def price_corridor(sweep: Any, corridor: int, units: int, slot: int) -> None:
    """Set the cost of each way to work a corridor so many units long, from `slot` on."""
    length = lanes.splat(units)
    first, last, gap = scan_corridor(sweep, corridor, length)
    from_back = lanes.subtract(length, first)
    round_gap = lanes.least(last, lanes.subtract(length, gap))
    never_with_a_pick = lanes.where_any(last, -1, lanes.splat(NEVER), last)

    costs = sweep.costs
    lanes.store(costs, slot + SKIP, never_with_a_pick)
    lanes.store(costs, slot + ONCE, length)
    lanes.store(costs, slot + TWICE, lanes.add(length, length))
    lanes.store(costs, slot + FRONT, lanes.add(last, last))
    lanes.store(costs, slot + BACK, lanes.add(from_back, from_back))
    lanes.store(costs, slot + BOTH_ENDS, lanes.add(round_gap, round_gap))
