"""What a worker process does with a ticket."""

import logging
import time
from collections.abc import Callable
from ctypes import c_bool
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from pickwave_common.ledger.broker import BrokerError
from pickwave_common.ledger.jobs import Claim, Jobs, wave_of
from pickwave_common.messages.base import Job, Result
from pickwave_common.messages.codec import JobDecoder, encode
from pickwave_workers.budget import timed_by
from pickwave_workers.farm.lease import Heartbeat
from pickwave_workers.farm.metrics import JobOutcome, JobReport, WorkerMetrics
from pickwave_workers.jobs import run_job
from pickwave_workers.warming import load_for_job

T = TypeVar("T")
log = logging.getLogger(__name__)

_TURN_SECONDS = 0.25
"""One ticket serves jobs for this long, as a route can take less time than a Celery message."""
_LINGER_SECONDS, _LINGER_POLL_SECONDS = 0.015, 0.001
"""A batching job is mostly followed by its wave's next stage, sooner than a ticket can come."""
_RETRY_SECONDS = 0.5


@dataclass
class JobRunner:
    """Claims and runs jobs. `draining` lies in memory shared with the worker's main process."""

    jobs: Jobs
    metrics: WorkerMetrics
    worker: str
    lease_seconds: float
    draining: c_bool
    decoder: JobDecoder = field(default_factory=JobDecoder)

    def serve(self, queue: str) -> None:
        end, patience = time.monotonic() + _TURN_SECONDS, 0.0
        try:
            while time.monotonic() < end and (claim := self._claim(queue, patience)):
                with Heartbeat(self.jobs, claim, self.lease_seconds) as heartbeat:
                    self._attempt(claim, heartbeat)
                patience = _LINGER_SECONDS if queue == "batching" else 0.0
        except BrokerError as error:
            log.warning("%s", error)

    def _claim(self, queue: str, patience: float) -> Claim | None:
        end = time.monotonic() + patience
        while not self.draining.value:
            claim = self.jobs.claim(queue, self.worker, self.lease_seconds)
            if claim or time.monotonic() >= end:
                return claim
            time.sleep(_LINGER_POLL_SECONDS)
        return None

    def _attempt(self, claim: Claim, heartbeat: Heartbeat) -> None:
        about = {"wave": wave_of(claim.lease), "lease": claim.lease}
        kind, started = "unknown", time.monotonic()
        try:
            job = self.decoder.decode(claim.message, partial(self.jobs.layout, claim.lease))
            kind = job.kind
            result, worked = _run(job, heartbeat)
            message = encode(result)
        except BrokerError as error:
            self._insist(partial(self.jobs.retry, claim.lease, "handed back", str(error)))
            return
        except Exception as error:
            self.metrics.report(JobReport(kind, "error", time.monotonic() - started))
            cause = f"{type(error).__name__}: {error}"
            fate = self._insist(partial(self.jobs.retry, claim.lease, "fault", cause))
            log.exception("job raised an error: %s", fate, extra=about)
            return
        outcome: JobOutcome = "stopped"
        if not heartbeat.is_unwanted:
            hand_in = partial(self.jobs.complete, claim.lease, message, worked, result.seconds)
            outcome = "done" if self._insist(hand_in) else "discarded"
        # Without a bound the gap is infinite, which would spoil its sum for good.
        gap = None if result.gap is None else min(result.gap, 1.0)
        self.metrics.report(JobReport(kind, outcome, worked, result.nodes, result.cuts, gap))
        # A line for each of thousands of routes would bury the rest.
        level = logging.INFO if outcome != "done" or worked >= 1 else logging.DEBUG
        log.log(level, "job %s", outcome, extra={**about, "kind": kind, "seconds": worked})

    def _insist(self, write: Callable[[], T]) -> T:
        """Hold on to a job's outcome until Redis is back, or for one lease if draining."""
        give_up_at = time.monotonic() + self.lease_seconds
        while True:
            try:
                return write()
            except BrokerError as error:
                if self.draining.value and time.monotonic() > give_up_at:
                    raise
                log.warning("%s", error)
                time.sleep(_RETRY_SECONDS)


def _run(job: Job, heartbeat: Heartbeat) -> tuple[Result, float]:
    """The job's result, which says what it is charged, and the real seconds that it worked."""
    load_for_job(job)
    clock = heartbeat.start_clock(job.seconds)
    try:
        with timed_by(clock):
            result = run_job(job, heartbeat.stop)
    finally:
        heartbeat.stop_clock()
    result.seconds = clock.now()
    return result, clock.worked
