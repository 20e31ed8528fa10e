"""The annealer's memory: orders on trolleys, and what that costs. Lengths are in whole units."""

from typing import Any, NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.grid.sweep import Sweep

SIGN_WORDS = 4
"""A sign sketches where picks lie: two words of subaisles, and two of the way there."""

FULL = 1 + 1e-9
"""Loads are shares of a trolley's limits."""

ORDER = np.dtype(
    [("trolley", "i8"), ("key", "i8"), ("effort", "f8"), ("work", "f8"), ("sign", "i8", SIGN_WORDS)]
)
TROLLEY = np.dtype(
    [
        *((name, "i8") for name in ("size", "key", "length", "changes")),
        *((name, "f8") for name in ("effort", "work", "overload", "strain", "crowding")),
        ("once", "i8", SIGN_WORDS),
        ("twice", "i8", SIGN_WORDS),
    ]
)
TALLY = np.dtype(
    [
        *((name, "i8") for name in ("random", "length", "overloaded", "strained", "spare")),
        *((name, "i8") for name in ("queued", "lanes", "kept_at", "tried")),
        *(
            (name, "f8")
            for name in ("temperature", "overload_price", "strain_price", "ease", "doubt")
        ),
        *((name, "f8") for name in ("longest", "length_weight", "band_low", "band_width")),
        *((name, "f8") for name in ("max_spread", "best_length", "best_spread", "crowding_price")),
        ("price_step", "f8"),
        ("subaisle_words", "i8"),
        *((name, "?") for name in ("limited", "balanced")),
    ],
    align=True,
)


class Fleet(NamedTuple):
    """Trolley t holds `members[t, : trolleys[t].size]`. `tally` has one record, for the whole.

    An order's `effort` is its picking time as a length of walk, and `work` what it adds to the
    measure being balanced. A trolley's `strain` is how far it breaks the tour time or lies outside
    the band of balance. `once` and `twice` mark the sign bits that so many of its orders have.
    `best` is the trolley of each order in the best sound plan seen.
    """

    sweep: Sweep
    tally: np.ndarray
    orders: np.ndarray
    rows: np.ndarray
    order_loads: np.ndarray
    neighbours: np.ndarray
    trolleys: np.ndarray
    members: np.ndarray
    loads: np.ndarray
    best: np.ndarray
    moves: np.ndarray
    cache: np.ndarray
    forecasts: np.ndarray
    patience: np.ndarray
    slopes: np.ndarray


@inline
def draw(tally: Any) -> int:
    """64 random bits (SplitMix64)."""
    tally.random += -0x61C8864680B583EB
    return scramble(tally.random)


@inline
def scramble(value: int) -> int:
    value = (value ^ (value >> 30) & (1 << 34) - 1) * -0x40A7B892E31B1A47
    value = (value ^ (value >> 27) & (1 << 37) - 1) * -0x6B2FB644ECCEEE15
    return value ^ (value >> 31) & (1 << 33) - 1


@inline
def below(bits: int, count: int) -> int:
    """A number from 0 to `count` - 1, made of the lowest 20 bits."""
    return np.uintp((bits & 0xFFFFF) * count >> 20)  # type: ignore[return-value]


@inline
def strain_of(tally: Any, length: int, effort: float, work: float) -> float:
    strain = max(0.0, length + effort - tally.longest)
    if tally.balanced and length:
        measure = tally.length_weight * length + work
        strain += max(0.0, tally.band_low - measure, measure - tally.band_low - tally.band_width)
    return strain


@inline
def set_strain(tally: Any, trolley: Any) -> None:
    tally.strained -= trolley.strain > 0
    trolley.strain = strain_of(tally, trolley.length, trolley.effort, trolley.work)
    tally.strained += trolley.strain > 0


@kernel
def restate(fleet: Fleet, index: int, length: int) -> None:
    """Bring a trolley's record and the tally up to date with its members and new length."""
    tally, trolley, load = fleet.tally[0], fleet.trolleys[index], fleet.loads[index]
    tally.length += length - trolley.length
    tally.overloaded -= trolley.overload > 0
    trolley.length, trolley.key, trolley.effort, trolley.work = length, 0, 0.0, 0.0
    trolley.changes += 1
    for word in range(SIGN_WORDS):
        trolley.once[word] = trolley.twice[word] = 0
    for place in range(trolley.size):
        order = fleet.orders[fleet.members[index, place]]
        order.trolley = index
        trolley.key += order.key
        trolley.effort += order.effort
        trolley.work += order.work
        for word in range(SIGN_WORDS):
            trolley.twice[word] |= trolley.once[word] & order.sign[word]
            trolley.once[word] |= order.sign[word]
    trolley.overload = 0.0
    for limit in range(len(load)):
        load[limit] = 0.0
        for place in range(trolley.size):
            load[limit] += fleet.order_loads[fleet.members[index, place], limit]
        trolley.overload += max(0.0, load[limit] - FULL)
    tally.overloaded += trolley.overload > 0
    set_strain(tally, trolley)
    if trolley.size == 0:
        tally.spare = index


@inline
def extremes(fleet: Fleet) -> tuple[float, float]:
    """The least and the most of the balanced measure, over the trolleys in use."""
    least, most = np.inf, -np.inf
    for trolley in fleet.trolleys:
        if trolley.size:
            measure = fleet.tally[0].length_weight * trolley.length + trolley.work
            least, most = min(least, measure), max(most, measure)
    return least, most


@kernel
def keep_if_best(fleet: Fleet) -> None:
    """Remember the plan if it keeps every limit and beats the best so far, on spread first."""
    tally = fleet.tally[0]
    if tally.overloaded or (tally.strained and not tally.balanced):
        return
    spread = 0.0
    if tally.balanced:
        for trolley in fleet.trolleys:
            if trolley.length + trolley.effort > tally.longest:
                return
        least, most = extremes(fleet)
        spread = max(np.rint(most - least), tally.max_spread)
    if (spread, tally.length) < (tally.best_spread, tally.best_length):
        tally.best_spread, tally.best_length, tally.kept_at = spread, tally.length, tally.tried
        for order in range(len(fleet.best)):
            fleet.best[order] = fleet.orders[order].trolley
