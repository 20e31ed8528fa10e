"""Solving waves under a time limit, beside a published value or another yardstick."""

import argparse
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from statistics import mean

import pickwave
from benchmarks.instances import Instance
from benchmarks.table import percent_above, print_header, print_row


@dataclass(frozen=True)
class Case:
    """A wave, the distance to compare with, and the options that it is solved with."""

    instance: Instance
    reference: float
    options: dict[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Run:
    case: Case
    distance: float

    @property
    def gap(self) -> float:
        """In percent of the reference; negative if ours is shorter."""
        return percent_above(self.distance, self.case.reference)


def compare(
    cases: Iterable[Case], seeds: list[int], limit: float, reference: str = "Published"
) -> list[Run]:
    """Print a row for each case, with the mean over the seeds. Returns every run."""
    print_header("Instance", "Routing", "Ours", reference, "Gap %", "Worst gap %", "Seconds")
    all_runs = []
    for case in cases:
        wave = case.instance.read()
        plans = [pickwave.solve(wave, time_limit=limit, seed=s, **case.options) for s in seeds]
        runs = [Run(case, plan.distance) for plan in plans]
        ours = mean(run.distance for run in runs)
        seconds = max(plan.seconds for plan in plans)
        figures = ours, float(case.reference), mean_gap(runs), worst_gap(runs), seconds
        print_row(case.instance.name, plans[0].rules.routing, *figures)
        all_runs += runs
    return all_runs


def mean_gap(runs: list[Run]) -> float:
    return mean(run.gap for run in runs)


def worst_gap(runs: list[Run]) -> float:
    return max(run.gap for run in runs)


def print_gaps(runs: list[Run], mean_target: float, worst_target: float) -> None:
    """The targets are in percent, as the gaps are."""
    print(f"\nMean gap: {mean_gap(runs):.3f}% (target: {mean_target:g}%)")
    print(f"Worst gap: {worst_gap(runs):.3f}% (target: {worst_target:g}%)")


def reached(runs: list[Run], allowance: float) -> str:
    """How many runs are no longer than their reference, which is rounded by up to `allowance`."""
    count = sum(run.distance <= run.case.reference + allowance for run in runs)
    return f"{count} of {len(runs)}"


def run_parts(parts: dict[str, Callable[[list[int]], None]], description: str | None) -> None:
    """The command line of a benchmark whose parts each take the seeds."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="+", choices=parts)
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2])
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}, seeds {arguments.seeds}")
        parts[part](arguments.seeds)
