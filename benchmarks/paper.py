"""Our MIP, PIO and time savings beside the tables of Valle and Beasley (2020).

    python -m benchmarks.paper [mip] [pio] [savings] [ablations] [--parallel 2] [--match d5_ord20]

Every solve has one core. The paper's seconds are those of CPLEX 12.8 on a 2.4 GHz Xeon.
"""

import argparse
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from statistics import mean

from msgspec import structs

import pickwave
from benchmarks.instances import Instance, foodmart
from benchmarks.table import percent_above, print_header, print_row
from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.messages.mip import MipJob
from pickwave_common.options import Rules
from pickwave_workers.batching.paper.mip import linear_bound
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.grid.dp import dp_tour

ROUNDING = 0.06
"""The paper prints one decimal."""

ABLATION_SECONDS = 30

Mapper = Callable[[Callable, Iterable[Instance]], Iterator]


@dataclass
class Run:
    """A plan, and the length of its batches under the other kind of routing."""

    instance: Instance
    plan: pickwave.Plan
    rerouted: float

    def above(self, ours: float, column: str) -> float:
        return percent_above(ours, self.instance.published[column])

    def approximation_holds(self) -> bool:
        """On one block the objective is the no-reversal length; on two it is not above it."""
        excess = self.plan.distance - self.plan.batching.objective
        return abs(excess) < 1e-4 if self.instance.published["blocks"] == 1 else excess > -1e-4


def solve(instance: Instance, routing: str = "no-reversal", **options: object) -> Run:
    wave = instance.read()
    plan = pickwave.solve(wave, routing=routing, router="dp", jobs=1, **options)
    grid, spots = Grid(wave.layout), {place.name: (place.aisle, place.y) for place in wave.bins}
    tours = (
        dp_tour(grid, [spots[pick.bin] for pick in trolley.picks], routing != "reversal")[0]
        for trolley in plan.trolleys
    )
    return Run(instance, plan, sum(tour.length(grid) for tour in tours))


def solve_mip(instance: Instance) -> Run:
    return solve(instance, method="mip", time_limit=120 if instance.published["large"] else 60)


def solve_pio(instance: Instance) -> Run:
    return solve(instance, method="pio", tau=1, time_limit=60)


def solve_savings(instance: Instance) -> Run:
    return solve(instance, "reversal", method="savings")


def mip(instances: list[Instance], each: Mapper) -> list[str]:
    rows = [i for i in instances if i.published["orders"] <= 30 and i.published["aisles"] == 8]
    print_header(
        *("MIP", "objective", "paper", "proven", "gap %", "seconds", "paper"),
        *("no-reversal", "paper", "reversal", "paper"),
    )
    runs = []
    for run in each(solve_mip, rows):
        runs.append(run)
        plan, batching, paper = run.plan, run.plan.batching, run.instance.published
        gap = "-" if batching.gap is None else 100 * batching.gap
        print_row(
            *(run.instance.name, batching.objective, paper["approx_value"], batching.proven, gap),
            *(plan.seconds, paper["approx_seconds"], plan.distance, paper["approx_no_reversal"]),
            *(run.rerouted, paper["approx_reversal"]),
        )
    summary = []
    if small := [run for run in runs if not run.instance.published["large"]]:
        summary.append(
            f"MIP, up to 20 orders: {sum(map(_reproduced, small))} of {len(small)} rows are proven "
            f"at the paper's value within 60 s (target: all); the slowest took "
            f"{max(run.plan.seconds for run in small):.1f} s."
        )
    if large := [run for run in runs if run.instance.published["large"]]:
        worst = max(run.above(run.plan.batching.objective, "approx_value") for run in large)
        summary.append(
            f"MIP, 25 and 30 orders, {len(large)} rows at 120 s: at worst {worst:+.2f}% on the "
            f"paper's value (target: 1%); {sum(r.plan.batching.proven for r in large)} are proven."
        )
    return summary + _approximation("MIP", runs)


def _reproduced(run: Run) -> bool:
    error = abs(run.plan.batching.objective - run.instance.published["approx_value"])
    return error <= ROUNDING and run.plan.batching.proven and run.plan.seconds <= 60


def _approximation(method: str, runs: list[Run]) -> list[str]:
    line = (
        f"{method}: the no-reversal length equals the objective (one block) or is not below it "
        f"(two) on {sum(map(Run.approximation_holds, runs))} of {len(runs)} rows (target: all)."
    )
    return [line] if runs else []


