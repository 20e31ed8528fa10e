"""Running a job: a plain function from one message to one message."""

import time
from pkgutil import resolve_name
from threading import Event

from pickwave_common.messages.base import Job, Result
from pickwave_workers.budget import Budget

# Named, not imported, so that a run loads only the solvers that it uses.
SOLVERS = {
    "route": "pickwave_workers.routing.job:route",
    "search": "pickwave_workers.batching.search.job:search",
    "pack": "pickwave_workers.batching.packing:pack",
    "savings": "pickwave_workers.batching.savings:save",
    "mip": "pickwave_workers.batching.paper.mip:solve_mip",
    "pio": "pickwave_workers.batching.paper.pio:solve_stage",
    "exact": "pickwave_workers.batching.exact.job:solve_exact",
    "pricing": "pickwave_workers.batching.exact.job:price",
}


def run_job(job: Job, stop: Event | None = None) -> Result:
    """Solve the job. Once `stop` is set, it returns the best it has."""
    started = time.monotonic()
    budget = Budget(job.seconds, stop)
    result: Result = resolve_name(SOLVERS[job.kind])(job, budget)
    result.seconds = time.monotonic() - started
    return result


def warm_up() -> None:
    """Load every solver and compile its kernels, so that no job's time goes on that."""
    from pickwave_workers.warming import load_all

    for name in SOLVERS.values():
        resolve_name(name)
    load_all()
