"""Kernels that value a column at given duals. A set of orders or cuts is a row of 64-bit words."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.lanes import lowest_bit


class DualArrays(NamedTuple):
    """`Duals` as plain arrays."""

    per_order: np.ndarray
    sizes: np.ndarray
    """Each order's size in the rounding row."""
    per_size: np.ndarray
    """The rounding row's dual times its coefficient, by a column's size."""
    long_lengths: np.ndarray
    """Rising. A column that reaches one of these lengths earns its entry in `long_duals`."""
    long_duals: np.ndarray
    cut_penalties: np.ndarray
    cuts_of: np.ndarray
    """Each order's set of cuts."""
    met_once: np.ndarray
    """Working memory: the cuts that hold at least one order of the set last valued."""
    met_twice: np.ndarray
    """Working memory: those that hold at least two."""


@inline
def sum_over(values: np.ndarray, word: int, bits: int) -> float:
    """The sum of the values that one word of a bit set selects."""
    total = 0.0
    while bits:
        total += values[np.uintp(64 * word + lowest_bit(bits))]
        bits &= bits - 1
    return total


@inline
def dual_terms(duals: DualArrays, sets: np.ndarray, row: int) -> float:
    """A set's cut penalties less its orders' duals. Also fills `met_once` and `met_twice`."""
    total = 0.0
    for word in range(sets.shape[1]):
        total -= sum_over(duals.per_order, word, sets[row, word])
    for cut_word in range(len(duals.met_once)):
        once = twice = 0
        for word in range(sets.shape[1]):
            bits = sets[row, word]
            while bits:
                cuts = duals.cuts_of[np.uintp(64 * word + lowest_bit(bits)), cut_word]
                twice |= once & cuts
                once |= cuts
                bits &= bits - 1
        duals.met_once[cut_word], duals.met_twice[cut_word] = once, twice
        total += sum_over(duals.cut_penalties, cut_word, twice)
    return total


@inline
def further_penalties(duals: DualArrays, order: int) -> float:
    """The cut penalties that one more order adds to the set last given to `dual_terms`."""
    total = 0.0
    for cut_word in range(len(duals.met_once)):
        cuts = (
            duals.met_once[cut_word] & ~duals.met_twice[cut_word] & duals.cuts_of[order, cut_word]
        )
        total += sum_over(duals.cut_penalties, cut_word, cuts)
    return total


@inline
def cost_of_length(duals: DualArrays, length: int, unit_cost: float) -> tuple[float, float]:
    """A length's cost less the duals on long routes, and the least such of any longer route."""
    cost, least, earned = length * unit_cost, np.inf, 0.0
    for row in range(len(duals.long_lengths)):
        earned += duals.long_duals[row]
        if duals.long_lengths[row] <= length:
            cost -= duals.long_duals[row]
        else:
            least = min(least, duals.long_lengths[row] * unit_cost - earned)
    return cost, min(cost, least)


@kernel
def add_dual_terms(duals: DualArrays, sets: np.ndarray, values: np.ndarray) -> None:
    """Add to each set's value the terms of the orders, the cuts and the rounding row."""
    for row in range(len(sets)):
        size = 0
        for word in range(sets.shape[1]):
            bits = sets[row, word]
            while bits:
                size += duals.sizes[np.uintp(64 * word + lowest_bit(bits))]
                bits &= bits - 1
        values[row] += dual_terms(duals, sets, row) - duals.per_size[size]
