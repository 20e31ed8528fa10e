"""Random combinations of features: each gives a checked plan, or a refusal that the docs list.

PICKWAVE_COMBINATIONS sets how many are drawn.
"""

import os
import random
from dataclasses import dataclass
from functools import cache

import pytest
from msgspec import structs

import pickwave
from pickwave_common.wave import Line, Stock
from tests import support
from tests.floor import random_floors

POLICIES = ("s-shape", "return", "midpoint", "largest-gap", "combined")
PLAIN_FLOORS = {"one block": 1, "two blocks": 2, "five blocks": 5}
OTHER_FLOORS = [kind for kind in random_floors.KINDS if kind != "plain"]
ORDERS, BASKETS, BINS = 6, 3, 12


@dataclass(frozen=True)
class Combination:
    seed: int
    floor: str
    stock: str
    method: str
    routing: str
    router: str
    limits: tuple[str, ...]
    balance: str | None
    urgency: str | None
    pickers: int | None
    replans: bool


def draw(seed):
    rng = random.Random(seed)
    floor = rng.choice(rng.choice([list(PLAIN_FLOORS), OTHER_FLOORS]))
    avoids_refusal = floor in OTHER_FLOORS and rng.random() < 0.85
    methods = ["search", "search", "savings", "fifo", "given"]
    routings = ["reversal"]
    if not avoids_refusal:
        methods += ["mip", "pio", "exact", "exact"]
        routings += ["reversal", "no-reversal", rng.choice(POLICIES)]
    return Combination(
        seed=seed,
        floor=floor,
        stock=rng.choice(["named", "named", "ample", "scarce"]),
        method=rng.choice(methods),
        routing=rng.choice(routings),
        router=rng.choice(["scip", "dp"]),
        limits=tuple(n for n in ("trolleys", "max_tour_time", "max_spread") if rng.random() < 0.35),
        balance=rng.choice([None] * 7 + ["baskets", "distance", "time"]),
        urgency=rng.choice([None, None, None, "priority", "due"]),
        pickers=rng.choice([None, None, 1, 2]),
        replans=rng.random() < 0.15,
    )


def is_ranked(c):
    return c.urgency and not c.pickers and c.method != "given"


# Each side of a row in the docs' table: when it holds, and words that the refusal must have.
FEATURES = {
    "`--method mip` or `pio`": (lambda c: c.method in ("mip", "pio"), "method {c.method}"),
    "`--method exact`": (lambda c: c.method == "exact", "method exact"),
    "`--method given`": (lambda c: c.method == "given", "method given"),
    "`--routing` other than `reversal`": (lambda c: c.routing != "reversal", "routing {c.routing}"),
    "`--routing midpoint`, `largest-gap` or `combined`": (
        lambda c: c.routing in POLICIES[2:],
        "routing {c.routing}",
    ),
    "`--balance`": (lambda c: c.balance, "balance"),
    "a floor that is not a plain grid": (lambda c: c.floor in OTHER_FLOORS, "plain grid"),
    "more than one block": (lambda c: PLAIN_FLOORS.get(c.floor, 0) > 1, "blocks"),
    "more than four blocks, unless under a policy": (
        lambda c: PLAIN_FLOORS.get(c.floor, 0) > 4 and c.routing not in POLICIES,
        "blocks",
    ),
    "a choice of bins": (lambda c: c.stock != "named", "choice of bins"),
    "priorities or due times, without `--pickers`": (is_ranked, "priorities or due times"),
}


@cache
def listed_pairs():
    text = (support.ROOT / "docs/solving.md").read_text(encoding="utf-8")
    section = text.split("## Features that do not combine")[1].split("\n## ")[0]
    rows = [line.split(" | ") for line in section.splitlines() if line.startswith("| ")]
    return [(row[0].removeprefix("| "), row[1]) for row in rows[1:]]


def clashes(c):
    return [pair for pair in listed_pairs() if all(FEATURES[side][0](c) for side in pair)]


