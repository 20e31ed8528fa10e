"""Replanning in mid-shift, beside planning the remainder afresh for much longer.

    python -m benchmarks.replan [--seeds 0 1 2] [--only plain|shift]

1,000 Foodmart orders are planned, the first ten trolleys start, and 50 new orders arrive. The
shift has three lorries, and 10% more pickers than the work needs.
"""

import argparse
import math
from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

import pickwave
from benchmarks.instances import foodmart_instance
from benchmarks.table import percent_above, print_header, print_row

PLANNED, STARTED, NEW = 1_000, 10, 50
LONG_SECONDS, REPLAN_SECONDS = 60, 5
TARGET_PERCENT = 1
LORRIES = ("08:00:00", "10:00:00", "12:00:00")
SHIFT_SECONDS = 6 * 3600
TIMES: dict[str, Any] = {"start": "06:00", "setup_time": 120.0, "line_time": 10.0}


def read_wave(with_lorries: bool) -> pickwave.Wave:
    """The planned orders, and then the new ones."""
    wave = foodmart_instance("ord5000_fsd10").read()
    orders = list(wave.orders[: PLANNED + NEW])
    if with_lorries:
        orders = [replace(one, due=LORRIES[at % len(LORRIES)]) for at, one in enumerate(orders)]
    return replace(wave, orders=tuple(orders))


def shift_options(wave: pickwave.Wave) -> dict[str, Any]:
    no_clock = replace(wave, orders=tuple(replace(order, due="") for order in wave.orders))
    work = pickwave.solve(no_clock, pickers=1, time_limit=5, **TIMES).work_time
    return {"pickers": math.ceil(1.1 * (work or 0) / SHIFT_SECONDS), **TIMES}


def compare(name: str, seed: int) -> Iterator[object]:
    """The cells of one row. Distances leave out the started trolleys."""
    wave = read_wave(with_lorries=name == "shift")
    options = {"seed": seed, **(shift_options(wave) if name == "shift" else {})}
    old = pickwave.solve(
        replace(wave, orders=wave.orders[:PLANNED]), time_limit=LONG_SECONDS, **options
    )
    started = old.trolleys[:STARTED]
    walked = sum(route.distance for route in started)
    ids = [route.id for route in started]
    new = pickwave.solve(wave, time_limit=REPLAN_SECONDS, replan=old, started=ids, **options)
    # An earlier plan with no other trolleys gives the same remainder, and nothing to start from.
    bare = replace(old, trolleys=started)
    afresh = pickwave.solve(wave, time_limit=LONG_SECONDS, replan=bare, started=ids, **options)
    yield from (name, seed, options.get("pickers", "-"), new.distance - walked)
    yield from (
        afresh.distance - walked,
        percent_above(new.distance - walked, afresh.distance - walked),
    )
    yield from (len(new.late), len(afresh.late), new.seconds)
    yield f"{len(new.replan.reprint) if new.replan else 0} of {len(new.trolleys) - STARTED}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--only", choices=("plain", "shift"))
    arguments = parser.parse_args()
    print_header(
        *("Wave", "Seed", "Pickers", f"Replanned, {REPLAN_SECONDS} s", f"Afresh, {LONG_SECONDS} s"),
        *("Gap %", "Late", "Late afresh", "Seconds", "Lists to print"),
    )
    for name in [arguments.only] if arguments.only else ["plain", "shift"]:
        for seed in arguments.seeds:
            print_row(*compare(name, seed))
    print(f"\nTarget: a gap of at most {TARGET_PERCENT}%")


if __name__ == "__main__":
    main()
