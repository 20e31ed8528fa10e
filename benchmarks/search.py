"""The search against published results, one table a part.

python -m benchmarks.search PART... [--seeds 0 1 2]
"""

import argparse
from collections.abc import Iterable
from statistics import mean

import pickwave
from benchmarks import search_at_scale
from benchmarks.commands import timed_solve
from benchmarks.instances import Instance, foodmart, mainz
from benchmarks.table import percent_above, print_header, print_row

ROUNDING = 0.06
"""The paper prints one decimal."""


def compare(
    cases: Iterable[tuple[Instance, str, float]], seeds: list[int], limit: float
) -> list[tuple[float, float]]:
    """Print a row for each instance, routing and published value. Returns every run's pair."""
    print_header("Instance", "Routing", "Ours", "Published", "Gap %", "Worst gap %", "Seconds")
    pairs = []
    for instance, routing, published in cases:
        wave = instance.read()
        plans = [pickwave.solve(wave, routing=routing, time_limit=limit, seed=s) for s in seeds]
        ours = [plan.distance for plan in plans]
        gaps = percent_above(mean(ours), published), percent_above(max(ours), published)
        seconds = max(plan.seconds for plan in plans)
        print_row(instance.name, routing, mean(ours), published, *gaps, seconds)
        pairs += [(distance, published) for distance in ours]
    return pairs


def with_optimum() -> list[tuple[Instance, str, float]]:
    key = "wahlen_reversal_optimum"
    return [(i, "reversal", i.published[key]) for i in foodmart() if key in i.published]


def reached(pairs: list[tuple[float, float]], allowance: float) -> str:
    return f"{sum(ours <= theirs + allowance for ours, theirs in pairs)} of {len(pairs)}"


def gaps(pairs: list[tuple[float, float]]) -> list[float]:
    return [percent_above(*pair) for pair in pairs]


def defaults(seeds: list[int]) -> None:
    """The whole command, with default options."""
    print_header("Instance", "Ours", "Optimum", "Gap %", "Seconds")
    pairs, slowest = [], 0.0
    for instance, _, optimum in with_optimum():
        runs = [timed_solve(*instance.arguments(), f"--seed={seed}") for seed in seeds]
        ours, seconds = mean(r.plan.distance for r in runs), max(r.seconds for r in runs)
        print_row(instance.name, ours, optimum, percent_above(ours, optimum), seconds)
        pairs += [(run.plan.distance, optimum) for run in runs]
        slowest = max(slowest, seconds)
    print(f"\nAt the optimum: {reached(pairs, 0.005)} (target: 38 of 42)")
    print(f"Mean gap: {mean(gaps(pairs)):.3f}% (target: 0.05%)")
    print(f"Slowest command: {slowest:.1f} s (target: 5 s)")


def optima(seeds: list[int]) -> None:
    print(f"\nAt the optimum: {reached(compare(with_optimum(), seeds, 5), 0.005)} (target: all)")


def large(seeds: list[int]) -> None:
    instances = [instance for instance in foodmart() if instance.published["large"]]
    for routing, target in (("reversal", -4.0), ("no-reversal", -1.35)):
        column = "best_" + routing.replace("-", "_")
        pairs = compare([(i, routing, i.published[column]) for i in instances], seeds, 10)
        print(f"\nNot above the best published: {reached(pairs, ROUNDING)} (target: all)")
        print(f"Mean gap: {mean(gaps(pairs)):.2f}% (target: {target}%)")


def tight(seeds: list[int]) -> None:
    cases = [(i, "reversal", i.published["best"]) for i in mainz("henn", "muter")]
    found = gaps(compare(cases, seeds, 30))
    print(f"\nMean gap: {mean(found):.3f}% (target: 0.15%). Worst: {max(found):.2f}% (0.6%)")


PARTS = {
    "defaults": defaults,
    "optima": optima,
    "large": large,
    "mainz": tight,
    "volume": search_at_scale.volume,
    "scale": search_at_scale.scale,
    "cores": search_at_scale.cores,
    "blocks": search_at_scale.blocks,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2])
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}, seeds {arguments.seeds}")
        PARTS[part](arguments.seeds)


if __name__ == "__main__":
    main()
