"""The whole pipeline on floors that are not plain grids."""

import math
import random
from itertools import combinations, pairwise

import pytest
from msgspec import structs

import pickwave
from pickwave._pipeline.baseline import baseline
from pickwave._pipeline.pipeline import Pipeline
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.options import Options
from pickwave_common.wave import Line, Order, Stock, Trolley, Wave
from pickwave_workers.routing.network.view import NetworkView
from tests.floor import random_floors
from tests.floor.random_floors import FINISH, KINDS, START, distances, random_wave, shortest_tour

OTHER_KINDS = [kind for kind in KINDS if kind != "plain"]
LEFT, RIGHT, JOINED = range(3)


def forked_wave(*orders, **fields):
    """A one-way floor: from the start by LEFT (length 4) or RIGHT (6) to JOINED and the finish."""
    network = Network(
        names=("left", "right", "joined", "start", "finish"),
        points=((-1.0, 1.0), (1.0, 1.0), (0.0, 2.0), (0.0, 0.0), (0.0, 3.0)),
        links=tuple(
            Link(*link, one_way=True)
            for link in ((3, 0, 1.5), (0, 2, 1.5), (3, 1, 2.5), (1, 2, 2.5), (2, 4, 1.0))
        ),
        start=3,
        finish=4,
    )
    return Wave(
        layout=Layout.of_network(network),
        trolley=Trolley(baskets=4),
        bins=tuple(Bin.at_point(name, point) for point, name in enumerate("LRJ")),
        orders=tuple(
            Order(str(number), tuple(Line("tea" if b is None else f"S{b}", 1, b) for b in bins))
            for number, bins in enumerate(orders, 1)
        ),
        **fields,
    )


@pytest.mark.parametrize("kind", OTHER_KINDS)
def test_fifo_fills_in_turn_and_never_loses_to_the_baseline(kind):
    for seed in range(5):
        wave = random_wave(seed, kind, orders=5, baskets=2)
        plan = pickwave.solve(wave, method="fifo")
        assert [route.orders for route in plan.trolleys] == [("1", "2"), ("3", "4"), ("5",)]
        assert plan.distance - 1e-5 <= plan.baseline.distance < math.inf


def test_a_networks_baseline_goes_by_the_bins_names():
    wave = random_wave(3, "network", bins=4)
    names = ["A-10", "A-2", "B-1", "A-09"]
    bins = tuple(Bin(name, *bin.spot) for name, bin in zip(names, wave.bins, strict=True))
    order = Order("1", tuple(Line("tea", 1, bin) for bin in range(4)))
    wave = structs.replace(wave, bins=bins, orders=(order,))
    stops = list(dict.fromkeys(bins[index].spot for index in (1, 3, 0, 2)))
    far = distances(wave.layout, stops)
    expected = sum(far[here][there] for here, there in pairwise([START, *stops, FINISH]))
    assert baseline(wave, allocate(wave)).distance == pytest.approx(expected)


@pytest.mark.parametrize(("arrows", "length"), [((), 26), ((((3, 0), (3, 10)),), 40)])
def test_a_grids_baseline_snakes_but_follows_the_arrows(arrows, length):
    aisles = (Aisle("A", 0.0), Aisle("B", 3.0))
    layout = Layout(aisles=aisles, cross_aisles=(0.0, 10.0), depot=(0.0, 1.0), one_way=arrows)
    spots = [(0, 2.0), (0, 8.0), (1, 2.0), (1, 8.0)]
    wave = Wave(
        layout=layout,
        trolley=Trolley(),
        bins=tuple(Bin(f"B{number}", *spot) for number, spot in enumerate(spots)),
        orders=(Order("1", tuple(Line("tea", 1, bin) for bin in range(4))),),
    )
    assert baseline(wave, allocate(wave)).distance == length


@pytest.mark.parametrize("kind", ["closed", "network"])
@pytest.mark.parametrize(
    "options",
    [{"method": "mip"}, {"method": "pio"}, {"method": "exact"}, {"routing": "no-reversal"}],
)
def test_what_needs_a_plain_grid_says_so(kind, options):
    ((name, value),) = options.items()
    with pytest.raises(pickwave.InputError, match=f"{name} {value} .* plain grid"):
        pickwave.solve(random_wave(0, kind), **options)


@pytest.mark.parametrize("kind", ["one_way", "one_way_network", "acyclic"])
def test_two_spots_clash_just_if_no_tour_passes_both(kind):
    outcomes = set()
    for seed in range(40):
        rng = random.Random(seed)
        layout = random_floors.random_layout(rng, kind)
        if layout.network:
            links = [link for link in layout.network.links if rng.random() < 0.8]
            layout = Layout.of_network(structs.replace(layout.network, links=tuple(links)))
        spots = list({random_floors.random_spot(rng, layout) for _ in range(5)})
        floor = NetworkView(layout, [Bin(str(spot), *spot) for spot in spots])
        for some in (*combinations(spots, 2), *combinations(spots, 3)):
            fits = shortest_tour(layout, some) < math.inf
            assert (floor.clash(some) is None) == fits, seed
            outcomes.add(fits)
    assert outcomes == {True, False}


def test_an_order_on_two_branches_is_refused_by_name():
    with pytest.raises(pickwave.InfeasibleError, match=r"order 2 \(bins [LR] and [LR]\)"):
        pickwave.solve(forked_wave([LEFT], [LEFT, RIGHT]), method="fifo")


def test_fifo_and_the_baseline_start_a_new_trolley_at_another_branch():
    plan = pickwave.solve(forked_wave([LEFT], [JOINED], [RIGHT], [RIGHT, JOINED]), method="fifo")
    assert [route.orders for route in plan.trolleys] == [("1", "2"), ("3", "4")]
    assert (plan.distance, plan.baseline.distance) == (10, 10)


@pytest.mark.parametrize("router", ["dp", "scip"])
def test_a_line_takes_the_bin_on_its_orders_branch(router):
    wave = forked_wave([RIGHT, None], stock={"tea": (Stock(LEFT), Stock(RIGHT))})
    (route,) = pickwave.solve(wave, method="fifo", router=router).trolleys
    assert {pick.bin for pick in route.picks} == {"R"}


def test_on_a_large_floor_trolleys_without_scip_share_jobs(monkeypatch):
    wave = random_wave(1, "network", orders=30)
    singly = pickwave.solve(wave, method="fifo", router="dp")
    monkeypatch.setattr(NetworkView, "is_costly_to_send", True)
    assert len(Pipeline(wave, Options(method="fifo", router="dp"), 1).jobs) == 2
    assert len(Pipeline(wave, Options(method="fifo"), 1).jobs) == 10
    assert pickwave.solve(wave, method="fifo", router="dp").trolleys == singly.trolleys
