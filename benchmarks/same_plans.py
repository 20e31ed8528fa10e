"""Whether two versions of Pickwave give the same plans, on 30 varied waves with no time limit.

    python benchmarks/same_plans.py --record before.json       # with one version
    python benchmarks/same_plans.py --compare before.json      # with the other
    python benchmarks/same_plans.py --compare before.json mip  # only cases with "mip" in the name

It writes its own files and uses only the public interface, so it runs on any release.
"""

import argparse
import hashlib
import json
import random
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import pickwave

SLOTS_PER_BLOCK = 8


@dataclass(frozen=True)
class Case:
    """A random wave, and the options that it is solved with."""

    orders: int
    options: dict[str, object] = field(default_factory=dict)
    aisles: int = 6
    blocks: int = 2
    baskets: int = 4
    most_lines: int = 5
    bins_per_product: int = 1
    scarce: bool = False
    priorities: int = 0


DP = {"router": "dp"}
NO_REVERSAL = {"routing": "no-reversal"}
PICK_TIMES = {"line_time": 3, "unit_time": 0.5, "level_times": (2, 0, 1)}

CASES = {
    "search-plain": Case(18),
    "search-one-block-dp": Case(24, DP, blocks=1),
    "search-no-reversal": Case(16, NO_REVERSAL),
    "search-three-blocks": Case(10, {"seed": 7}, blocks=3),
    "search-six-blocks": Case(8, blocks=6),
    "search-tour-time": Case(12, {"max_tour_time": 190, **PICK_TIMES}),
    "search-least-spread": Case(10, {"balance": "distance", **DP}),
    "search-max-spread": Case(10, {"balance": "time", "max_spread": 25, **PICK_TIMES}),
    "search-trolleys": Case(13, {"trolleys": 4, **NO_REVERSAL, **DP}, blocks=1),
    "search-priorities": Case(20, priorities=3),
    "search-priorities-trolleys": Case(16, {"trolleys": 4, **DP}, priorities=2),
    "search-bins": Case(12, bins_per_product=3),
    "search-bins-max-spread": Case(9, {"balance": "distance", "max_spread": 6}, bins_per_product=3),
    "search-large": Case(210, DP, aisles=4, blocks=1, most_lines=3),
    "exact-plain": Case(12, {"method": "exact"}),
    "exact-no-reversal": Case(10, {"method": "exact", **NO_REVERSAL, **DP}, blocks=1),
    "exact-tour-time": Case(9, {"method": "exact", "max_tour_time": 120}),
    "mip-plain": Case(6, {"method": "mip"}, aisles=4),
    "mip-no-reversal": Case(7, {"method": "mip", **NO_REVERSAL, **DP}, aisles=4, blocks=1),
    "mip-balance": Case(6, {"method": "mip", "balance": "baskets"}, aisles=4, blocks=1),
    "pio-plain": Case(10, {"method": "pio"}, aisles=4),
    "pio-two-at-a-time": Case(9, {"method": "pio", "tau": 2, **DP}, aisles=4, blocks=1),
    "savings-plain": Case(40, {"method": "savings"}),
    "savings-tour-time": Case(14, {"method": "savings", "max_tour_time": 125, **DP}),
    "savings-priorities": Case(24, {"method": "savings", **NO_REVERSAL}, priorities=4),
    "fifo-plain": Case(30, {"method": "fifo"}),
    "fifo-seven-blocks-dp": Case(16, {"method": "fifo", **DP}, blocks=7),
    "fifo-six-blocks-no-reversal": Case(12, {"method": "fifo", **NO_REVERSAL}, blocks=6),
    "fifo-scarce-bins": Case(14, {"method": "fifo"}, aisles=3, bins_per_product=3, scarce=True),
    "fifo-bins-dp": Case(20, {"method": "fifo", **DP}, bins_per_product=4, scarce=True),
}


