"""Exact cover: a depth-first search for columns that carry every order once, within a gap.

As in Knuth's Algorithm X, each level takes the order with the fewest columns left.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.lanes import count_bits, lowest_bit

LEVEL = np.dtype(
    [(name, "i8") for name in ("next", "start", "end", "order", "left", "length", "chosen")]
    + [("spent", "f8")]
)
"""The trolleys `lists[start:end]` suit those chosen before; the ones that carry `order` are tried.

`left` counts the orders without a trolley. `length` and `spent` sum lengths and reduced costs.
"""


class CoverSearch(NamedTuple):
    """Trolleys by rising reduced cost, and working memory. `best` takes the plan, ended by -1."""

    sets: np.ndarray
    lengths: np.ndarray
    reduced: np.ndarray
    lists: np.ndarray
    levels: np.ndarray
    counts: np.ndarray
    cheapest: np.ndarray
    best: np.ndarray


@inline
def _narrow(cover: CoverSearch, depth: int, gap: float) -> int:
    """List for the next level the trolleys that suit this one's choice. Returns those looked at."""
    level, below = cover.levels[depth], cover.levels[depth + 1]
    place, end, room = level.start, level.end, gap - below.spent
    while place < level.end and cover.reduced[cover.lists[place]] < room:
        trolley, shared = cover.lists[place], 0
        for word in range(cover.sets.shape[1]):
            shared |= cover.sets[trolley, word] & cover.sets[level.chosen, word]
        cover.lists[np.uintp(end)] = trolley
        end += shared == 0
        place += 1
    below.start, below.next, below.end = level.end, level.end, end
    return place - level.start


@inline
def _choose_order(cover: CoverSearch, depth: int, gap: float) -> bool:
    """Pick the order with the fewest trolleys. False if the orders left cannot all be carried."""
    level = cover.levels[depth]
    for order in range(len(cover.counts)):
        cover.counts[order], cover.cheapest[order] = 0, gap
    for place in range(level.start, level.end):
        trolley, size = cover.lists[place], 0
        for word in range(cover.sets.shape[1]):
            size += count_bits(cover.sets[trolley, word])
        share = cover.reduced[trolley] / size
        for word in range(cover.sets.shape[1]):
            bits = cover.sets[trolley, word]
            while bits:
                index = np.uintp(64 * word + lowest_bit(bits))
                cover.counts[index] += 1
                cover.cheapest[index] = min(cover.cheapest[index], share)
                bits &= bits - 1
    carried, spent, fewest = 0, level.spent, len(cover.sets) + 1
    for order in range(len(cover.counts)):
        if cover.counts[order]:
            carried += 1
            spent += cover.cheapest[order]
            if cover.counts[order] < fewest:
                level.order, fewest = order, cover.counts[order]
    return carried == level.left and spent < gap


@inline
def _choose_trolley(cover: CoverSearch, depth: int, gap: float) -> bool:
    """Move on to the level's next trolley, if any is left, and sum up for the level below."""
    level, below = cover.levels[depth], cover.levels[depth + 1]
    while level.next < level.end and level.spent + cover.reduced[cover.lists[level.next]] < gap:
        level.chosen = cover.lists[level.next]
        level.next += 1
        if cover.sets[level.chosen, level.order >> 6] >> (level.order & 63) & 1:
            below.spent = level.spent + cover.reduced[level.chosen]
            below.length, below.left = level.length + cover.lengths[level.chosen], level.left
            for word in range(cover.sets.shape[1]):
                below.left -= count_bits(cover.sets[level.chosen, word])
            return True
    return False


@kernel
def find_cover(cover: CoverSearch, gap: float, length: int, work: int) -> tuple[int, int]:
    """Look for plans shorter than `length` whose reduced costs sum to less than the gap.

    Returns the least length, and the work left: above zero only if the search is complete.
    """
    top = cover.levels[0]
    top.start = top.next = top.end = 0
    top.left = len(cover.counts)
    while top.end < len(cover.sets) and cover.reduced[top.end] < gap:
        cover.lists[top.end] = top.end
        top.end += 1
    depth = np.int64(_choose_order(cover, np.int64(0), gap)) - 1
    while depth >= 0 and work > 0:
        level, below = cover.levels[depth], cover.levels[depth + 1]
        if not _choose_trolley(cover, depth, gap):
            depth -= 1
        elif below.left == 0 and below.length < length:
            length, cover.best[depth + 1] = below.length, -1
            for above in range(depth + 1):
                cover.best[above] = cover.levels[above].chosen
        elif 2 * level.end - level.start >= len(cover.lists):
            work = 0
        elif below.left and depth + 2 < len(cover.levels):
            work -= _narrow(cover, depth, gap) + len(cover.counts) + 8 * (below.end - below.start)
            depth += _choose_order(cover, depth + 1, gap)
    return length, work
