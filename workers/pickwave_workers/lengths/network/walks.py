"""A walk as the kernels hold it, and the ways to change it."""

from typing import Any, NamedTuple

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths.network.legs import FINISH, LONGEST, START, Legs

WALK = np.dtype([("size", "i8"), ("num_unchecked", "i8")])


class Walks(NamedTuple):
    """Walk w passes `stops[w, : records[w].size]`, from `START` to `FINISH`.

    `legs[w, p]` is the length from its stop p to the next. `unchecked[w]` lists the stops whose
    outgoing legs are new, and so are where a local search should look. `buffer` is working memory.
    """

    records: np.ndarray
    stops: np.ndarray
    legs: np.ndarray
    unchecked: np.ndarray
    buffer: np.ndarray


def new_walks(count: int, most_stops: int) -> Walks:
    room = most_stops + 2
    return Walks(
        records=np.zeros(count, WALK),
        stops=np.zeros((count, room), np.uint32),
        legs=np.zeros((count, room), np.int32),
        unchecked=np.zeros((count, 2 * room + 8), np.uint32),
        buffer=np.zeros(room, np.uint32),
    )


@inline
def length_of(walks: Walks, walk: int) -> int:
    total = 0
    for place in range(walks.records[walk].size - 1):
        total += walks.legs[walk, place]
    return min(total, LONGEST)


@inline
def mark_unchecked(walks: Walks, walk: int, stop: int) -> None:
    record = walks.records[walk]
    if record.num_unchecked < walks.unchecked.shape[1]:
        walks.unchecked[walk, record.num_unchecked] = stop
        record.num_unchecked += 1


@inline
def measure_legs(walks: Walks, walk: int, legs: Legs, first: int, end: int) -> None:
    """Look up the legs that leave the places from `first` up to before `end`."""
    stops = walks.stops[walk]
    for place in range(np.uintp(first), np.uintp(end)):
        walks.legs[walk, place] = legs.out_of[stops[place], stops[place + np.uintp(1)]]


@inline
def clear(walks: Walks, walk: int, legs: Legs) -> None:
    walks.records[walk].size, walks.records[walk].num_unchecked = 2, 0
    walks.stops[walk, 0], walks.stops[walk, 1] = START, FINISH
    walks.legs[walk, 0] = legs.out_of[START, FINISH]


@inline
def copy_walk(walks: Walks, source: int, target: int) -> None:
    size = walks.records[source].size
    walks.records[target].size, walks.records[target].num_unchecked = size, 0
    for place in range(size):
        walks.stops[target, place] = walks.stops[source, place]
        walks.legs[target, place] = walks.legs[source, place]


@inline
def insert_cheapest(walks: Walks, walk: int, legs: Legs, stop: int) -> None:
    """Put a stop in where it adds least."""
    stops, lengths, size = walks.stops[walk], walks.legs[walk], walks.records[walk].size
    to_stop, from_stop = legs.into[stop], legs.out_of[stop]
    # With the place in its low bits, a plain minimum finds both, and needs no branch.
    cheapest = 1 << 62
    for place in range(size - 1):
        here = np.uintp(place)
        added = to_stop[stops[here]] + from_stop[stops[here + np.uintp(1)]] - lengths[here]
        cheapest = min(cheapest, (added << 20) | place)
    before = cheapest & ((1 << 20) - 1)

    for place in range(size, before + 1, -1):
        stops[np.uintp(place)] = stops[np.uintp(place - 1)]
        lengths[np.uintp(place)] = lengths[np.uintp(place - 1)]
    stops[before + 1] = stop
    lengths[before], lengths[before + 1] = to_stop[stops[before]], from_stop[stops[before + 2]]
    walks.records[walk].size = size + 1
    mark_unchecked(walks, walk, stops[before])
    mark_unchecked(walks, walk, stop)


@inline
def reverse(stops: Any, first: int, last: int) -> None:
    while first < last:
        stops[first], stops[last] = stops[last], stops[first]
        first, last = first + 1, last - 1


@inline
def swap_segments(walks: Walks, walk: int, legs: Legs, first: int, middle: int, end: int) -> None:
    """Exchange the stops from `first` up to before `middle` with those from there up to `end`."""
    stops, buffer, num_second = walks.stops[walk], walks.buffer, end - middle
    for offset in range(num_second):
        buffer[offset] = stops[middle + offset]
    for offset in range(middle - first):
        buffer[num_second + offset] = stops[first + offset]
    for offset in range(end - first):
        stops[first + offset] = buffer[offset]
    measure_legs(walks, walk, legs, first - 1, end)
    for before_seam in (first - 1, first + num_second - 1, end - 1):
        mark_unchecked(walks, walk, stops[before_seam])
