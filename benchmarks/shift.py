"""The search with pickers: against published schedules, and on a shift with three lorries.

python -m benchmarks.shift PART... [--waves large-7 large-8] [--limit 10] [--seeds 0 1]
"""

import argparse
import math
from datetime import datetime, timedelta
from statistics import mean

from msgspec import structs

import pickwave
from benchmarks.instances import Instance, foodmart_instance, kris
from benchmarks.table import percent_above, print_header, print_row

START = datetime(2026, 1, 5, 6)
KRIS_TIMES = {"start": START.isoformat(), "setup_time": 180, "line_time": 10}
ROUNDING = 0.05
"""Published working times have one decimal."""

LORRIES = 3
LORRY_HOURS = 2
"""About so many hours lie between two lorries."""

SPARE_PICKERS = 1.1


def solve_kris(instances: list[Instance], seeds: list[int], limit: float) -> list[float]:
    """Print a row for each run. Returns the gaps in percent, infinite if an order is late."""
    print_header("Wave", "Seed", "Ours", "Published", "Gap %", "Late", "Trolleys", "Seconds", "")
    gaps = []
    for instance in instances:
        wave, pickers = instance.read(), int(instance.published["pickers"])
        published = instance.published.get("best_seconds")
        for seed in seeds:
            plan = pickwave.solve(wave, pickers=pickers, time_limit=limit, seed=seed, **KRIS_TIMES)
            comparison, mark = ["", ""], ""
            if published:
                differs = abs(plan.work_time - published) > ROUNDING
                gap = percent_above(plan.work_time, published) if differs else 0.0
                gaps.append(math.inf if plan.late else gap)
                comparison = [f"{published:.1f}", f"{gap:.3f}"]
                mark = "below the published value" if gaps[-1] < 0 else ""
            print_row(
                *(instance.name, seed, f"{plan.work_time:.1f}", *comparison),
                *(len(plan.late), len(plan.trolleys), plan.seconds, mark),
            )
    return gaps


def chosen(arguments: argparse.Namespace, size: str, *, published: bool) -> list[Instance]:
    return [
        instance
        for instance in kris()
        if instance.name.startswith(size)
        and ("best_seconds" in instance.published) == published
        and (not arguments.waves or instance.name in arguments.waves)
    ]


def small(arguments: argparse.Namespace) -> None:
    instances = chosen(arguments, "small", published=True)
    gaps = solve_kris(instances, arguments.seeds, arguments.limit or 5)
    print(f"\nAt the optimum with no order late: {gaps.count(0)} of {len(gaps)} (target: all)")


def large(arguments: argparse.Namespace) -> None:
    instances = chosen(arguments, "large", published=True)
    gaps = solve_kris(instances, arguments.seeds, arguments.limit or 60)
    print(f"\nRuns with a late order: {gaps.count(math.inf)} (target: none)")
    print(f"Mean gap: {mean(gaps):.3f}% (target: 0.05%). Worst: {max(gaps):.3f}% (0.4%)")


def unpublished(arguments: argparse.Namespace) -> None:
    solve_kris(chosen(arguments, "large", published=False), arguments.seeds, arguments.limit or 60)


def lorries(arguments: argparse.Namespace) -> None:
    """The orders go to the lorries in turn. Each lorry's alone get the whole time limit too.

    Their walking is all the work there is, so that any more walking presses on the deadlines.
    A lorry leaves when the pickers needed could just have done its work and that of those before.
    """
    wave, limit = foodmart_instance("ord5000_fsd10").read(), arguments.limit or 60
    loads = [wave.orders[lorry::LORRIES] for lorry in range(LORRIES)]
    print_header("Seed", "Pickers", "Ours", "Each lorry alone", "More %", "Late", "Seconds")
    for seed in arguments.seeds:
        walks = [
            pickwave.solve(structs.replace(wave, orders=load), time_limit=limit, seed=seed).distance
            for load in loads
        ]
        # A multiple of ten makes a tenth more a whole number of pickers.
        needed = 10 * math.ceil(sum(walks) / (LORRIES * LORRY_HOURS * 3600) / 10)
        orders = []
        for number, load in enumerate(loads, 1):
            due = START + timedelta(seconds=round(sum(walks[:number]) / needed))
            orders += [structs.replace(order, due=due.isoformat()) for order in load]
        pickers = round(needed * SPARE_PICKERS)
        plan = pickwave.solve(
            structs.replace(wave, orders=tuple(orders)),
            pickers=pickers,
            start=START.isoformat(),
            time_limit=limit,
            seed=seed,
        )
        more = percent_above(plan.distance, sum(walks))
        print_row(seed, pickers, plan.distance, sum(walks), more, len(plan.late), plan.seconds)
    print("\nTarget: no order late, and at most 2% more walking")


PARTS = {"small": small, "large": large, "unpublished": unpublished, "lorries": lorries}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--waves", nargs="+", help="only these waves, such as large-7")
    parser.add_argument("--limit", type=float, help="seconds a run, in place of the target's")
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    arguments = parser.parse_args()
    for part in arguments.parts:
        print(f"\n## {part}, seeds {arguments.seeds}")
        PARTS[part](arguments)


if __name__ == "__main__":
    main()
