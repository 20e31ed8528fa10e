"""How long a job may go on, and the clock by which that is measured."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event


class JobClock:
    """Counts the seconds that are charged to a job. This one, for local runs, is the wall clock.

    A farm's worker puts its own in place with `timed_by`. For a solver that keeps time by itself,
    `counts_cpu` says whether these seconds follow the processor rather than the wall, and `pace`
    how many real seconds each of them takes.
    """

    counts_cpu = False
    pace = 1.0

    def now(self) -> float:
        return time.monotonic()


_CLOCK: ContextVar[JobClock | None] = ContextVar("job_clock", default=None)


@contextmanager
def timed_by(clock: JobClock) -> Iterator[None]:
    """Every `Budget` that this thread makes within is measured by `clock`."""
    token = _CLOCK.set(clock)
    try:
        yield
    finally:
        _CLOCK.reset(token)


class Budget:
    """A job's time limit, and the signal by which it is asked to return what it has."""

    def __init__(self, seconds: float | None = None, stop: Event | None = None) -> None:
        self.clock = _CLOCK.get() or JobClock()
        self.stop = stop or Event()
        self._end = math.inf if seconds is None else self.now() + seconds

    def now(self) -> float:
        """The job's clock, in seconds. Time a piece of work by this, as `left` is."""
        return self.clock.now()

    def left(self) -> float:
        """Seconds to go: infinite without a limit, zero once stopped."""
        return 0.0 if self.stop.is_set() else max(0.0, self._end - self.now())

    def spent(self) -> bool:
        return self.left() == 0

    def share(self, fraction: float) -> "Budget":
        """A budget for a part of the job."""
        return Budget(self.left() * fraction, self.stop)
