"""What a worker process does with a ticket."""

import logging
import os
import time
from collections.abc import Callable
from ctypes import c_bool
from dataclasses import dataclass
from typing import TypeVar

from pickwave_common.ledger.broker import BrokerError
from pickwave_common.ledger.jobs import Claim, Jobs, wave_of
from pickwave_common.messages.codec import decode_job, encode
from pickwave_workers.farm.lease import Heartbeat
from pickwave_workers.farm.metrics import WorkerMetrics
from pickwave_workers.jobs import run_job
from pickwave_workers.warming import load_for_job

T = TypeVar("T")
log = logging.getLogger(__name__)

_TURN_SECONDS = 0.25
"""One ticket serves jobs for this long, as a route can take less time than a Celery message."""
_LINGER_SECONDS = 0.015
"""A batching job is mostly followed by its wave's next stage, sooner than a ticket can come."""
_RETRY_SECONDS = 0.5


@dataclass
class Server:
    """`draining` lies in memory shared with the worker's main process."""

    jobs: Jobs
    metrics: WorkerMetrics
    worker: str
    lease_seconds: float
    draining: c_bool

    def serve(self, queue: str) -> None:
        end, patience = time.monotonic() + _TURN_SECONDS, 0.0
        try:
            while time.monotonic() < end and (claim := self._claim(queue, patience)):
                with Heartbeat(self.jobs, claim.lease, self.lease_seconds) as heartbeat:
                    self._attempt(claim, heartbeat)
                patience = _LINGER_SECONDS if queue == "batching" else 0.0
        except BrokerError as error:
            log.warning("%s", error)

    def _claim(self, queue: str, patience: float) -> Claim | None:
        claimant, end = f"{self.worker} (process {os.getpid()})", time.monotonic() + patience
        while not self.draining.value:
            claim = self.jobs.claim(queue, claimant, self.lease_seconds)
            if claim or time.monotonic() >= end:
                return claim
            time.sleep(patience / 15)
        return None

    def _attempt(self, claim: Claim, heartbeat: Heartbeat) -> None:
        about = {"wave": wave_of(claim.lease), "lease": claim.lease}
        kind, start = "unknown", time.monotonic()
        try:
            job = decode_job(claim.message)
            kind = job.kind
            load_for_job(job)
            heartbeat.expect_within(job.seconds)
            result = run_job(job, heartbeat.stop)
            message = encode(result)
        except Exception as error:
            self.metrics.count_job(kind, "error", time.monotonic() - start)
            cause = f"{type(error).__name__}: {error}"
            outcome = self._insist(lambda: self.jobs.retry(claim.lease, cause))
            log.exception("job raised an error: %s", outcome, extra=about)
            return
        heartbeat.expect_within(None)
        if heartbeat.stop.is_set():
            outcome = "stopped"
        else:
            first = self._insist(lambda: self.jobs.complete(claim.lease, message, result.seconds))
            outcome = "done" if first else "discarded"
        self.metrics.count_job(kind, outcome, result.seconds)
        self.metrics.count_scip(kind, result)
        # A line for each of thousands of routes would bury the rest.
        notable = outcome != "done" or result.seconds >= 1
        level = logging.INFO if notable else logging.DEBUG
        log.log(level, "job %s", outcome, extra={**about, "kind": kind, "seconds": result.seconds})

    def _insist(self, write: Callable[[], T]) -> T:
        """Hold on to a job's outcome until Redis is back, or for one lease if draining."""
        patience = time.monotonic() + self.lease_seconds
        while True:
            try:
                return write()
            except BrokerError as error:
                if self.draining.value and time.monotonic() > patience:
                    raise
                log.warning("%s", error)
                time.sleep(_RETRY_SECONDS)
