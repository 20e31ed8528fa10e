"""The parts of `benchmarks.search` on thousands of orders."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import mean
from tempfile import TemporaryDirectory

import pickwave
from benchmarks.commands import PICKWAVE, timed_solve
from benchmarks.instances import ecommerce, foodmart_instance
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
    print_header("Wave", "Router", "Ours", "Target", "Gap %", "Trolleys", "Saving %", "Seconds")
    for instance, target in (
        (foodmart_instance("ord1000_fsd10"), 22_400.0),
        (foodmart_instance("ord5000_fsd10"), 108_000.0),
        (ecommerce(), 29_500.0),
    ):
        wave = instance.read()
        for router in ("dp", "scip"):
            plans = [pickwave.solve(wave, router=router, time_limit=60, seed=s) for s in seeds]
            ours = mean(plan.distance for plan in plans)
            print_row(
                *(instance.name, router, ours, target, percent_above(ours, target)),
                *(len(plans[0].trolleys), mean(map(saving, plans)), max(p.seconds for p in plans)),
            )
            # The default router may be 0.5% longer than dp.
            target = 1.005 * ours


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
