"""Listing the patterns, and counting those of a kind."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Problem
from pickwave_workers.batching.exact.columns import Columns, pack_bits
from pickwave_workers.batching.exact.parameters import PATTERNS
from pickwave_workers.lengths.protocol import RouteLengths
from pickwave_workers.lengths.queue import measure_batches

ANY_LENGTH = 2**31 - 1


class Kind(NamedTuple):
    """The patterns that enter `least` or more of some `regions`, with a length in a range."""

    regions: int = 0
    least: int = 0
    shortest: int = 0
    longest: int = ANY_LENGTH


@dataclass(frozen=True)
class Patterns:
    """`riders` has for each pattern its length, and all the orders that need no other region.

    Every trolley's route is as long as a pattern that covers its orders.
    """

    riders: Columns
    needs: np.ndarray
    """Each order's regions, as a bit set."""

    @cached_property
    def regions(self) -> np.ndarray:
        """Each pattern's regions."""
        needed = self.riders.flags(len(self.needs)) * self.needs.astype(np.uint32)
        regions: np.ndarray = np.bitwise_or.reduce(needed, axis=1).astype(np.int64)
        return regions

    def are_of(self, kinds: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        """For each row of `kinds` and each chosen pattern, whether it is of that kind."""
        regions, least, shortest, longest = kinds.T[:, :, None]
        lengths = self.riders.lengths[chosen]
        enters = np.bitwise_count(self.regions[chosen] & regions) >= least
        matches: np.ndarray = enters & (shortest <= lengths) & (lengths <= longest)
        return matches

    def only(self, pattern: int) -> Kind:
        """The kind that has this pattern alone: any other with its regions is longer."""
        regions = int(self.regions[pattern])
        return Kind(regions, regions.bit_count(), 0, int(self.riders.lengths[pattern]))

    @cached_property
    def kinds(self) -> np.ndarray:
        """The kinds that are worth branching on, a row each."""
        every = int(np.bitwise_or.reduce(self.needs))
        bits = [1 << bit for bit in range(every.bit_length()) if every >> bit & 1]
        lengths = np.unique(self.riders.lengths).tolist()
        kinds = [Kind(shortest=length) for length in lengths[1 :: 1 + len(lengths) // 200]]
        kinds += [Kind(every, least) for least in range(1, len(bits) + 1)]
        kinds += [Kind(one | other, 1) for one, other in combinations_with_replacement(bits, 2)]
        kinds += [Kind(side, 1) for bit in bits[3:-2] for side in (bit - 1, every & -bit)]
        return np.array(kinds)


def suits_patterns(problem: Problem, provider: RouteLengths) -> bool:
    """Whether few regions decide the lengths, and trolleys are limited by a few whole baskets."""
    if problem.rules.max_tour_time is not None or len(problem.capacity) > 1:
        return False
    sizes, (room,) = np.array([order.load[0] for order in problem.orders]), problem.capacity
    is_whole = room % 1 == 0 and not (sizes % 1).any() and sizes.min() >= 1
    packs_easily = room <= PATTERNS.most_room and (sizes == 1).mean() >= PATTERNS.least_single_share
    if not (is_whole and packs_easily):
        return False
    sketches = provider.sketches()
    has_few_regions = 0 < sketches.deciding_regions <= PATTERNS.most_regions
    return has_few_regions and bool(sketches.bits[:, 0].all())


def needs_of(provider: RouteLengths) -> np.ndarray:
    return provider.sketches().bits[:, 0]


def list_patterns(provider: RouteLengths) -> Patterns:
    """The sets of regions that some orders need, and that no further order joins for nothing."""
    needs = needs_of(provider)
    is_needed = np.zeros(1 << int(needs.max()).bit_length(), bool)
    for need in needs.tolist():
        is_needed[np.flatnonzero(is_needed) | need] = is_needed[need] = True
    sets = np.flatnonzero(is_needed)
    within = needs.astype(np.uint32) & ~sets.astype(np.uint32)[:, None] == 0
    starts, orders = np.append(0, within.sum(axis=1).cumsum()), np.nonzero(within)[1].copy()
    lengths, length_of = np.zeros(len(sets), np.int64), np.zeros(len(is_needed), np.int64)
    measure_batches(provider.measurer, starts, orders, lengths)
    length_of[sets] = lengths
    is_full = np.ones(len(sets), bool)
    for order, need in enumerate(needs.tolist()):
        is_full &= within[:, order] | (length_of[sets | need] > lengths)
    return Patterns(Columns(pack_bits(within[is_full]), lengths[is_full].astype(np.int32)), needs)
