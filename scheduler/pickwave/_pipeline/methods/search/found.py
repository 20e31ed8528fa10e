"""What a search has found."""

import math
from dataclasses import dataclass, field

from pickwave_common.placement import Placement
from pickwave_common.problem import Batches


@dataclass
class Found:
    """The best batches, their length, and other good trolleys, the most promising first.

    `length`, `sequences`, `lateness` and `placements` are as in `SearchResult`.
    """

    batches: Batches
    length: float
    pool: Batches = field(default_factory=list)
    sequences: list[Batches] | None = None
    lateness: tuple[int, ...] = ()
    placements: list[Placement] = field(default_factory=list)

    def rank(self) -> tuple[bool, tuple[int, ...], float]:
        """Sorts the best first. The length is infinite if the batches break a limit."""
        return self.length == math.inf, self.lateness, self.length
