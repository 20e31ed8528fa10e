"""The prices of breaking a limit, which rise while it is broken and sink while it is kept."""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.annealing.state import Fleet, extremes, set_strain, strain_of
from pickwave_workers.jit import inline

_BAND_PLACES = 8


@inline
def _repriced(tally: Any, price: float, broken: bool, least: float, most: float) -> float:
    """The price settles where the limit is kept for a share 1 - `ease` of the time."""
    price *= 1 + tally.price_step * (broken - tally.ease)
    return min(max(price, least), most)


@inline
def _place_band(fleet: Fleet) -> None:
    """Slide the band of balance to where the trolleys stick out of it least."""
    tally = fleet.tally[0]
    least, most = extremes(fleet)
    best_strain, best_low = np.inf, least
    for place in range(_BAND_PLACES + 1):
        # Starting in the middle, a band wider than the spread leaves room on both sides.
        share = (place + _BAND_PLACES // 2) % (_BAND_PLACES + 1) / _BAND_PLACES
        tally.band_low = least + share * (most - least - tally.band_width)
        strain = 0.0
        for trolley in fleet.trolleys:
            strain += strain_of(tally, trolley.length, trolley.effort, trolley.work)
        if strain < best_strain:
            best_strain, best_low = strain, tally.band_low
    tally.band_low = best_low
    for trolley in fleet.trolleys:
        set_strain(tally, trolley)


@inline
def adjust_prices(fleet: Fleet) -> None:
    tally = fleet.tally[0]
    if tally.balanced:
        _place_band(fleet)
    overloaded, strained = tally.overloaded > 0, tally.strained > 0
    tally.overload_price = _repriced(
        tally, tally.overload_price, overloaded, tally.temperature, 1e15
    )
    tally.strain_price = _repriced(tally, tally.strain_price, strained, 0.01, 1e3)
