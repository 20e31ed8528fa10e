"""The search on plain grids against published results, one table a part.

python -m benchmarks.search PART... [--seeds 0 1 2]
"""

from statistics import mean
from typing import get_args

from benchmarks import search_at_scale
from benchmarks.commands import timed_solve
from benchmarks.comparison import Case, Run, compare, mean_gap, print_gaps, reached, run_parts
from benchmarks.instances import foodmart, mainz, scattered
from benchmarks.table import percent_above, print_header, print_row
from pickwave_common.options import Policy

PAPER_ROUNDING = 0.06
"""The paper prints one decimal."""

ROUNDING = 0.005


def with_optimum() -> list[Case]:
    key = "wahlen_reversal_optimum"
    return [Case(one, one.published[key]) for one in foodmart() if key in one.published]


def defaults(seeds: list[int]) -> None:
    """The whole command, with default options."""
    print_header("Instance", "Ours", "Optimum", "Gap %", "Seconds")
    runs, slowest = [], 0.0
    for case in with_optimum():
        timed = [timed_solve(*case.instance.arguments(), f"--seed={seed}") for seed in seeds]
        ours, seconds = mean(t.plan.distance for t in timed), max(t.seconds for t in timed)
        gap = percent_above(ours, case.reference)
        print_row(case.instance.name, ours, case.reference, gap, seconds)
        runs += [Run(case, one.plan.distance) for one in timed]
        slowest = max(slowest, seconds)
    print(f"\nAt the optimum: {reached(runs, ROUNDING)} (target: 38 of 42)")
    print(f"Mean gap: {mean_gap(runs):.3f}% (target: 0.05%)")
    print(f"Slowest command: {slowest:.1f} s (target: 5 s)")


def optima(seeds: list[int]) -> None:
    runs = compare(with_optimum(), seeds, 5)
    print(f"\nAt the optimum: {reached(runs, ROUNDING)} (target: all)")


def large(seeds: list[int]) -> None:
    instances = [instance for instance in foodmart() if instance.published["large"]]
    for routing, target in (("reversal", -4.0), ("no-reversal", -1.35)):
        column = "best_" + routing.replace("-", "_")
        cases = [Case(one, one.published[column], {"routing": routing}) for one in instances]
        runs = compare(cases, seeds, 10)
        print(f"\nNot above the best published: {reached(runs, PAPER_ROUNDING)} (target: all)")
        print(f"Mean gap: {mean_gap(runs):.2f}% (target: {target}%)")


def tight(seeds: list[int]) -> None:
    cases = [Case(one, one.published["best"]) for one in mainz("henn", "muter")]
    print_gaps(compare(cases, seeds, 30), mean_target=0.15, worst_target=0.15)


def large_trolleys(seeds: list[int]) -> None:
    cases = [
        Case(one, one.published["reversal"]) for one in mainz("muter-large/", table="policies")
    ]
    print_gaps(compare(cases, seeds, 30), mean_target=-0.1, worst_target=0.15)


def policies(seeds: list[int]) -> None:
    """A plan below a proven value would mean that our reading of the policy is not theirs."""
    instances = mainz("muter/", table="policies")
    for policy in get_args(Policy):
        cases = [Case(one, one.published[policy], {"routing": policy}) for one in instances]
        runs = compare(cases, seeds, 10)
        proven = [run for run in runs if run.case.instance.published[f"{policy}_proven"]]
        below = sum(run.distance < run.case.reference - ROUNDING for run in proven)
        print(f"\nMean gap: {mean_gap(runs):.3f}% (target: 0.1%)")
        print(f"Below a proven value: {below} of {len(proven)} (target: none)")


def choice_of_bins(seeds: list[int]) -> None:
    cases = [Case(one, one.published["annealing"]) for one in scattered()]
    print_gaps(compare(cases, seeds, 30, "Plain annealer"), mean_target=-2, worst_target=0)


PARTS = {
    "defaults": defaults,
    "optima": optima,
    "large": large,
    "mainz": tight,
    "large-trolleys": large_trolleys,
    "policies": policies,
    "scattered": choice_of_bins,
    "volume": search_at_scale.volume,
    "scale": search_at_scale.scale,
    "cores": search_at_scale.cores,
}

if __name__ == "__main__":
    run_parts(PARTS, __doc__)
