"""Sending quick route jobs in bundles, where the floor that each one carries outweighs its work."""

import math
from typing import TypeVar

from msgspec import structs

from pickwave._pipeline.parameters import ROUTE_TIMES
from pickwave._pipeline.steps import Steps
from pickwave_common.messages.base import Job
from pickwave_common.messages.routing import RouteJob, RouteResult

T = TypeVar("T")


def bundled(steps: Steps[T], width: int) -> Steps[T]:
    """The same steps, but one whose jobs need no SCIP is run as a few jobs of many trolleys."""
    try:
        jobs = next(steps)
        while True:
            quick = [job for job in jobs if isinstance(job, RouteJob) and _is_quick(job)]
            if jobs and len(quick) == len(jobs):
                results = _unbundle((yield _bundle(quick, width)))
            else:
                results = yield jobs
            jobs = steps.send(results)
    except StopIteration as end:
        return end.value


def _is_quick(job: RouteJob) -> bool:
    needs_no_scip = job.router == "dp" or job.seconds == 0
    return needs_no_scip and len(job.lists) == 1 and not job.bins


def _bundle(jobs: list[RouteJob], width: int) -> list[Job]:
    size = math.ceil(len(jobs) / (width * ROUTE_TIMES.bundles_a_worker))
    bundles: list[Job] = []
    for first in range(0, len(jobs), size):
        lists = tuple(job.lists[0] for job in jobs[first : first + size])
        seconds = jobs[first].seconds
        total = None if seconds is None else seconds * len(lists)
        bundles.append(structs.replace(jobs[first], lists=lists, seconds=total))
    return bundles


def _unbundle(results: list[RouteResult]) -> list[RouteResult]:
    return [
        RouteResult(walks=(walk,), proven=exact)
        for result in results
        for walk, exact in zip(result.walks, result.exact, strict=True)
    ]
