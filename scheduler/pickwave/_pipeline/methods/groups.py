"""Cutting a large wave into groups of trolleys that walk the same parts of the floor."""

import math
import random
from functools import reduce
from operator import or_

from pickwave._pipeline.steps import Clock
from pickwave_common.problem import Batches, Problem
from pickwave_workers.lengths.regions import region_sets

_Visitor = tuple[int, list[int]]
"""The regions that a trolley visits as a bit set, and its orders."""


class TrolleyClustering:
    """Recursive bisection by the regions that trolleys visit, with random pivots."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self._regions = region_sets(problem)
        self._rng = random.Random(seed)

    def split(self, batches: Batches, count: int) -> list[Batches]:
        """`count` groups of about equal size, different at every call."""
        trolleys = [(self._regions_of(batch), batch) for batch in batches]
        return self._bisect(trolleys, min(count, len(batches)))

    def _regions_of(self, batch: list[int]) -> int:
        return reduce(or_, (self._regions[order] for order in batch))

    def _bisect(self, trolleys: list[_Visitor], count: int) -> list[Batches]:
        """Part the trolleys by which of two random ones they are nearer, in Hamming distance."""
        if count == 1:
            return [[batch for _, batch in trolleys]]
        self._rng.shuffle(trolleys)
        (one, _), (other, _) = trolleys[:2]

        def nearness_to_other(trolley: _Visitor) -> int:
            regions, _ = trolley
            return (regions ^ one).bit_count() - (regions ^ other).bit_count()

        trolleys.sort(key=nearness_to_other)
        half = count // 2
        cut = len(trolleys) * half // count
        return self._bisect(trolleys[:cut], half) + self._bisect(trolleys[cut:], count - half)


def in_wave_numbers(batches: Batches, group: list[int]) -> Batches:
    """Undo the numbering of `Problem.subset(group)`."""
    return [[group[order] for order in batch] for batch in batches]


def job_seconds(clock: Clock, jobs: int, share: float = 1.0) -> float | None:
    """The limit for each of so many jobs that together may take a share of the time left."""
    return clock.seconds(share / math.ceil(jobs / clock.width))
