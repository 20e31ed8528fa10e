"""Holding a job's lease while it runs."""

import logging
import os
import time
from contextlib import suppress
from threading import Event, Thread
from typing import Self

from pickwave_common.ledger.broker import BrokerError
from pickwave_common.ledger.jobs import Jobs, wave_of

log = logging.getLogger(__name__)

_BEAT_SECONDS = 0.5
_STOP_SECONDS = 2.0
"""How long a job has to heed `stop` before its process is ended."""


class Heartbeat:
    """Renews a lease from a thread, and sets `stop` once the result is no longer wanted."""

    def __init__(self, jobs: Jobs, lease: str, seconds: float) -> None:
        self.stop = Event()
        self._jobs, self._lease, self._seconds = jobs, lease, seconds
        self._deadline = float("inf")
        self._done = Event()

    def __enter__(self) -> Self:
        Thread(target=self._beat, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()

    def expect_within(self, limit: float | None) -> None:
        """Take the job for hung if it runs far beyond this time limit."""
        self._deadline = float("inf") if limit is None else time.monotonic() + 2 * limit + 120

    def _beat(self) -> None:
        while not self._done.wait(min(_BEAT_SECONDS, self._seconds / 4)):
            if time.monotonic() > self._deadline:
                self._exit("job ran far past its time limit")
            if not self._wanted():
                self.stop.set()
                if not self._done.wait(_STOP_SECONDS):
                    self._exit("job did not stop when asked")

    def _wanted(self) -> bool:
        with suppress(BrokerError):
            return self._jobs.renew(self._lease, self._seconds)
        # Redis may be restarting, and the work done so far is worth keeping.
        return True

    def _exit(self, reason: str) -> None:
        """Nothing gentler stops compiled code. Celery starts another process."""
        log.error("%s: ending its process", reason, extra={"wave": wave_of(self._lease)})
        os._exit(1)
