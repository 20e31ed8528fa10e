"""A worker's metrics, added up over its processes.

There are counters and histograms only, which stay right when a process is killed. Gauges come
from the ledger, through the scheduler.
"""

import os

from prometheus_client import CollectorRegistry, Counter, Histogram, values
from prometheus_client.multiprocess import MultiProcessCollector

from pickwave_common.messages.base import Result
from pickwave_workers.jobs import SOLVERS

_OUTCOMES = ("done", "error", "stopped", "discarded")
_SECONDS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600)
_GAPS = (0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1)


class WorkerMetrics:
    """Make one before forking. Each process writes its own file in `directory`."""

    def __init__(self, directory: str) -> None:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = directory
        # The library looked for that variable when it was imported.
        values.ValueClass = values.get_value_class()
        self.registry = CollectorRegistry()
        MultiProcessCollector(self.registry, directory)
        kind = ["kind"]
        self._jobs = Counter(
            "pickwave_jobs", "Jobs run, by outcome.", [*kind, "outcome"], registry=None
        )
        self._seconds = Histogram(
            "pickwave_job_duration_seconds", "Time per job.", kind, buckets=_SECONDS, registry=None
        )
        self._nodes = Counter("pickwave_scip_nodes", "Nodes SCIP explored.", kind, registry=None)
        self._cuts = Counter("pickwave_scip_cuts", "Cuts added in SCIP.", kind, registry=None)
        self._gap = Histogram(
            "pickwave_scip_gap_ratio", "Gap when SCIP stopped.", kind, buckets=_GAPS, registry=None
        )
        # A series that first appears at 1 shows no rise, and the first job would go unseen.
        for name in SOLVERS:
            for metric in (self._seconds, self._nodes, self._cuts, self._gap):
                metric.labels(name)
            for outcome in _OUTCOMES:
                self._jobs.labels(name, outcome)

    def count_job(self, kind: str, outcome: str, seconds: float) -> None:
        self._jobs.labels(kind, outcome).inc()
        self._seconds.labels(kind).observe(seconds)

    def count_scip(self, kind: str, result: Result) -> None:
        self._nodes.labels(kind).inc(result.nodes)
        self._cuts.labels(kind).inc(result.cuts)
        if result.gap is not None:
            # Without a bound the gap is infinite, which would spoil the sum for good.
            self._gap.labels(kind).observe(min(result.gap, 1.0))
