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

from pickwave._pipeline.pipeline import Pipeline
from pickwave._pipeline.validate import validate
from pickwave_common.messages.base import Result
from pickwave_common.options import Options
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave
from pickwave_workers.jobs import run_job

_REPORT_SECONDS = 0.1


class Progress(NamedTuple):
    """`stage` is "compiling", "batching" or "routing"; `best` is the shortest distance so far."""

    stage: str
    jobs_done: int = 0
    jobs: int = 0
    best: float | None = None


def run_locally(
    wave: Wave, options: Options, stop: Event, report: Callable[[Progress], None]
) -> Plan:
    """Plan the wave. Once `stop` is set, finish with the best plan so far."""
    validate(wave, options)
    if wave.orders:
        from pickwave_workers.warming import load_for_wave

        load_for_wave(wave.layout, options, lambda: report(Progress("compiling")))
    started = time.monotonic()
    width = options.jobs or _num_cores()
    pipeline = Pipeline(wave, options, width)
    pool, halt = ThreadPoolExecutor(width, "pickwave"), Event()

    def results_of(futures: list[Future[Result]]) -> list[Result]:
        for done, future in enumerate(futures):
            while not future.done():
                if stop.is_set():
                    halt.set()
                report(Progress(pipeline.stage, done, len(futures), pipeline.clock.best))
                wait([future], _REPORT_SECONDS)
        return [future.result() for future in futures]

    try:
        while pipeline.plan is None:
            results = results_of([pool.submit(run_job, job, halt) for job in pipeline.jobs])
            pipeline.advance(results, time.monotonic() - started, stop.is_set())
    finally:
        halt.set()
        pool.shutdown(cancel_futures=True)
    return structs.replace(pipeline.plan, seconds=round(time.monotonic() - started, 3))


def _num_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
