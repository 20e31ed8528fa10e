"""The clock of a job on a farm."""

import time
from threading import Lock

from pickwave_workers.budget import JobClock

_FREEZE_SECONDS = 1.0
"""The heartbeat reads the clock twice a second, so a longer gap without work is a freeze."""


class WorkClock(JobClock):
    """Counts a job's seconds from zero, and leaves out those in which it was kept from working.

    Usually they are the processor's, so a frozen or starved worker costs time but not quality. A
    wave that is pressed by a deadline has a pace: its seconds follow the wall, and each lasts
    `pace` real ones. A new pace thus shortens or stretches a search in mid-job, every stage alike.
    `worked` is the count in real seconds.
    """

    def __init__(self, pace: float | None = None) -> None:
        self.worked = self._charged = 0.0
        self._wall, self._cpu = time.monotonic(), time.process_time()
        self._lock = Lock()
        self.set_pace(pace)

    def set_pace(self, pace: float | None) -> None:
        self.now()
        self.counts_cpu, self.pace = pace is None, pace or 1.0

    def now(self) -> float:
        with self._lock:
            wall, cpu = time.monotonic(), time.process_time()
            passed = wall - self._wall
            # A library's threads can use several seconds of the processor in one.
            busy = min(cpu - self._cpu, passed)
            counted = busy if self.counts_cpu or passed - busy > _FREEZE_SECONDS else passed
            self._wall, self._cpu = wall, cpu
            self.worked += counted
            self._charged += counted / self.pace
            return self._charged
