"""The search under each routing policy, against the values of Wahlen and Gschwind (2023).

The command fails if the mean gap of a policy is above its target, or a plan is shorter than a
proven value, which would mean that our reading of the policy is not theirs.
"""

import argparse
import csv
import sys
from statistics import fmean
from typing import get_args

import pickwave
from benchmarks.instances import DATA, mainz
from benchmarks.table import print_header, print_row
from pickwave_common.options import Policy

TARGET_GAP = 0.1
"""In percent, for the mean of each policy."""

ROUNDING = 0.006


def published_values():
    """By file and policy: the best known length, and whether it is proven."""
    with open(DATA / "mainz/policies.csv", newline="") as file:
        return {
            (row["file"], row["routing"]): (
                float(row["best"]),
                row["proven"] == "1",
            )
            for row in csv.DictReader(file)
        }


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", nargs="+", choices=get_args(Policy), default=get_args(Policy))
    parser.add_argument("--files", nargs="+", default=["muter/"], help="the start of their names")
    parser.add_argument("--limit", type=float, default=10, help="seconds a run")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--method", default="search")
    return parser.parse_args()


def main():
    arguments, published = parse_arguments(), published_values()
    gaps, below = {policy: [] for policy in arguments.policies}, 0
    print_header("instance", "policy", "seed", "published", "proven", "plan", "gap, %", "status")
    for instance in mainz(*arguments.files):
        wave = instance.read()
        for policy in arguments.policies:
            best, proven = published[instance.name, policy]
            for seed in range(arguments.seeds):
                options = {"method": arguments.method, "time_limit": arguments.limit, "seed": seed}
                plan = pickwave.solve(wave, routing=policy, **options)
                gap = 100 * (plan.distance / best - 1)
                gaps[policy].append(gap)
                below += proven and plan.distance < best - ROUNDING
                figures = best, "yes" if proven else "", plan.distance, gap, plan.status
                print_row(instance.name, policy, seed, *figures)
    print()
    for policy, found in gaps.items():
        print(
            f"{policy}: mean gap {fmean(found):.3f}% (target: {TARGET_GAP}%), "
            f"{max(found):.3f}% at most, over {len(found)} runs"
        )
    print(f"Plans below a proven value: {below} (target: none)")
    sys.exit(bool(below) or max(map(fmean, gaps.values())) > TARGET_GAP)


if __name__ == "__main__":
    main()
