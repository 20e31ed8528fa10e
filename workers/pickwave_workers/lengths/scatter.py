"""A trolley's *scatter*: how thinly its orders are spread over the regions of the floor.

Most moves hardly change a route's length, as other orders still need the same regions. Scatter
gives those plateaus a slope: for each region it counts 1 for the first order that needs it, 1/2 for
the second, and so on to 1/6. It falls as a trolley's orders gather in fewer regions, and so leads
to one that can be dropped.
"""

from typing import Any

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths.lanes import count_bits

_MOST_COUNTED = 6


def scatter_of(region_words: np.ndarray) -> float:
    """The scatter of a trolley, from a row of region bits for each of its orders."""
    flags = np.unpackbits(np.ascontiguousarray(region_words).view(np.uint8), axis=1)
    orders_in_region = flags.sum(axis=0)
    counts = range(1, _MOST_COUNTED + 1)
    return float(sum((orders_in_region >= count).sum() / count for count in counts))


@inline
def new_tally() -> Any:
    """Bit sets of the regions that at least one, two, ... six orders need."""
    none = np.int64(0)
    return none, none, none, none, none, none


@inline
def tally_order(tally: Any, regions: int) -> Any:
    """The tally with one more order, which needs these regions."""
    once, twice, thrice, four_times, five_times, six_times = tally
    return (
        once | regions,
        twice | (once & regions),
        thrice | (twice & regions),
        four_times | (thrice & regions),
        five_times | (four_times & regions),
        six_times | (five_times & regions),
    )


@inline
def scatter_of_tally(tally: Any) -> float:
    scatter = 0.0
    for index in range(_MOST_COUNTED):
        scatter += count_bits(tally[index]) * (1 / (index + 1))
    return scatter
