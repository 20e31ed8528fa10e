"""Listed trolleys at given prices, and the subset-row cuts that a fractional plan breaks.

A set of orders, or of cuts, is a row of 64-bit words.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.lanes import lowest_bit


class Tariff(NamedTuple):
    """A trolley earns its orders' `prizes`, and pays the fine of each cut that holds two of them.

    It also earns the `bonuses` entry for the sum of its orders' `sizes`, and the rebate of each of
    the `marks` that its length reaches. `cuts_of` is each order's set of cuts. `once` and `twice`
    are working memory.
    """

    prizes: np.ndarray
    sizes: np.ndarray
    bonuses: np.ndarray
    marks: np.ndarray
    rebates: np.ndarray
    fines: np.ndarray
    cuts_of: np.ndarray
    once: np.ndarray
    twice: np.ndarray


@inline
def _sum_over(values: np.ndarray, word: int, bits: int) -> float:
    total = 0.0
    while bits:
        total += values[np.uintp(64 * word + lowest_bit(bits))]
        bits &= bits - 1
    return total


@inline
def charge(tariff: Tariff, sets: np.ndarray, row: int) -> float:
    """A set's fines less its prizes. Leaves the cuts that it meets in `once` and `twice`."""
    total = 0.0
    for word in range(sets.shape[1]):
        total -= _sum_over(tariff.prizes, word, sets[row, word])
    for part in range(len(tariff.once)):
        once = twice = 0
        for word in range(sets.shape[1]):
            bits = sets[row, word]
            while bits:
                cuts = tariff.cuts_of[np.uintp(64 * word + lowest_bit(bits)), part]
                twice |= once & cuts
                once |= cuts
                bits &= bits - 1
        tariff.once[part], tariff.twice[part] = once, twice
        total += _sum_over(tariff.fines, part, twice)
    return total


@inline
def further_fines(tariff: Tariff, order: int) -> float:
    """The fines that one more order brings on the set last charged."""
    total = 0.0
    for part in range(len(tariff.once)):
        cuts = tariff.once[part] & ~tariff.twice[part] & tariff.cuts_of[order, part]
        total += _sum_over(tariff.fines, part, cuts)
    return total


@inline
def cost_of_length(tariff: Tariff, length: int, unit: float) -> tuple[float, float]:
    """A length's cost after rebates, and the least such cost of any from there on. Marks rise."""
    cost, least, rebate = length * unit, np.inf, 0.0
    for mark in range(len(tariff.marks)):
        rebate += tariff.rebates[mark]
        if tariff.marks[mark] <= length:
            cost -= tariff.rebates[mark]
        else:
            least = min(least, tariff.marks[mark] * unit - rebate)
    return cost, min(cost, least)


@kernel
def charge_all(tariff: Tariff, sets: np.ndarray, values: np.ndarray) -> None:
    """Add each set's charge to its value, less its bonus."""
    for row in range(len(sets)):
        size = 0
        for word in range(sets.shape[1]):
            bits = sets[row, word]
            while bits:
                size += tariff.sizes[np.uintp(64 * word + lowest_bit(bits))]
                bits &= bits - 1
        values[row] += charge(tariff, sets, row) - tariff.bonuses[size]


@kernel
def weigh_triples(
    carried: np.ndarray,
    shares: np.ndarray,
    together: np.ndarray,
    weights: np.ndarray,
    thirds: np.ndarray,
) -> None:
    """For each pair of orders, the later third with which the most trolleys carry two of three.

    `carried[order]` is a set of trolleys, each used to its share; `together` sums those by pair.
    """
    count = len(carried)
    for one in range(count):
        for two in range(one + 1, count):
            for three in range(two + 1, count):
                weight = together[one, two] + together[one, three] + together[two, three]
                if weight <= weights[one, two]:
                    continue
                for word in range(carried.shape[1]):
                    with_all = carried[one, word] & carried[two, word] & carried[three, word]
                    weight -= 2 * _sum_over(shares, word, with_all)
                if weight > weights[one, two]:
                    weights[one, two], thirds[one, two] = weight, three
