"""A night of mixed waves under one deadline, with one of two workers killed half-way."""

import argparse
import subprocess
import sys
import time

import pickwave
from benchmarks.farm_rig import Rig, running_rig
from benchmarks.instances import Instance, foodmart_instance
from benchmarks.table import print_header, print_row
from pickwave_common.ledger.waves import WaveStatus

SIZES = (50, 100, 200, 500) * 4 + (1000, 1000, 1000, 2000)
"""The orders of each Foodmart wave."""
LEAST_USE = 0.8


def submit_night(rig: Rig, instances: list[Instance], seconds: float) -> list[str]:
    _, *shared_files = instances[0].arguments()
    orders = [instance.orders for instance in instances]
    command = [sys.executable, "-m", "pickwave", "submit", *orders, *shared_files]
    command.append(f"--finish-by=+{seconds:g}s")
    return subprocess.check_output(command, env=rig.env, text=True).split()


def run_night(rig: Rig, instances: list[Instance], seconds: float) -> tuple[list[str], float]:
    """The waves' ids, and the share of the workers' time until the deadline that they computed.

    A worker's time is one core, from the submission until the deadline or until it is killed.
    """
    survivor, victim = rig.start_farm(workers=2)
    ids = submit_night(rig, instances, seconds)
    cpu_before = survivor.cpu_seconds() + victim.cpu_seconds()
    first = rig.farm.status(ids[0])

    time.sleep(max(0.0, (first.submitted + first.finish_by) / 2 - time.time()))
    victims_cpu, killed_at = victim.cpu_seconds(), time.time()
    victim.end()
    for wave_id in ids:
        while rig.farm.status(wave_id).ended is None:
            rig.waves.wait_for_end([wave_id], 1)

    used = survivor.cpu_seconds() + victims_cpu - cpu_before
    available = (first.finish_by - first.submitted) + (killed_at - first.submitted)
    return ids, used / available


def is_sound_and_in_time(rig: Rig, status: WaveStatus, instance: Instance) -> bool:
    plan = rig.farm.result(status.id)
    to_spare = status.finish_by - status.ended
    print_row(status.orders, plan.seconds, plan.distance, to_spare)
    return to_spare >= 0 and not pickwave.check(plan, instance.read())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--waves", type=int, default=len(SIZES), help="at most twenty")
    parser.add_argument("--seconds", type=float, default=180, help="until the deadline")
    flags = parser.parse_args()
    instances = [foodmart_instance(f"ord{size}_fsd10") for size in SIZES[: flags.waves]]
    with running_rig() as rig:
        ids, use = run_night(rig, instances, flags.seconds)
        statuses = rig.waves.statuses_of(ids)
        print_header("orders", "seconds worked", "distance", "seconds to spare")
        in_time = sum(
            is_sound_and_in_time(rig, status, instance)
            for status, instance in zip(statuses, instances, strict=True)
        )
    to_spare = min(status.finish_by - status.ended for status in statuses)
    print(f"\nChecked plans in time (target {len(ids)}): {in_time}, with {to_spare:.1f} s to spare")
    print(f"Share of the workers' time used (target {LEAST_USE:.0%} or more): {use:.1%}")


if __name__ == "__main__":
    main()
