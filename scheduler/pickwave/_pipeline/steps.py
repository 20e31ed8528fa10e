"""The terms on which methods and the pipeline work together.

A method is a generator: it yields the jobs of one step, is sent their results in the same order,
and returns its `Outcome`. It does no I/O, reads no clock but `Clock` and leaves heavy work to its
jobs, so feeding it the same results again brings it to the same state.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from pickwave_common.messages.base import Job
from pickwave_common.placement import Placement
from pickwave_common.problem import Batches

T = TypeVar("T")
Steps = Generator[list[Job], list[Any], T]


@dataclass
class Clock:
    """The wave's time, as last reported by whoever runs its jobs.

    `width` is the number of jobs that run at once. `end` is when the present stage should be
    over. After `interrupted` is set, no time is left, with or without a limit. A method may
    leave its `best` distance so far here, for a progress display.
    """

    width: int
    end: float = math.inf
    elapsed: float = 0.0
    interrupted: bool = False
    best: float | None = None

    def left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.end - self.elapsed)

    def seconds(self, share: float = 1.0) -> float | None:
        """A share of the time left as a job's limit: None if there is no limit."""
        return None if self.left() == math.inf else self.left() * share

    @contextmanager
    def part(self, share: float) -> Iterator[None]:
        """Within, only this share of the time left is there to use."""
        end = self.end
        if end < math.inf:
            self.end = self.elapsed + self.left() * share
        try:
            yield
        finally:
            self.end = end


@dataclass(frozen=True)
class Outcome:
    """A method's batches, none of them empty.

    `objective`, `proven` and `bound` speak of the method's own objective; an `objective` of None
    stands for the routed length. `lower_bound` is a proven bound on the total distance of plans
    with at most `trolleys` trolleys, or with any number if that is None.
    A method that schedules gives `sequences`: for each picker, the same batches in working order.
    The batches were measured with the bins and walks of `placements`, if there are any.
    """

    batches: Batches
    objective: float | None = None
    proven: bool = False
    bound: float | None = None
    lower_bound: float | None = None
    trolleys: int | None = None
    notes: tuple[str, ...] = ()
    sequences: list[Batches] | None = None
    placements: Sequence[Placement] = ()
