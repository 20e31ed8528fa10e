"""A first look at a machine: start-up, the DP's speed, branch-and-cut and default options."""

import os
import re
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

import numba
import numpy as np

from benchmarks import search
from benchmarks.commands import PICKWAVE, timed_solve
from benchmarks.instances import foodmart_instance, mainz
from benchmarks.table import print_header, print_row
from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.options import Rules
from pickwave_workers.lengths.grid import sweep
from pickwave_workers.lengths.grid.provider import GridLengths
from pickwave_workers.lengths.queue import measure_batches

ROUTES = 500_000


def start_up() -> None:
    files = foodmart_instance("d5_ord5").arguments()
    print_header("Command", "Seconds", "Target")
    with TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        print_row("First solve", timed_solve(*files, environment=environment).seconds, 30)
        later = [timed_solve(*files, environment=environment).seconds for _ in range(5)]
        print_row("Later solve of 5 orders, median of 5", float(np.median(later)), 1.5)
    started = time.monotonic()
    for _ in range(10):
        subprocess.run([*PICKWAVE, "--help"], check=True, capture_output=True)
    print_row("`--help`, mean of 10", (time.monotonic() - started) / 10, 0.3)


def dynamic_programme() -> None:
    """Random trolleys of real orders, loading their picks included."""
    print_header("Floor", "Orders a trolley", "µs a route", "Target")
    for name, instance, size, target in (
        ("10 aisles, one block", mainz("henn/72s")[0], 5, 0.5),
        ("8 aisles, two blocks", foodmart_instance("d10_ord75"), 8, 2),
    ):
        wave = instance.read()
        provider = GridLengths(make_problem(wave, allocate(wave), Rules()))
        orders = np.random.default_rng(0).integers(len(wave.orders), size=ROUTES * size)
        starts, lengths = np.arange(ROUTES + 1) * size, np.zeros(ROUTES, np.int64)
        provider.units([[0]])
        started = time.perf_counter()
        measure_batches(provider.measurer, starts, orders, lengths)
        print_row(name, size, (time.perf_counter() - started) / ROUTES * 1e6, target)

    fresh = numba.njit(_nrt=False)(sweep.measure.py_func)
    fresh(provider.sweep)
    registers = re.findall(r"pminsd.*%([xyz]mm)", fresh.inspect_asm(fresh.signatures[0]))
    print(f"\nVector minima in the x86 assembly: {len(registers)}, on {sorted(set(registers))}")


def main() -> None:
    start_up()
    dynamic_programme()
    sys.stdout.flush()
    subprocess.run([sys.executable, "-m", "benchmarks.branch_and_cut"], check=True)
    search.defaults([0])


if __name__ == "__main__":
    main()
