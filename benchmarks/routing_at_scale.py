"""Processor seconds for the work that no method can skip, on a network of 20,000 points.

That is the baseline, a route for each of 715 trolleys, their picks and the check. The batches are
first come, first served, so the walks are as long as they get.
"""

import argparse
import tempfile
import time
from pathlib import Path

import pickwave
from benchmarks.floor_files import write_wave
from benchmarks.table import print_header, print_row
from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.options import Options
from pickwave_workers.jobs import run_job
from pickwave_workers.warming import load_for_wave


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=5_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_wave(Path(folder), arguments.orders, jitter=0)
        wave = pickwave.read_wave(Path(folder, "orders.csv"), layout=Path(folder, "layout.toml"))
    options = Options(method="fifo", router="dp")
    load_for_wave(wave.layout, options, lambda: None)

    started = time.process_time()
    pipeline = Pipeline(wave, options, width=2)
    batched = time.process_time()
    results = [run_job(job) for job in pipeline.jobs]
    routed = time.process_time()
    pipeline.advance(results, elapsed=0)
    checked = time.process_time()

    print_header("trolleys", "distance", "floor and baseline", "routes", "picks and check")
    plan = pipeline.plan
    print_row(
        len(plan.trolleys), plan.distance, batched - started, routed - batched, checked - routed
    )


if __name__ == "__main__":
    main()
