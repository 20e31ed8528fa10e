"""A worker's metrics, added up over its processes.

Each process reports its jobs down a pipe to the main one, which keeps the counts in memory. They
stay right when a process is killed, and need no file that could be cleaned away. Gauges come from
the ledger, through the scheduler.
"""

import os
import time
from contextlib import suppress
from threading import Thread
from typing import Literal, get_args

import msgspec
from msgspec import Struct
from prometheus_client import CollectorRegistry, Counter, Histogram, disable_created_metrics, values

from pickwave_workers.jobs import SOLVERS

JobOutcome = Literal["done", "error", "stopped", "discarded"]

_SECONDS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600)
_GAPS = (0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1)


class JobReport(Struct, frozen=True, array_like=True):
    """How a job ended, its real seconds, and what SCIP did in it."""

    kind: str
    outcome: JobOutcome
    seconds: float
    nodes: int = 0
    cuts: int = 0
    gap: float | None = None


class WorkerMetrics:
    """Make one before forking. `errors_in_a_row` jobs have raised, the last at `last_error`."""

    def __init__(self) -> None:
        # A stray PROMETHEUS_MULTIPROC_DIR would make the library keep its counts in files.
        values.ValueClass = values.MutexValue
        disable_created_metrics()
        self.registry = CollectorRegistry()
        self.errors_in_a_row, self.last_error = 0, 0.0
        self._jobs = self._counter("jobs", "Jobs run, by outcome.", "outcome")
        self._nodes = self._counter("scip_nodes", "Nodes SCIP explored.")
        self._cuts = self._counter("scip_cuts", "Cuts added in SCIP.")
        self._seconds = self._histogram("job_duration_seconds", "Time per job.", _SECONDS)
        self._gap = self._histogram("scip_gap_ratio", "Gap when SCIP stopped.", _GAPS)
        # A series that first appears at 1 shows no rise, and the first job would go unseen.
        for kind in SOLVERS:
            for metric in (self._seconds, self._nodes, self._cuts, self._gap):
                metric.labels(kind)
            for outcome in get_args(JobOutcome):
                self._jobs.labels(kind, outcome)
        self._reading_end, self._writing_end = os.pipe()
        os.set_blocking(self._writing_end, False)
        Thread(target=self._count_reports, daemon=True).start()

    def report(self, job: JobReport) -> None:
        """From any process. So short a line is written whole, and dropped if the pipe is full."""
        line = msgspec.json.encode(job, enc_hook=lambda number: number.item()) + b"\n"
        with suppress(BlockingIOError):
            os.write(self._writing_end, line)

    def _count_reports(self) -> None:
        with open(self._reading_end, "rb", buffering=0) as pipe:
            unread = b""
            while data := pipe.read(2**16):
                *lines, unread = (unread + data).split(b"\n")
                for line in lines:
                    self._count(JobReport(*msgspec.json.decode(line)))

    def _count(self, job: JobReport) -> None:
        self._jobs.labels(job.kind, job.outcome).inc()
        self._seconds.labels(job.kind).observe(job.seconds)
        self._nodes.labels(job.kind).inc(job.nodes)
        self._cuts.labels(job.kind).inc(job.cuts)
        if job.gap is not None:
            self._gap.labels(job.kind).observe(job.gap)
        if job.outcome == "error":
            self.errors_in_a_row, self.last_error = self.errors_in_a_row + 1, time.monotonic()
        else:
            self.errors_in_a_row = 0

    def _counter(self, name: str, meaning: str, *labels: str) -> Counter:
        return Counter(f"pickwave_{name}", meaning, ["kind", *labels], registry=self.registry)

    def _histogram(self, name: str, meaning: str, buckets: tuple[float, ...]) -> Histogram:
        name = f"pickwave_{name}"
        return Histogram(name, meaning, ["kind"], buckets=buckets, registry=self.registry)