def layout_text(case: Case) -> str:
    return (
        f"depot = [5, -2]\n[hall]\naisles = {case.aisles}\naisle_spacing = 3.5\n"
        f"blocks = {case.blocks}\nslots_per_block = {SLOTS_PER_BLOCK}\nslot_width = 1\n"
        'cross_aisle_width = 3\n[bins]\npattern = "{aisle}-{slot}-{level}"\n'
        f"[trolley]\nbaskets = {case.baskets}\n"
    )


def read_case(name: str, folder: Path) -> pickwave.Wave:
    """Write the case's files to the folder, and read them."""
    case, rng = CASES[name], random.Random(name)
    bins = [
        f"{chr(ord('A') + aisle)}-{slot + 1}-{level + 1}"
        for aisle in range(case.aisles)
        for slot in range(case.blocks * SLOTS_PER_BLOCK)
        for level in range(3)
    ]
    rng.shuffle(bins)
    copies = case.bins_per_product
    demand = [0] * (len(bins) // copies)
    orders = ["order,sku,quantity" + ",priority" * bool(case.priorities)]
    for order in range(case.orders):
        priority = f",{rng.randint(1, case.priorities)}" if case.priorities else ""
        for product in rng.sample(range(len(demand)), rng.randint(1, case.most_lines)):
            quantity = rng.randint(1, 3)
            demand[product] += quantity
            orders.append(f"O{order},P{product},{quantity}{priority}")
    stock = ["sku,bin,quantity"]
    for product, units in enumerate(demand):
        held = units // copies + 1 if case.scarce else 999
        stock += [f"P{product},{bins[product * copies + copy]},{held}" for copy in range(copies)]

    (folder / "layout.toml").write_text(layout_text(case))
    (folder / "orders.csv").write_text("\n".join(orders) + "\n")
    (folder / "stock.csv").write_text("\n".join(stock) + "\n")
    return pickwave.read_wave(
        folder / "orders.csv",
        layout=folder / "layout.toml",
        stock=folder / "stock.csv",
        urgent="low" if case.priorities else None,
    )


def answer(name: str) -> dict[str, object]:
    """What must stay the same of the case's plan. `walks` is a digest of all paths and picks."""
    with tempfile.TemporaryDirectory() as folder:
        wave = read_case(name, Path(folder))
    plan = pickwave.solve(wave, **CASES[name].options)
    walks = [
        (route.path, [(pick.bin, pick.quantity, pick.order, pick.basket) for pick in route.picks])
        for route in plan.trolleys
    ]
    return {
        "distance": plan.distance,
        "status": plan.status,
        "baseline": plan.baseline.distance,
        "batches": [list(route.orders) for route in plan.trolleys],
        "walks": hashlib.sha256(json.dumps(walks).encode()).hexdigest()[:12],
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--record", type=Path, metavar="FILE")
    action.add_argument("--compare", type=Path, metavar="FILE")
    parser.add_argument("words", nargs="*", help="run only the cases with one of these in the name")
    arguments = parser.parse_args()
    names = [name for name in CASES if any(word in name for word in arguments.words or [""])]
    if not names:
        parser.error(f"no case has such a name; there are {', '.join(CASES)}")
    before = json.loads(arguments.compare.read_text()) if arguments.compare else {}

    answers, changed = {}, 0
    for name in names:
        started = time.process_time()
        now = answers[name] = answer(name)
        report = f"{name:30} {now['distance']:10.2f} {time.process_time() - started:6.1f} s"
        if arguments.record:
            arguments.record.write_text(json.dumps(answers, indent=1))
        elif different := [key for key in now if now[key] != before[name][key]]:
            changed += 1
            report += f"  DIFFERENT {', '.join(different)} (was {before[name]['distance']:.2f})"
        print(report, flush=True)
    if arguments.compare:
        print(f"{len(names) - changed} of {len(names)} plans are the same")
    return 1 if changed else 0


if __name__ == "__main__":
    sys.exit(main())
