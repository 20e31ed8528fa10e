"""Small waves, and ways to run the product, that many tests share."""

import math
import os
import random
import subprocess
import sys
from itertools import accumulate
from pathlib import Path

import pytest

from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.wave import Line, Order, Trolley, Wave

ROOT = Path(__file__).resolve().parents[1]
PICKWAVE = [sys.executable, "-m", "pickwave"]


def require(present, reason):
    """Skip without something from outside the project, unless the run insists on everything."""
    if not present:
        (pytest.fail if os.environ.get("PICKWAVE_NO_SKIPS") else pytest.skip)(reason)


def run_cli(*arguments, **keywords):
    command = [*PICKWAVE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=180, **keywords)


def random_layout(rng, blocks, aisles):
    """Uneven spacing, with the depot on either side and joined in any allowed way."""
    xs = list(accumulate(float(rng.randint(1, 6)) for _ in range(aisles)))
    ys = list(accumulate(float(rng.randint(4, 14)) for _ in range(blocks + 1)))
    front, away = rng.choice([(ys[0], -1), (ys[-1], 1)])
    x = rng.choice([rng.choice(xs), rng.uniform(xs[0] - 4, xs[-1] + 4)])
    depot = (x, front + away * rng.choice([0, 1.5, 7]))
    links = ()
    if rng.random() < 0.3:
        joined = rng.choice(xs)
        links = tuple(math.dist(depot, (x, front)) if x == joined else None for x in xs)
    names = tuple(Aisle(f"A{number}", x) for number, x in enumerate(xs))
    return Layout(aisles=names, cross_aisles=tuple(ys), depot=depot, depot_links=links)


def random_spot(rng, layout):
    block = rng.randrange(layout.num_blocks)
    near, far = layout.cross_aisles[block : block + 2]
    return rng.randrange(len(layout.aisles)), near + rng.randint(1, int(far - near) * 2 - 1) / 2


def random_wave(seed, orders=6, blocks=2, aisles=4, lines=3, baskets=3):
    """Every product lies in one bin, and an order takes one or two baskets."""
    rng = random.Random(seed)
    layout = random_layout(rng, blocks, aisles)
    bins = tuple(
        Bin(f"B{number}", *random_spot(rng, layout), rng.randint(1, 3))
        for number in range(max(lines, 3 * aisles * blocks))
    )

    def order(number):
        chosen = rng.sample(range(len(bins)), rng.randint(1, lines))
        return Order(str(number), tuple(Line(f"S{b}", rng.randint(1, 4), b) for b in chosen))

    return Wave(
        layout=layout,
        trolley=Trolley(baskets=baskets, basket_units=2 * lines),
        bins=bins,
        orders=tuple(order(number + 1) for number in range(orders)),
    )


def regular_wave(orders, lines, baskets, blocks=1, depot=(0, -2)):
    """Eight even aisles of 12 slots a block. Every order has `lines` lines and one basket."""
    rng = random.Random(0)
    aisles = tuple(Aisle(str(number), 3.5 * number) for number in range(8))
    ys = tuple(15.0 * block for block in range(blocks + 1))
    spots = [(aisle, y + 2 + slot) for aisle in range(8) for y in ys[:-1] for slot in range(12)]
    bins = tuple(Bin(f"B{number}", *spot) for number, spot in enumerate(spots))

    def order(number):
        chosen = rng.sample(range(len(bins)), lines)
        return Order(str(number), tuple(Line(f"S{b}", 1, b) for b in chosen))

    return Wave(
        layout=Layout(aisles=aisles, cross_aisles=ys, depot=depot),
        trolley=Trolley(baskets=baskets),
        bins=bins,
        orders=tuple(map(order, range(orders))),
    )
