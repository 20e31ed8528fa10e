"""What a worker's main process does for the leases of the processes below it."""

import logging
import os
import signal
import time
from contextlib import suppress

from pickwave_common.ledger.jobs import Ending, Jobs, wave_of
from pickwave_workers.farm.processes import process_state

log = logging.getLogger(__name__)

_MOST_RENEWAL_SECONDS = 1_800
"""A call that holds the GIL for longer than this is taken for an endless loop."""
_SILENCE_ENDS_AFTER = 0.75
"""The keeper renews after half a lease. A longer pause means that the process did so itself."""


class LeaseKeeper:
    """Reports a dead process's job at once, and renews for a process that is too busy to.

    PySCIPOpt's `LP.solve` holds the GIL, which silences the heartbeat thread beside it.
    """

    def __init__(self, jobs: Jobs, worker: str, lease_seconds: float) -> None:
        self._jobs, self._worker, self._lease_seconds = jobs, worker, lease_seconds
        self._renewals: dict[str, tuple[float, float]] = {}
        """By lease: the first and the last time of an unbroken series of renewals from here."""

    def check(self, *, is_draining: bool) -> None:
        """Raises `BrokerError`. A process that dies in a drain was stopped, and did not crash."""
        held = self._jobs.held_by(self._worker, self._lease_seconds)
        for lease, process, is_overdue in held:
            state = process_state(process)
            if state == "dead":
                self._retry(lease, "handed back" if is_draining else "fault")
            elif state == "running" and is_overdue:
                self._renew(lease, process)
        for lease in set(self._renewals) - {entry.lease for entry in held}:
            del self._renewals[lease]

    def hand_back_all(self) -> None:
        """For a worker whose processes are gone. Raises `BrokerError`."""
        for held in self._jobs.held_by(self._worker, self._lease_seconds):
            self._retry(held.lease, "handed back")

    def _retry(self, lease: str, ending: Ending) -> None:
        outcome = self._jobs.retry(lease, ending, "its process on the worker died")
        log.warning("a job's process ended: %s", outcome, extra={"wave": wave_of(lease)})

    def _renew(self, lease: str, process: int) -> None:
        now = time.monotonic()
        first, last = self._renewals.get(lease, (now, now))
        if now - last > _SILENCE_ENDS_AFTER * self._lease_seconds:
            first = now
        self._renewals[lease] = first, now
        if now - first <= _MOST_RENEWAL_SECONDS:
            self._jobs.renew(lease, self._lease_seconds)
            return
        log.error("job is stuck: ending its process", extra={"wave": wave_of(lease)})
        with suppress(ProcessLookupError):
            os.kill(process, signal.SIGKILL)