def floor_with_orders(c):
    """On a floor of the kind that was drawn, and with bins at three spots at least."""
    for seed in range(100 * c.seed, 100 * c.seed + 100):
        if c.floor in PLAIN_FLOORS:
            wave = support.random_wave(seed, ORDERS, PLAIN_FLOORS[c.floor], 3, baskets=BASKETS)
        else:
            wave = random_floors.random_wave(seed, c.floor, ORDERS, baskets=BASKETS, bins=BINS)
        is_as_drawn = wave.layout.is_plain_grid == (c.floor in PLAIN_FLOORS)
        if is_as_drawn and len({bin.spot for bin in wave.bins}) >= 3:
            return structs.replace(wave, trolley=structs.replace(wave.trolley, basket_units=None))
    raise AssertionError("no such floor")


def with_scattered_stock(wave, rng, scarce):
    """No line names its bin, and each product lies at three spots."""
    bin_at = {bin.spot: index for index, bin in enumerate(wave.bins)}
    demand = {}
    for order in wave.orders:
        for line in order.lines:
            demand[line.sku] = demand.get(line.sku, 0) + line.quantity
    stock = {
        sku: tuple(
            Stock(bin, units // 3 + 1 if scarce else None)
            for bin in rng.sample(sorted(bin_at.values()), 3)
        )
        for sku, units in demand.items()
    }
    orders = tuple(
        structs.replace(order, lines=tuple(Line(line.sku, line.quantity) for line in order.lines))
        for order in wave.orders
    )
    return structs.replace(wave, orders=orders, stock=stock)


def wave_of(c):
    rng, wave = random.Random(c.seed), floor_with_orders(c)
    if c.stock != "named":
        wave = with_scattered_stock(wave, rng, c.stock == "scarce")
    orders = []
    for number, order in enumerate(wave.orders):
        level = number % 2
        terms = {
            None: {},
            "priority": {"rank": level, "priority": level},
            "due": {"rank": level, "due": f"2026-01-05T06:0{2 + 3 * level}:00"},
        }[c.urgency]
        batch = f"B{number // 2}" if c.method == "given" else ""
        orders.append(structs.replace(order, batch=batch, **terms))
    return structs.replace(wave, orders=tuple(orders))


def options_of(c):
    options = {"method": c.method, "routing": c.routing, "router": c.router, "balance": c.balance}
    options |= {"line_time": 2, "level_times": (0, 1, 3), "jobs": 1}
    if c.pickers:
        options |= {"pickers": c.pickers, "start": "2026-01-05 06:00", "setup_time": 10}
    return options


def with_limits_that_can_be_kept(c, wave, options):
    """Limits a little wider than a simple plan needs, and perhaps that plan to start from."""
    method = "given" if c.method == "given" else "fifo"
    simple = pickwave.solve(wave, **options | {"method": method, "router": "dp", "balance": None})
    routes = simple.trolleys
    limits = {
        "trolleys": len(routes),
        "max_tour_time": 1.1 * max(route.tour_time for route in routes),
    }
    if c.balance:
        measures = [getattr(route, c.balance.replace("time", "tour_time")) for route in routes]
        limits["max_spread"] = max(measures) - min(measures) + 0.1 * max(measures)
    options = options | {name: limits[name] for name in c.limits if name in limits}
    return options | {"replan": simple, "started": [1]} if c.replans else options


def check_refusal(c):
    with pytest.raises(pickwave.InputError) as refusal:
        pickwave.solve(wave_of(c), **options_of(c))
    names = ([FEATURES[side][1].format(c=c) for side in pair] for pair in clashes(c))
    assert any(all(name in str(refusal.value) for name in pair) for pair in names), refusal.value


@pytest.mark.parametrize("seed", range(int(os.environ.get("PICKWAVE_COMBINATIONS", 80))))
def test_a_combination_gives_a_checked_plan_or_a_listed_refusal(seed):
    c = draw(seed)
    print(c)
    if clashes(c):
        check_refusal(c)
        return
    wave = wave_of(c)
    plan = pickwave.solve(wave, **with_limits_that_can_be_kept(c, wave, options_of(c)))
    assert pickwave.check(plan, wave) == []
    assert sorted(order for route in plan.trolleys for order in route.orders) == list("123456")


@pytest.mark.parametrize("pair", listed_pairs(), ids=" with ".join)
def test_each_listed_pair_is_refused_by_itself(pair):
    check_refusal(next(c for c in map(draw, range(100_000)) if clashes(c) == [pair]))
