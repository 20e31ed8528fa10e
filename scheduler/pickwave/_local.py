"""Running the pipeline on this machine's cores.

Jobs run in threads: the kernels and SCIP release the GIL, so all cores work, and there is no
process to start, to pickle for or to leave behind.
"""

import os
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from typing import NamedTuple

from msgspec import structs

from pickwave._pipeline.due_cost import has_unasked_due_times
from pickwave._pipeline.pipeline import Pipeline
from pickwave._pipeline.validate import validate
from pickwave_common.messages.base import Result
from pickwave_common.options import Options
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave
from pickwave_workers.jobs import run_job

_POLL_SECONDS = 0.1
"""How soon a stop is noticed while a job runs."""


class Progress(NamedTuple):
    """How far a run has come.

    `stage` is "compiling", "batching", "routing" or "done". `jobs_done` and `jobs` count the
    present step. `best` is the shortest total distance so far, or None while there is none.
    """

    stage: str
    jobs_done: int = 0
    jobs: int = 0
    best: float | None = None


def run_locally(
    wave: Wave, options: Options, stop: Event, report: Callable[[Progress], object]
) -> Plan:
    """Plan the wave, and report each change. Once `stop` is set, finish with the best so far."""
    validate(wave, options)
    if wave.orders:
        _load_kernels(wave, options, report)
    started = time.monotonic()
    width = options.jobs or _num_cores()
    pipeline = Pipeline(wave, options, width)
    pool = ThreadPoolExecutor(width, "pickwave")
    # The jobs get an event of their own, since setting the caller's on an error would be a lie.
    halt_jobs = Event()
    reported: Progress | None = None

    def results_of(futures: list[Future[Result]]) -> list[Result]:
        nonlocal reported
        for done, future in enumerate(futures):
            while not future.done():
                progress = Progress(pipeline.stage, done, len(futures), pipeline.clock.best)
                if progress != reported:
                    report(reported := progress)
                if stop.is_set():
                    halt_jobs.set()
                wait([future], _POLL_SECONDS)
        return [future.result() for future in futures]

    try:
        while pipeline.plan is None:
            results = results_of([pool.submit(run_job, job, halt_jobs) for job in pipeline.jobs])
            pipeline.advance(results, time.monotonic() - started, stop.is_set())
    finally:
        halt_jobs.set()
        pool.shutdown(cancel_futures=True)
    plan = structs.replace(pipeline.plan, seconds=round(time.monotonic() - started, 3))
    report(Progress("done", best=plan.distance))
    return plan


def _load_kernels(wave: Wave, options: Options, report: Callable[[Progress], object]) -> None:
    """Before the clock runs, since a first run has to compile them."""
    from pickwave_workers.warming import load_for_wave

    def announce_compiling() -> None:
        report(Progress("compiling"))

    if options.method == "fifo" and has_unasked_due_times(wave, options):
        # Their cost is estimated by time savings.
        options = structs.replace(options, method="savings")
    has_choices = any(len(bins) > 1 for bins in wave.stock.values())
    load_for_wave(wave.layout, options, announce_compiling, has_choices=has_choices)


def _num_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
