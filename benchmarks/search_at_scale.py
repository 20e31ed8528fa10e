"""The parts of `benchmarks.search` on thousands of orders."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import pickwave
from benchmarks.commands import PICKWAVE, timed_solve
from benchmarks.instances import Instance, ecommerce, foodmart_instance
from benchmarks.table import percent_above, print_header, print_row


@contextmanager
def generated(orders: int, *flags: str) -> Iterator[list[str]]:
    """The arguments that `solve` takes for a generated wave."""
    with TemporaryDirectory() as folder:
        command = [*PICKWAVE, "generate", f"--orders={orders}", f"--out={folder}", *flags]
        subprocess.run(command, check=True, capture_output=True)
        yield [f"{folder}/orders.csv", f"--layout={folder}/layout.toml"]


def saving(plan: pickwave.Plan) -> float:
    return -percent_above(plan.distance, plan.baseline.distance)


def volume(seeds: list[int]) -> None:
    """This version at 15 s, beside the checkout in PICKWAVE_EARLIER at 60 s with the first seed."""
    print_header("Wave", "Ours, 15 s", "Trolleys", "Saving %", "Earlier, 60 s", "Gap %")
    foodmart = [foodmart_instance(f"ord{orders}_fsd10") for orders in (1_000, 5_000)]
    for instance in (*foodmart, ecommerce()):
        wave = instance.read()
        plans = [pickwave.solve(wave, router="dp", time_limit=15, seed=seed) for seed in seeds]
        ours = mean(plan.distance for plan in plans)
        comparison: list[object] = ["", ""]
        if "PICKWAVE_EARLIER" in os.environ:
            earlier = _earlier_distance(instance, seeds[0])
            comparison = [earlier, percent_above(ours, earlier)]
        print_row(
            instance.name, ours, len(plans[0].trolleys), mean(map(saving, plans)), *comparison
        )
    print("\nTarget: no gap above zero")


def _earlier_distance(instance: Instance, seed: int) -> float:
    checkout = Path(os.environ["PICKWAVE_EARLIER"]).resolve()
    packages = [str(checkout / part) for part in ("common", "workers", "scheduler")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(packages)}
    arguments = *instance.arguments(), "--router=dp", f"--seed={seed}"
    # A short run first, so that compiling takes none of the time.
    timed_solve(*arguments, "--time-limit=1", environment=environment)
    return timed_solve(*arguments, "--time-limit=60", environment=environment).plan.distance


def scale(seeds: list[int]) -> None:
    """The shortest limit shows the work that cannot be skipped."""
    print_header(
        "Orders", "Limit", "Seed", "Distance", "Saving %", "Solving, s", "Command, s", "Peak MB"
    )
    for orders, limit in ((5_000, 0.1), (5_000, 60), (50_000, 600)):
        with generated(orders) as files:
            for seed in seeds:
                plan, *cost = timed_solve(*files, f"--time-limit={limit}", f"--seed={seed}")
                print_row(orders, limit, seed, plan.distance, saving(plan), plan.seconds, *cost)
    print("\nTarget: 50,000 orders save at least as much as 5,000, within 2,048 MB")


def cores(seeds: list[int]) -> None:
    print_header("Cores", "Limit", "Distance", "Seconds")
    wave = foodmart_instance("ord5000_fsd10").read()
    for jobs, limit in ((1, 60), (2, 35)):
        plans = [pickwave.solve(wave, jobs=jobs, time_limit=limit, seed=s) for s in seeds]
        print_row(jobs, limit, mean(p.distance for p in plans), max(p.seconds for p in plans))
    print("\nTarget: the second distance is no longer than the first")
