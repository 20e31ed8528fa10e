"""Shortening one walk by 2-opt, and by Or-opt with segments of any length.

Only legs that are new are looked at (Bentley's don't-look bits). Arrows are respected: turning a
segment round is charged what its legs cost the other way.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.network.legs import Legs
from pickwave_workers.lengths.network.walks import (
    Walks,
    copy_walk,
    length_of,
    mark_unchecked,
    measure_legs,
    reverse,
    swap_segments,
)
from pickwave_workers.splitmix import below, random_bits

_LONGEST_KICK = 24
"""The stops in each segment of a kick. With more, the search mostly undoes it or ends far worse."""


class WalkSearch(NamedTuple):
    """Walks and what their search needs. `seed` is as in `splitmix`.

    `reversal_costs[q] - reversal_costs[p]` is what it adds to walk from place q back to place p,
    in the walk that is being improved.
    """

    walks: Walks
    legs: Legs
    reversal_costs: np.ndarray
    seed: np.ndarray


def new_search(walks: Walks, legs: Legs) -> WalkSearch:
    return WalkSearch(walks, legs, np.zeros(walks.stops.shape[1], np.int64), np.zeros(1, np.int64))


@inline
def _update_reversal_costs(search: WalkSearch, walk: int) -> None:
    if search.legs.symmetric:
        return
    stops, lengths, costs = search.walks.stops[walk], search.walks.legs[walk], search.reversal_costs
    for place in range(search.walks.records[walk].size - 1):
        backwards = search.legs.into[stops[place], stops[place + 1]]
        costs[place + 1] = costs[place] + backwards - lengths[place]


@inline
def _turn_segment(search: WalkSearch, walk: int, first: int, last: int) -> None:
    walks = search.walks
    reverse(walks.stops[walk], first, last)
    measure_legs(walks, walk, search.legs, first - 1, last + 1)
    mark_unchecked(walks, walk, walks.stops[walk, first - 1])
    mark_unchecked(walks, walk, walks.stops[walk, last])


@inline
def _try_or_opt(search: WalkSearch, walk: int, first: int, last: int, gain: int) -> bool:
    """Move the segment, either way round, to where it adds less than its removal gains."""
    walks, legs = search.walks, search.legs
    stops, lengths = walks.stops[walk], walks.legs[walk]
    to_first, from_first = legs.into[stops[first]], legs.out_of[stops[first]]
    to_last, from_last = legs.into[stops[last]], legs.out_of[stops[last]]
    turning = search.reversal_costs[last] - search.reversal_costs[first]

    least, best_place, turned = gain, -1, False
    for begin, end in ((np.intp(0), first - 1), (last + 1, walks.records[walk].size - 1)):
        for place in range(begin, end):
            here, after = stops[np.uintp(place)], stops[np.uintp(place + 1)]
            forwards = to_first[here] + from_last[after]
            backwards = to_last[here] + from_first[after] + turning
            added = min(forwards, backwards) - lengths[np.uintp(place)]
            if added < least:
                least, best_place, turned = added, place, backwards < forwards
    if best_place < 0:
        return False

    if turned:
        reverse(stops, first, last)
    if best_place < first:
        swap_segments(walks, walk, legs, best_place + 1, first, last + 1)
    else:
        swap_segments(walks, walk, legs, first, last + 1, best_place + 1)
    return True


@inline
def _replace_leg(search: WalkSearch, walk: int, leg: int) -> bool:
    """Make the first move found that shortens the walk and does away with this leg."""
    stops, lengths = search.walks.stops[walk], search.walks.legs[walk]
    distances, reversal_costs = search.legs.out_of, search.reversal_costs
    for other_leg in range(search.walks.records[walk].size - 1):
        if other_leg == leg:
            continue
        # The two legs enclose a segment.
        first, last = np.uintp(min(leg, other_leg) + 1), np.uintp(max(leg, other_leg))
        before, after = stops[first - np.uintp(1)], stops[last + np.uintp(1)]
        removed = lengths[np.uintp(leg)] + lengths[np.uintp(other_leg)]

        turned = distances[before, stops[last]] + distances[stops[first], after]
        if turned + reversal_costs[last] - reversal_costs[first] < removed:
            _turn_segment(search, walk, np.intp(first), np.intp(last))
            return True

        # The gain criterion of Lin and Kernighan: the first new leg must be shorter than the old.
        shortcut = distances[before, after]
        is_promising = shortcut < lengths[np.uintp(leg)] or (first == last and shortcut < removed)
        if is_promising and _try_or_opt(
            search, walk, np.intp(first), np.intp(last), removed - shortcut
        ):
            return True
    return False


@kernel
def improve(search: WalkSearch, walk: int) -> int:
    """Shorten the walk until no new leg can be replaced, and return its length."""
    walks = search.walks
    record = walks.records[walk]
    _update_reversal_costs(search, walk)
    while record.num_unchecked:
        record.num_unchecked -= 1
        stop = walks.unchecked[walk, record.num_unchecked]
        is_listed_again = False
        for index in range(record.num_unchecked):
            is_listed_again |= walks.unchecked[walk, index] == stop
        if is_listed_again:
            continue
        place = 0
        while walks.stops[walk, place] != stop:
            place += 1
        if _replace_leg(search, walk, place):
            _update_reversal_costs(search, walk)
    return length_of(walks, walk)


@inline
def kick(search: WalkSearch, walk: int) -> None:
    """A double bridge: exchange two short segments that follow each other."""
    num_stops = search.walks.records[walk].size - 2
    if num_stops < 2:
        return
    bits = random_bits(search.seed)
    first = 1 + np.intp(below(bits, num_stops - 1))
    middle = first + 1 + np.intp(below(bits >> 20, min(_LONGEST_KICK, num_stops - first)))
    end = middle + 1 + np.intp(below(bits >> 40, min(_LONGEST_KICK, num_stops + 1 - middle)))
    swap_segments(search.walks, walk, search.legs, first, middle, end)


@kernel
def iterate(search: WalkSearch, walk: int, trial: int, kicks: int) -> int:
    """Iterated local search, with the walk `trial` as working memory. Returns the length."""
    shortest = improve(search, walk)
    for _ in range(kicks):
        copy_walk(search.walks, walk, trial)
        kick(search, trial)
        length = improve(search, trial)
        if length <= shortest:
            shortest = length
            copy_walk(search.walks, trial, walk)
    return shortest
