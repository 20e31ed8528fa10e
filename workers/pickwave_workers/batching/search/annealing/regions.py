"""Where a route's length depends only on its regions, as on subaisles without reversal.

Most moves then leave the length as it is. A trolley's *scatter* gives those plateaus a slope: for
each region it counts 1 for the first order that needs it, 1/2 for the second, and so on to 1/6.
It falls as a trolley's orders gather in fewer regions, and so leads to one that can be dropped.
"""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.annealing.moves import stays
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.jit import inline
from pickwave_workers.lengths.lanes import count_bits
from pickwave_workers.lengths.protocol import REGION_WORDS
from pickwave_workers.splitmix import scramble

SCATTER_WEIGHTS = 1 / np.arange(1, 7)


def scatter_of(sketches: np.ndarray) -> float:
    """The scatter of a trolley whose orders have these sketches."""
    region_flags = np.unpackbits(sketches[:, :REGION_WORDS].copy().view(np.uint8), axis=1)
    orders_in_region = region_flags.sum(axis=0)
    regions_needed = [(orders_in_region > times).sum() for times in range(len(SCATTER_WEIGHTS))]
    return float((regions_needed * SCATTER_WEIGHTS).sum())


@inline
def _count_order(needed: Any, regions: int) -> Any:
    """Add an order to the bit sets of the regions needed at least once, twice, ... six times."""
    once, twice, thrice, four_times, five_times, six_times = needed
    return (
        once | regions,
        twice | (once & regions),
        thrice | (twice & regions),
        four_times | (thrice & regions),
        five_times | (four_times & regions),
        six_times | (five_times & regions),
    )


@inline
def set_key_and_scatter(state: AnnealingState, move: Any, side: int) -> None:
    """Name the side's trolley in the cache by its regions, which many sets of orders share."""
    index, key, scatter = move.trolley[side], 0, 0.0
    for word in range(state.controls[0].deciding_words):
        none = np.int64(0)
        needed = (none, none, none, none, none, none)
        for arriving in (move.first[1 - side], move.second[1 - side]):
            needed = _count_order(needed, state.orders[arriving].sketch[word])
        for place in range(state.trolleys[index].size):
            order = state.members[index, place]
            needed = _count_order(
                needed, state.orders[order].sketch[word] * stays(move, side, order)
            )
        key = scramble(key + needed[0] + 1)
        for times in range(len(needed)):
            scatter += state.scatter_weights[times] * count_bits(needed[times])
    move.key[side], move.scatter[side] = key, scatter
