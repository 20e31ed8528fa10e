"""`finish`, early in a time limit of an hour: how soon the plan comes, and how good it is."""

import argparse
import time

import pickwave
from benchmarks.farm_rig import running_rig
from benchmarks.instances import foodmart_instance

HOUR = 3600
MOST_SECONDS, MOST_DISTANCE = 20, 26_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--after", type=float, default=20, help="seconds until the finish")
    flags = parser.parse_args()
    wave = foodmart_instance("ord1000_fsd10").read()
    with running_rig() as rig:
        rig.start_farm(workers=2)
        wave_id = rig.farm.submit(wave, time_limit=HOUR)
        time.sleep(flags.after)
        asked_at = time.monotonic()
        best_so_far = rig.farm.finish(wave_id).best_distance
        plan = rig.farm.result(wave_id, timeout=300)
        seconds = time.monotonic() - asked_at
    print(f"1,000 Foodmart orders, told to finish after {flags.after:g} s")
    print(f"Best so far in its status: {f'{best_so_far:,.0f}' if best_so_far else 'none'}")
    print(f"Seconds until the plan (target {MOST_SECONDS} or less): {seconds:.1f}")
    print(f"Distance (target under {MOST_DISTANCE:,}): {plan.distance:,.0f}")
    print(f"Faults that the checker finds (target 0): {len(pickwave.check(plan, wave))}")


if __name__ == "__main__":
    main()
