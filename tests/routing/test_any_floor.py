"""Routes on every kind of floor, against brute force and the checker."""

import math
import random
from itertools import product

import pytest
from msgspec import structs

from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_common.wave import Line, Order, Stock, Trolley
from pickwave_workers.budget import Budget
from pickwave_workers.routing import connectivity
from pickwave_workers.routing.job import route
from pickwave_workers.routing.network import cuts, ordering
from pickwave_workers.routing.network import job as network_job
from pickwave_workers.routing.parameters import NetworkRoutingParams
from tests.floor.random_floors import FINISH, KINDS, START, distances, random_wave, shortest_tour
from tests.routing.helpers import checked_routes

every_kind = pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "plain"])


@pytest.fixture
def scip_alone(monkeypatch):
    """SCIP gets the stops as they come, with no help from Held and Karp or from local search."""
    monkeypatch.setattr(ordering, "NETWORK_ROUTING", NetworkRoutingParams(most_exact_stops=0))
    monkeypatch.setattr(ordering, "good_walk", lambda distances, start: start)
    monkeypatch.setattr(ordering, "thin_tour", lambda layout, stops: None)
    monkeypatch.setattr(network_job, "nearer_bins", lambda stops, start, budget: start)


def one_trolley(seed, kind):
    wave = random_wave(seed, kind, orders=4, baskets=4, bins=6)
    spots = {wave.bins[line.bin].spot for order in wave.orders for line in order.lines}
    return wave, pytest.approx(shortest_tour(wave.layout, spots), abs=1e-5)


def scattered(seed, kind, orders, held=None):
    """Three products in three bins each, and orders for one unit of two of them."""
    rng = random.Random(seed)
    stock = {f"S{p}": tuple(Stock(3 * p + k, held) for k in range(3)) for p in range(3)}
    asked = [rng.sample(sorted(stock), 2) for _ in range(orders)]
    return structs.replace(
        random_wave(seed, kind, bins=9),
        trolley=Trolley(),
        stock=stock,
        orders=tuple(
            Order(str(n), tuple(Line(sku, 1) for sku in skus)) for n, skus in enumerate(asked)
        ),
    )


def hall_with_stops(seed, count, one_way=False):
    """Eight aisles and three blocks, with the depot among the racks."""
    aisles = tuple(Aisle(str(number), 3.0 * number) for number in range(8))
    arrows = tuple(((aisle.x, 0.0), (aisle.x, 30.0)) for aisle in aisles[::2]) if one_way else ()
    ys = (0.0, 10.0, 20.0, 30.0)
    layout = Layout(aisles=aisles, cross_aisles=ys, depot=(9.0, 10.0), one_way=arrows)
    spots = [(aisle, y + 0.5) for aisle in range(8) for y in range(30)]
    return layout, tuple(random.Random(seed).sample(spots, count))


def routed(layout, spots, router="scip", seconds=None):
    job = RouteJob(layout=layout, lists=(PickList(tuple(spots)),), router=router)
    return route(job, Budget(seconds))


@every_kind
@pytest.mark.parametrize("router", ["dp", "scip"])
def test_routes_equal_brute_force(kind, router):
    for seed in range(12):
        wave, shortest = one_trolley(seed, kind)
        (found,) = checked_routes(wave, router=router, line_time=2)
        assert (found.distance, found.proven) == (shortest, True), seed


@every_kind
def test_scip_alone_equals_brute_force(kind, scip_alone):
    for seed in range(12):
        wave, shortest = one_trolley(seed, kind)
        (found,) = checked_routes(wave)
        assert (found.distance, found.proven) == (shortest, True), seed


def test_the_answer_does_not_rest_on_separation(scip_alone, monkeypatch):
    skipped = connectivity.SCIP_RESULT.DIDNOTRUN
    monkeypatch.setattr(connectivity.Connectivity, "_separate", lambda self: skipped)
    monkeypatch.setattr(cuts.ArcSeparator, "cluster_cuts", lambda self: [])
    for seed, kind in product(range(5), ("mixed", "network")):
        wave, shortest = one_trolley(seed, kind)
        assert checked_routes(wave)[0].distance == shortest, seed


@pytest.mark.parametrize("one_way", [False, True])
def test_scip_agrees_with_held_and_karp_on_twelve_stops(one_way, request):
    halls = [hall_with_stops(seed, 12, one_way) for seed in range(8)]
    exact = [routed(*hall, router="dp").walks[0].distance for hall in halls]
    request.getfixturevalue("scip_alone")
    assert [routed(*hall).walks[0].distance for hall in halls] == pytest.approx(exact)


