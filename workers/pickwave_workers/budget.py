"""How long a job may go on."""

import math
import time
from threading import Event


class Budget:
    """A job's time limit, and the signal by which it is asked to return what it has."""

    def __init__(self, seconds: float | None = None, stop: Event | None = None) -> None:
        self._end = math.inf if seconds is None else time.monotonic() + seconds
        self.stop = stop or Event()

    def left(self) -> float:
        """Seconds to go: infinite without a limit, zero once stopped."""
        return 0.0 if self.stop.is_set() else max(0.0, self._end - time.monotonic())

    def spent(self) -> bool:
        return self.left() == 0

    def share(self, fraction: float) -> "Budget":
        """A budget for a part of the job."""
        return Budget(self.left() * fraction, self.stop)
