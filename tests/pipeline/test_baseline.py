from itertools import groupby, pairwise

import pytest
from msgspec.structs import replace

from pickwave._pipeline.baseline import baseline
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.plan import Baseline
from pickwave_common.wave import Line, Order, Trolley
from tests.brute_force import batch_length
from tests.checker.by_hand import A1, A2, B1, C1, C2, WAVE
from tests.support import random_wave


def baseline_of(wave, **keywords):
    return baseline(wave, allocate(wave), **keywords)


def wave_of(*orders, trolley=WAVE.trolley):
    orders = tuple(Order(str(number), tuple(lines)) for number, lines in enumerate(orders))
    return replace(WAVE, orders=orders, trolley=trolley)


def snake_by_graph(wave):
    """One trolley's snake, on shortest paths in a graph of all intersections and stops."""
    layout = wave.layout
    xs = [aisle.x for aisle in layout.aisles]
    bins = [wave.bins[line.bin] for order in wave.orders for line in order.lines]
    stops = {(xs[place.aisle], place.y) for place in bins}
    nodes = ["depot", *stops, *((x, y) for x in xs for y in layout.cross_aisles)]
    far = {(p, q): float("inf") for p in nodes for q in nodes}
    for p in nodes[1:]:
        for q in nodes[1:]:
            if p[0] == q[0] or (p[1] == q[1] and p[1] in layout.cross_aisles):
                far[p, q] = abs(p[0] - q[0]) + abs(p[1] - q[1])
    for x, link in zip(xs, layout.links(), strict=True):
        if link is not None:
            far["depot", (x, layout.depot_y)] = far[(x, layout.depot_y), "depot"] = link
    for via in nodes:
        far = {(p, q): min(length, far[p, via] + far[via, q]) for (p, q), length in far.items()}

    from_right = far["depot", (xs[-1], layout.depot_y)] < far["depot", (xs[0], layout.depot_y)]
    walk = ["depot"]
    for number, (_, some) in enumerate(groupby(sorted(stops, reverse=from_right), lambda s: s[0])):
        walk += sorted(some, key=lambda s: abs(s[1] - layout.depot_y), reverse=number % 2 == 1)
    return sum(far[leg] for leg in pairwise([*walk, "depot"]))


def test_the_snake_has_the_length_worked_out_by_hand():
    wave = wave_of([Line("x", 1, place) for place in (C1, A2, B1, A1, C2)], trolley=Trolley())
    home = (6**2 + 4**2) ** 0.5
    assert baseline_of(wave).distance == pytest.approx(4 + 7 + 11 + 13 + 11 + 16 + home)
    whole = baseline_of(wave, reversal=False)
    assert whole.distance == pytest.approx(4 + 10 + 3 + 10 + 3 + 20 + 20 + home)


@pytest.mark.parametrize("seed", range(24))
def test_the_snake_takes_the_shortest_way_between_its_stops(seed):
    wave = replace(random_wave(seed, orders=4, blocks=1 + seed % 4), trolley=Trolley())
    assert baseline_of(wave).distance == pytest.approx(snake_by_graph(wave))


@pytest.mark.parametrize("reversal", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_the_baseline_is_never_shorter_than_the_shortest_legal_walk(seed, reversal):
    wave = replace(random_wave(seed, orders=3, blocks=1 + seed % 3), trolley=Trolley())
    shortest = batch_length(wave, wave.orders, reversal)
    assert baseline_of(wave, reversal=reversal).distance >= shortest - 1e-6


@pytest.mark.parametrize(
    "trolley",
    [Trolley(baskets=3, basket_units=1), Trolley(weight=0.3), Trolley(volume=3), Trolley(lines=3)],
)
def test_a_full_trolley_is_closed_for_good_whichever_limit_fills_it(trolley):
    orders = [[Line("x", 1, A1, weight=0.1, volume=1)] * size for size in (1, 2, 2, 3, 1)]
    assert baseline_of(wave_of(*orders, trolley=trolley)) == Baseline(4 * 14, 4)


def test_an_empty_wave_has_an_empty_baseline():
    assert baseline_of(wave_of()) == Baseline(0, 0)