def test_on_a_thin_floor_dp_is_exact_for_many_stops(request):
    halls = [hall_with_stops(seed, 30) for seed in range(3)]
    results = [routed(*hall, router="dp") for hall in halls]
    request.getfixturevalue("scip_alone")
    for hall, result in zip(halls, results, strict=True):
        shortest = pytest.approx(routed(*hall).walks[0].distance)
        assert (result.walks[0].distance, result.proven) == (shortest, True)


def test_beyond_few_stops_only_scip_claims_a_proof():
    layout, spots = hall_with_stops(1, 30, one_way=True)
    quick, best = routed(layout, spots, "dp"), routed(layout, spots)
    assert (quick.proven, routed(layout, spots, seconds=0).proven) == (False, False)
    assert best.proven
    assert best.walks[0].distance <= quick.walks[0].distance


@pytest.mark.parametrize("seed", range(4))
def test_a_route_is_never_longer_than_the_order_it_was_given(seed, monkeypatch):
    layout, spots = hall_with_stops(seed, 25, one_way=True)
    (best,) = routed(layout, spots).walks
    monkeypatch.setattr(ordering, "good_walk", lambda distances, start: start[::2] + start[1::2])
    (again,) = routed(layout, best.stops, "dp").walks
    assert again.distance == pytest.approx(best.distance)


def test_any_number_of_stops_is_exact_on_an_acyclic_floor():
    aisle = (Aisle("A", 0.0),)
    ends = (0.0, 1.0), (0.0, 99.0)
    ys = (0.0, 100.0)
    layout = Layout(aisles=aisle, cross_aisles=ys, depot=ends[0], finish=ends[1], one_way=(ends,))
    spots = [(0, float(y)) for y in random.Random(0).sample(range(2, 99), 40)]
    result = routed(layout, spots, "dp")
    assert (result.walks[0].distance, result.proven) == (98, True)
    assert list(result.walks[0].stops) == sorted(spots)


def shortest_over_all_bins(wave, batches):
    """Try every bin for every line."""
    spots = {bin.spot for bin in wave.bins}
    far = distances(wave.layout, spots)

    def tour(stops):
        if not stops:
            return 0
        best = {(frozenset([stop]), stop): far[START][stop] for stop in stops}
        for _ in range(len(stops) - 1):
            longer = {}
            for (made, last), length in best.items():
                for stop in stops - made:
                    key = made | {stop}, stop
                    longer[key] = min(longer.get(key, math.inf), length + far[last][stop])
            best = longer
        return min(length + far[last][FINISH] for (_, last), length in best.items())

    lines = [
        (trolley, line)
        for trolley, batch in enumerate(batches)
        for order in batch
        for line in wave.orders[order].lines
    ]
    choices = set()
    for stocks in product(*(wave.stock[line.sku] for _, line in lines)):
        if all(stocks.count(stock) <= (stock.quantity or math.inf) for stock in stocks):
            taken = list(zip(lines, stocks, strict=True))
            choices.add(
                tuple(
                    frozenset(wave.bins[stock.bin].spot for (t, _), stock in taken if t == trolley)
                    for trolley in range(len(batches))
                )
            )
    lengths = {stops: tour(stops) for stops in set().union(*choices)}
    return min(sum(map(lengths.get, choice)) for choice in choices)


@every_kind
@pytest.mark.parametrize("held", [None, 1])
@pytest.mark.parametrize("alone", [False, True])
def test_one_trolleys_bins_equal_brute_force(kind, held, alone, request):
    if alone:
        request.getfixturevalue("scip_alone")
    for seed in range(4):
        wave = scattered(seed, kind, orders=2, held=held)
        (found,) = checked_routes(wave)
        shortest = pytest.approx(shortest_over_all_bins(wave, [[0, 1]]), abs=1e-5)
        assert (found.distance, found.proven) == (shortest, True), seed


@every_kind
def test_trolleys_that_compete_for_stock_equal_brute_force(kind):
    batches = [[0], [1], [2]]
    for seed in range(4):
        wave = scattered(seed, kind, orders=3, held=1)
        total = sum(found.distance for found in checked_routes(wave, batches))
        assert total == pytest.approx(shortest_over_all_bins(wave, batches), abs=1e-5), seed


def test_a_choice_among_only_some_of_the_bins_is_not_proven(monkeypatch):
    few = NetworkRoutingParams(most_optional_spots=2)
    monkeypatch.setattr(network_job, "NETWORK_ROUTING", few)
    (found,) = checked_routes(scattered(0, "closed", orders=1))
    assert not found.proven
