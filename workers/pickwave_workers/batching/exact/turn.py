"""How long a job works before it hands the rest of its nodes back."""

import math

from pickwave_workers.batching.exact.parameters import WORK
from pickwave_workers.budget import Budget


class Turn:
    """Some seconds of work: by the clock under a time limit, and otherwise as `charge`d."""

    def __init__(self, seconds: float | None = None, budget: Budget | None = None) -> None:
        self.seconds = math.inf if seconds is None else seconds
        self.budget = budget or Budget()
        self._by_clock = self.budget.left() < math.inf
        self._began, self._charged = self.budget.now(), 0.0

    def charge(self, seconds: float) -> None:
        self._charged += seconds

    def used(self) -> float:
        return self.budget.now() - self._began if self._by_clock else self._charged

    def is_over(self) -> bool:
        """Whether no further piece of work should begin."""
        return self.used() >= self.seconds or self.budget.spent()

    def is_overdue(self) -> bool:
        """Whether even the work in hand should be cut short."""
        return self.used() >= self.seconds + WORK.overtime or self.budget.spent()
