"""What a plan loses when both workers stand still for longer than the wave's time limit."""

import argparse
import time

import pickwave
from benchmarks.farm_rig import Rig, Service, frozen, running_rig
from benchmarks.instances import foodmart_instance
from benchmarks.table import percent_above, print_header, print_row

MOST_PERCENT = 1.5
FREEZE_SHARE = 1.2
"""The freeze's length, as a share of the time limit."""
FREEZE_STARTS = (0.1, 0.4, 0.7)
"""For each seed in turn, the share of the time limit after which the workers are stopped."""


def solve_on_farm(
    rig: Rig, wave: pickwave.Wave, limit: float, seed: int, stopped: list[Service]
) -> float:
    """The plan's distance, with these workers frozen for a while."""
    rig.wait_for_members(3)
    wave_id = rig.farm.submit(wave, time_limit=limit, seed=seed)
    if stopped:
        time.sleep(limit * FREEZE_STARTS[seed % len(FREEZE_STARTS)])
        with frozen(*(process for worker in stopped for process in worker.family())):
            time.sleep(limit * FREEZE_SHARE)
    plan = rig.farm.result(wave_id, timeout=600)
    assert not pickwave.check(plan, wave)
    return plan.distance


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=1000, help="of a Foodmart wave")
    parser.add_argument("--limit", type=float, default=10, help="the time limit in seconds")
    parser.add_argument("--seeds", type=int, default=3)
    flags = parser.parse_args()
    wave = foodmart_instance(f"ord{flags.orders}_fsd10").read()
    excesses = []
    with running_rig() as rig:
        workers = rig.start_farm(workers=2)
        print_header("seed", "undisturbed", "frozen", "% longer")
        for seed in range(flags.seeds):
            undisturbed = solve_on_farm(rig, wave, flags.limit, seed, stopped=[])
            disturbed = solve_on_farm(rig, wave, flags.limit, seed, stopped=workers)
            excesses.append(percent_above(disturbed, undisturbed))
            print_row(seed, undisturbed, disturbed, excesses[-1])
    print(
        f"\nLonger after a freeze of {flags.limit * FREEZE_SHARE:g} s in {flags.limit:g} s, "
        f"at worst (target {MOST_PERCENT}% or less): {max(excesses):+.2f}%"
    )


if __name__ == "__main__":
    main()
