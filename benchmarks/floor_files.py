"""Processor seconds to read, check and draw a large network, and the size of its report.

The network is a lattice of aisles, once straight and once with every point moved a little, so that
no two links are in line. The plan is first come, first served, with the fast router.
"""

import argparse
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import pickwave
from benchmarks.table import print_header, print_row
from pickwave._readers.layouts.layout_file import read_layout
from pickwave._reports.floor_map import draw_floor
from pickwave_common.floor.walkways import walkways_of

AISLES, POINTS_PER_AISLE, POINTS_PER_BLOCK = 100, 200, 25
LAYOUT = """
[network]
points = "points.csv"
links = "links.csv"
start = "0-0"
[trolley]
baskets = 7
"""

T = TypeVar("T")


def write_wave(folder: Path, num_orders: int, jitter: float) -> None:
    rng = random.Random(0)
    names, points, links = [], ["point,x,y"], ["from,to"]
    for aisle in range(AISLES):
        for step in range(POINTS_PER_AISLE):
            names.append(name := f"{aisle}-{step}")
            x, y = 3 * aisle + jitter * rng.random(), step + jitter * rng.random()
            points.append(f"{name},{x:.2f},{y:.2f}")
            if step:
                links.append(f"{aisle}-{step - 1},{name}")
            if aisle and (step % POINTS_PER_BLOCK == 0 or step == POINTS_PER_AISLE - 1):
                links.append(f"{aisle - 1}-{step},{name}")
    orders = ["order,sku,quantity,bin"]
    for order in range(num_orders):
        orders += (f"{order},S{name},1,{name}" for name in rng.sample(names, rng.randint(1, 7)))
    for file, rows in (("points", points), ("links", links), ("orders", orders)):
        (folder / f"{file}.csv").write_text("\n".join(rows) + "\n")
    (folder / "layout.toml").write_text(LAYOUT)


def timed(work: Callable[[], T]) -> tuple[T, float]:
    started = time.process_time()
    return work(), time.process_time() - started


def measure(folder: Path) -> list[object]:
    layout = folder / "layout.toml"
    floor, reading = timed(lambda: read_layout(layout))
    _, graph = timed(lambda: walkways_of(floor.layout))
    _, drawing = timed(lambda: draw_floor(floor))
    wave = pickwave.read_wave(folder / "orders.csv", layout=layout)
    plan = pickwave.solve(wave, method="fifo", router="dp")
    faults, checking = timed(lambda: pickwave.check(plan, wave))
    if faults:
        raise SystemExit(faults[0])
    _, writing = timed(lambda: pickwave.write_plan(plan, wave, folder / "out"))
    megabytes = (folder / "out/report.html").stat().st_size / 1e6
    return [len(plan.trolleys), reading, graph, drawing, checking, writing, megabytes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=4_900)
    orders = parser.parse_args().orders
    print_header("links", "trolleys", "read", "walkways", "draw", "check", "--out", "report (MB)")
    for name, jitter in (("straight", 0.0), ("winding", 0.8)):
        with tempfile.TemporaryDirectory() as folder:
            write_wave(Path(folder), orders, jitter)
            print_row(name, *measure(Path(folder)))


if __name__ == "__main__":
    main()
