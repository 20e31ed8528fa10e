"""A short walk for one trolley, with no proof."""

from collections.abc import Sequence

import numpy as np

from pickwave_workers.jit import kernel
from pickwave_workers.lengths.network.legs import (
    FINISH,
    FIRST_STOP,
    START,
    legs_of,
    scale_for,
    whole_units,
)
from pickwave_workers.lengths.network.local_search import WalkSearch, iterate, new_search
from pickwave_workers.lengths.network.walks import clear, insert_cheapest, new_walks

_KICKS_A_STOP = 4
_MOST_KICKED_STOPS = 200_000
"""Kicks times stops, which bounds the time: some milliseconds for any size of trolley."""


def good_walk(distances: np.ndarray, start: Sequence[int] | None = None) -> list[int]:
    """The indices from 1 up in a short walking order, for distances as `distances_between` gives.

    The walk is no longer than `start`, if that is given. The same input gives the same walk.
    """
    num_stops = len(distances) - 1
    if num_stops < 2:
        return list(range(1, num_stops + 1))
    longest_leg = distances[np.isfinite(distances)].max(initial=0)
    # The start and the finish share index 0, so each stop's number is its index plus one.
    indices = np.append(0, np.arange(num_stops + 1))
    table = whole_units(distances[np.ix_(indices, indices)], scale_for(len(indices) * longest_leg))
    search = new_search(new_walks(2, num_stops), legs_of(table))
    if start is None:
        _insert_all(search, np.argsort(-table[START, FIRST_STOP:], kind="stable") + FIRST_STOP)
    else:
        load_walk(search, 0, np.array(start) + 1)

    iterate(search, 0, 1, min(_KICKS_A_STOP * num_stops, _MOST_KICKED_STOPS // num_stops))
    found = (search.walks.stops[0, 1 : num_stops + 1].astype(np.int64) - 1).tolist()
    if start is None:
        return found
    # The search compares rounded lengths.
    return min(list(start), found, key=lambda order: distances[[0, *order], [*order, 0]].sum())


def load_walk(search: WalkSearch, walk: int, stops: np.ndarray) -> None:
    """Set a walk to these stops, with every leg still to be checked."""
    walks, passed = search.walks, np.array([START, *stops, FINISH])
    walks.records[walk] = len(passed), len(passed) - 1
    walks.stops[walk, : len(passed)] = passed
    walks.legs[walk, : len(passed) - 1] = search.legs.out_of[passed[:-1], passed[1:]]
    walks.unchecked[walk, : len(passed) - 1] = passed[:-1]


@kernel
def _insert_all(search: WalkSearch, stops: np.ndarray) -> None:
    clear(search.walks, 0, search.legs)
    for stop in stops:
        insert_cheapest(search.walks, 0, search.legs, stop)
