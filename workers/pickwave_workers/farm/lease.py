"""Holding a job's lease while it runs, and passing on what the ledger asks of the job."""

import logging
import math
import os
import time
from threading import Event, Thread
from typing import Self

from pickwave_common.ledger.broker import BrokerError
from pickwave_common.ledger.jobs import Claim, Jobs, Terms, wave_of
from pickwave_workers.farm.clock import WorkClock

log = logging.getLogger(__name__)

_BEAT_SECONDS = 0.5
_STOP_SECONDS = 2.0
"""How long an unwanted job has to heed `stop` before its process is ended."""
_HUNG_SECONDS = 120
"""How long a job may go on past twice its limit, or stand idle, before its process is ended."""
_IDLE_CPU_SHARE = 0.002


class Heartbeat:
    """Renews a lease from a thread.

    It sets `stop` when the wave is to finish, and when the job `is_unwanted`.
    """

    def __init__(self, jobs: Jobs, claim: Claim, lease_seconds: float) -> None:
        self.stop = Event()
        self.is_unwanted = False
        self._jobs, self._lease, self._lease_seconds = jobs, claim.lease, lease_seconds
        self._beat_seconds = min(_BEAT_SECONDS, lease_seconds / 4)
        self._clock: WorkClock | None = None
        self._limit = math.inf
        self._idle_seconds = 0.0
        self._done = Event()
        self._obey(claim.terms)

    def __enter__(self) -> Self:
        Thread(target=self._beat, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()

    def start_clock(self, limit: float | None) -> WorkClock:
        """Begin to time a job that has this limit, and to watch that it does not hang."""
        self._limit = math.inf if limit is None else limit
        clock = self._clock = WorkClock(self._pace)
        return clock

    def stop_clock(self) -> None:
        self._clock = None

    def _beat(self) -> None:
        job_cpu = _cpu_of_other_threads()
        while not self._done.wait(self._beat_seconds):
            cpu_before, job_cpu = job_cpu, _cpu_of_other_threads()
            clock = self._clock
            if clock is not None:
                self._end_if_hung(clock, job_cpu - cpu_before)
            used = None if clock is None else clock.now()
            try:
                terms = self._jobs.renew(self._lease, self._lease_seconds, used)
            except BrokerError:
                # Redis may be restarting, and the work done so far is worth keeping.
                continue
            if terms is not None:
                self._obey(terms)
                continue
            self.is_unwanted = True
            self.stop.set()
            if not self._done.wait(_STOP_SECONDS):
                self._exit("job did not stop when asked")

    def _obey(self, terms: Terms) -> None:
        self._pace = terms.pace
        if clock := self._clock:
            clock.set_pace(terms.pace)
        if terms.finishing:
            self.stop.set()

    def _end_if_hung(self, clock: WorkClock, cpu_in_beat: float) -> None:
        # Idleness is counted in beats, of which a frozen worker has none.
        was_idle = cpu_in_beat < _IDLE_CPU_SHARE * self._beat_seconds
        self._idle_seconds = self._idle_seconds + self._beat_seconds if was_idle else 0.0
        if self._idle_seconds > _HUNG_SECONDS:
            self._exit("job is stuck")
        if (clock.now() - 2 * self._limit) * clock.pace > _HUNG_SECONDS:
            self._exit("job ran far past its time limit")

    def _exit(self, reason: str) -> None:
        """Nothing gentler stops compiled code. Celery starts another process."""
        log.error("%s: ending its process", reason, extra={"wave": wave_of(self._lease)})
        os._exit(1)


def _cpu_of_other_threads() -> float:
    return time.process_time() - time.thread_time()
