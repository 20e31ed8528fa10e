"""Pricing a pattern: the knapsack of its orders that earns the most."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel


class Knapsack(NamedTuple):
    """Each order's `sizes` and `duals`, and working memory."""

    sizes: np.ndarray
    duals: np.ndarray
    ranking: np.ndarray
    """The orders with a dual above zero, by falling dual for their size."""
    room: int
    earned: np.ndarray
    """The most that the first so many of `fitting` earn, by room."""
    fitting: np.ndarray


@inline
def _fill_greedily(knapsack: Knapsack, riders: np.ndarray, taken: np.ndarray) -> float:
    """What the best orders earn; or -1 if one did not fit, so that others might earn more."""
    room, earned = knapsack.room, 0.0
    for word in range(len(taken)):
        taken[word] = 0
    for order in knapsack.ranking:
        rides = riders[np.uintp(order >> 6)] >> (order & 63) & 1
        room -= rides * knapsack.sizes[np.uintp(order)]
        earned += rides * knapsack.duals[np.uintp(order)]
        taken[np.uintp(order >> 6)] |= rides << (order & 63)
        if room <= 0:
            break
    return earned if room >= 0 else -1.0


@inline
def _fill_exactly(knapsack: Knapsack, riders: np.ndarray, taken: np.ndarray) -> float:
    earned, room, count, singles = knapsack.earned, knapsack.room, 0, 0
    for order in knapsack.ranking:
        # Once orders of one unit can fill the trolley, no later order is better than those.
        if singles < room and riders[order >> 6] >> (order & 63) & 1:
            size = knapsack.sizes[order]
            for space in range(room + 1):
                with_it = (
                    earned[count, space - size] + knapsack.duals[order] if space >= size else 0
                )
                earned[count + 1, space] = max(earned[count, space], with_it)
            knapsack.fitting[count] = order
            count, singles = count + 1, singles + (size == 1)
    for word in range(len(taken)):
        taken[word] = 0
    for place in range(count - 1, -1, -1):
        if earned[place + 1, room] > earned[place, room]:
            order = knapsack.fitting[place]
            taken[order >> 6] |= 1 << (order & 63)
            room -= knapsack.sizes[order]
    return earned[count, knapsack.room]


@kernel
def fill_patterns(
    knapsack: Knapsack,
    riders: np.ndarray,
    chosen: np.ndarray,
    taken: np.ndarray,
    values: np.ndarray,
) -> None:
    """Put each chosen pattern's best orders in `taken`, and take their duals off its value."""
    for place in range(len(chosen)):
        earned = _fill_greedily(knapsack, riders[chosen[place]], taken[place])
        if earned < 0:
            earned = _fill_exactly(knapsack, riders[chosen[place]], taken[place])
        values[place] -= earned
