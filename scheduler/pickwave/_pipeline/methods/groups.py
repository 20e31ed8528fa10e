"""Cutting a large wave into groups of trolleys that walk the same parts of the floor."""

import math
import random
from functools import cache, reduce
from operator import or_

from pickwave._pipeline.steps import Clock
from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Batches, Problem
from pickwave_workers.lengths.grid.geometry import Grid


class Likeness:
    """Knows each order's subaisles, as a bit set."""

    def __init__(self, problem: Problem, seed: int) -> None:
        grid = Grid(problem.layout)

        @cache
        def bit(spot: Spot) -> int:
            (aisle, block), _ = grid.locate(spot)
            return 1 << aisle * grid.num_blocks + block

        self._subaisles = [reduce(or_, map(bit, order.spots), 0) for order in problem.orders]
        self._rng = random.Random(seed)

    def split(self, batches: Batches, count: int) -> list[Batches]:
        """`count` groups of about equal size, different at every call."""
        covers = [reduce(or_, (self._subaisles[order] for order in batch)) for batch in batches]
        return self._halve(list(zip(covers, batches, strict=True)), min(count, len(batches)))

    def _halve(self, trolleys: list[tuple[int, list[int]]], count: int) -> list[Batches]:
        """Part the trolleys by which of two random ones they are more like."""
        if count == 1:
            return [[batch for _, batch in trolleys]]
        self._rng.shuffle(trolleys)
        one, other = trolleys[0][0], trolleys[1][0]
        trolleys.sort(key=lambda t: (t[0] ^ one).bit_count() - (t[0] ^ other).bit_count())
        half = count // 2
        cut = len(trolleys) * half // count
        return self._halve(trolleys[:cut], half) + self._halve(trolleys[cut:], count - half)


def in_wave_numbers(batches: Batches, group: list[int]) -> Batches:
    """Undo the numbering of `Problem.subset(group)`."""
    return [[group[order] for order in batch] for batch in batches]


def job_seconds(clock: Clock, jobs: int, share: float = 1.0) -> float | None:
    """The limit for each of so many jobs that together may take a share of the time left."""
    return clock.seconds(share / math.ceil(jobs / clock.width))