def _heuristic(name: str, solver: Callable, instances: list[Instance], each: Mapper) -> list[Run]:
    print_header(name, "no-reversal", "paper", "reversal", "paper", "seconds", "paper")
    runs = []
    for run in each(solver, [i for i in instances if i.published["large"]]):
        runs.append(run)
        paper, lengths = run.instance.published, [run.plan.distance, run.rerouted]
        no_reversal, reversal = lengths[::-1] if run.plan.rules.reversal else lengths
        print_row(
            *(run.instance.name, no_reversal, paper[f"{name}_no_reversal"]),
            *(reversal, paper[f"{name}_reversal"]),
            *(run.plan.seconds, paper.get(f"{name}_seconds", "-")),
        )
    return runs


def pio(instances: list[Instance], each: Mapper) -> list[str]:
    if not (runs := _heuristic("pio", solve_pio, instances, each)):
        return []
    above = [run.above(run.plan.distance, "pio_no_reversal") for run in runs]
    line = (
        f"PIO, tau = 1, a plan on all {len(runs)} rows at 60 s: on average {mean(above):+.2f}% on "
        f"the paper's no-reversal length (target: 1.5%), from {min(above):+.2f}% to "
        f"{max(above):+.2f}%, in {mean(run.plan.seconds for run in runs):.1f} s a row."
    )
    return [line, *_approximation("PIO", runs)]


def savings(instances: list[Instance], each: Mapper) -> list[str]:
    if not (runs := _heuristic("savings", solve_savings, instances, each)):
        return []
    above = mean(run.above(run.plan.distance, "savings_reversal") for run in runs)
    return [
        f"Savings, {len(runs)} rows: on average {above:+.2f}% on the paper's reversal length "
        f"(target: 1.5%); the slowest took {max(run.plan.seconds for run in runs):.2f} s with its "
        "routing (target: 1 s)."
    ]


def ablate(instance: Instance) -> tuple[float, float, list[tuple[float, bool]]]:
    """The LP bound without and with (40)-(47); CPU seconds and proof with and without (39)."""
    wave = instance.read()
    rules = Rules(trolleys=int(instance.published["trolleys"]))
    job = MipJob(problem=make_problem(wave, allocate(wave), rules), start=[])
    weak, strong = (
        linear_bound(structs.replace(job, constraints_40_47=on)) for on in (False, True)
    )
    pickwave.solve(wave, method="savings", routing="no-reversal", router="dp")  # loads the kernels
    timings = []
    for on in (True, False):
        started = time.process_time()
        run = solve(instance, method="mip", constraint_39=on, time_limit=ABLATION_SECONDS)
        timings.append((time.process_time() - started, run.plan.batching.proven))
    return weak, strong, timings


def ablations(instances: list[Instance], each: Mapper) -> list[str]:
    sizes = {1: (15, 20, 25), 2: (15, 20)}
    rows = [
        i
        for i in instances
        if i.published["aisles"] == 8 and i.published["orders"] in sizes[int(i.published["blocks"])]
    ]
    if not rows:
        return []
    print_header("ablations", "LP without 40-47", "with", "rise %", "seconds with 39", "without")
    rises, times = [], []
    for instance, (weak, strong, timings) in zip(rows, each(ablate, rows), strict=True):
        rises.append(percent_above(strong, weak))
        times.append(timings)
        cells = (f"{seconds:.2f}{'' if proven else ' (unproven)'}" for seconds, proven in timings)
        print_row(instance.name, weak, strong, rises[-1], *cells)
    with_39, without = (
        f"{mean(s for s, _ in column):.2f} s ({sum(not proven for _, proven in column)} unproven)"
        for column in zip(*times, strict=True)
    )
    return [
        f"Constraints 40-47 raise the LP bound on {sum(rise > 1e-6 for rise in rises)} of "
        f"{len(rows)} rows, by {mean(rises):.1f}% on average (the paper's root bound at 15 to 30 "
        "orders: 34.2% on one block, 27.5% on two).",
        f"Constraint 39, at {ABLATION_SECONDS} s: on average {with_39} with it and {without} "
        "without (the paper, on more rows: 0.4 s and 0.9 s on one block, 273 s and 566 s on two).",
    ]


PARTS = {part.__name__: part for part in (mip, pio, savings, ablations)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--parallel", type=int, default=1, help="instances solved at once")
    parser.add_argument("--match", default="", help="only instances with this in their name")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    instances = [instance for instance in foodmart() if arguments.match in instance.name]
    with ProcessPoolExecutor(arguments.parallel) as pool:
        parts = (PARTS[name](instances, pool.map) for name in arguments.parts or PARTS)
        summary = [line for lines in parts for line in lines]
    print("", *summary, sep="\n")


if __name__ == "__main__":
    main()
