import math
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from threading import Event

import pytest
from msgspec import structs

from benchmarks.branch_and_cut import FIRST_CHECKS, from_plain_start
from benchmarks.instances import foodmart_instance
from pickwave_common.floor.grid import Aisle
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing import connectivity
from pickwave_workers.routing.grid import branch_and_cut, cuts
from pickwave_workers.routing.grid.dp import dp_tour
from pickwave_workers.routing.grid.in_order import tour_of_stops
from pickwave_workers.routing.grid.two_opt import two_opt_tour
from pickwave_workers.routing.grid.walk import walk_of
from pickwave_workers.routing.job import route
from pickwave_workers.routing.parameters import GridRoutingParams
from tests.brute_force import batch_length, shortest_walk
from tests.floor.random_floors import FINISH, START, distances
from tests.routing.helpers import checked_routes
from tests.support import random_layout, random_spot, random_wave

both_routings = pytest.mark.parametrize("reversal", [True, False])


def random_picks(seed, blocks, aisles, picks):
    rng = random.Random(seed * 100 + blocks)
    layout = random_layout(rng, blocks, rng.randint(*aisles))
    return layout, tuple(random_spot(rng, layout) for _ in range(rng.randint(*picks)))


def job_for(layout, spots, **fields):
    return RouteJob(layout=layout, lists=(PickList(spots),), **fields)


@pytest.mark.parametrize(("blocks", "routing"), FIRST_CHECKS)
def test_both_routers_give_the_published_length(data, blocks, routing):
    wave = foodmart_instance("d5_ord5", 8, blocks).read()
    published = pytest.approx(FIRST_CHECKS[blocks, routing], abs=0.005)
    for router in ("dp", "scip"):
        (found,) = checked_routes(wave, routing=routing, router=router)
        assert (found.distance, found.proven) == (published, True)
    bins = {bin.name: (bin.aisle, bin.y) for bin in wave.bins}
    spots = [bins[pick.bin] for pick in found.picks]
    assert from_plain_start(wave.layout, spots, routing == "reversal") == (published, True)


@both_routings
@pytest.mark.parametrize("blocks", [1, 2, 3, 4])
def test_both_routers_agree_with_brute_force(blocks, reversal):
    for seed in range(15):
        layout, spots = random_picks(seed, blocks, aisles=(1, 6), picks=(1, 8))
        shortest, grid = pytest.approx(shortest_walk(layout, spots, reversal)), Grid(layout)
        tour, exact = dp_tour(grid, spots, reversal)
        assert (tour.length(grid), exact) == (shortest, True), seed
        assert from_plain_start(layout, spots, reversal) == (shortest, True), seed


@both_routings
@pytest.mark.parametrize("blocks", [1, 2, 3, 4])
def test_the_routers_agree_on_more_picks_than_brute_force_can_take(blocks, reversal):
    for seed in range(4):
        layout, spots = random_picks(seed, blocks, aisles=(6, 12), picks=(15, 50))
        grid = Grid(layout)
        by_dp = pytest.approx(dp_tour(grid, spots, reversal)[0].length(grid))
        assert from_plain_start(layout, spots, reversal) == (by_dp, True), seed


@both_routings
@pytest.mark.parametrize("blocks", [5, 6, 7])
def test_scip_is_exact_on_more_blocks_than_the_dp(blocks, reversal):
    for seed in range(5):
        layout, spots = random_picks(seed, blocks, aisles=(2, 6), picks=(3, 8))
        shortest = pytest.approx(shortest_walk(layout, spots, reversal))
        result = route(job_for(layout, spots, reversal=reversal), Budget())
        assert (result.walks[0].distance, result.proven) == (shortest, True), seed
        assert from_plain_start(layout, spots, reversal) == (shortest, True), seed


def test_cuts_at_fractional_points_keep_the_tree_small():
    """Guards against SCIP's settings switching the handler's separation off unnoticed."""
    result = route(job_for(*random_picks(1, 6, aisles=(12, 12), picks=(30, 30))), Budget())
    assert result.proven
    assert result.nodes < 20 < result.cuts


def test_two_opt_gives_real_walks_close_to_the_shortest():
    excess = []
    for seed in range(30):
        layout, spots = random_picks(seed, 1 + seed % 15, aisles=(1, 6), picks=(1, 8))
        grid = Grid(layout)
        walk = walk_of(grid, two_opt_tour(grid, spots, Budget()), spots)
        assert walk.path[0] == walk.path[-1] == layout.depot
        assert sum(math.dist(*leg) for leg in pairwise(walk.path)) == pytest.approx(walk.distance)
        excess.append(walk.distance / shortest_walk(layout, spots, False) - 1)
    assert min(excess) > -1e-9
    assert sum(excess) / len(excess) < 0.01


def test_a_tour_made_from_stops_is_no_longer_than_their_order():
    for seed in range(60):
        layout, spots = random_picks(seed, 1 + seed % 9, aisles=(1, 6), picks=(1, 12))
        grid, stops, far = Grid(layout), list(dict.fromkeys(spots)), distances(layout, spots)
        if seed % 2:
            stops = route(job_for(layout, spots, router="dp"), Budget()).walks[0].stops
        walk = walk_of(grid, tour_of_stops(grid, stops), stops)
        as_given = sum(far[here][there] for here, there in pairwise([START, *stops, FINISH]))
        assert sum(math.dist(*leg) for leg in pairwise(walk.path)) == pytest.approx(walk.distance)
        assert walk.distance <= as_given + 1e-9, seed


def test_a_list_can_be_walked_just_as_it_is_given():
    layout, spots = random_picks(2, 6, aisles=(5, 5), picks=(9, 9))
    far = distances(layout, spots)
    as_given = sum(far[here][there] for here, there in pairwise([START, *spots, FINISH]))
    result = route(job_for(layout, spots, keep_order=True), Budget())
    assert (result.walks[0].distance, result.proven) == (pytest.approx(as_given), False)


def test_the_answer_does_not_rest_on_separation(monkeypatch):
    monkeypatch.setattr(
        connectivity.Connectivity, "_separate", lambda self: connectivity.SCIP_RESULT.DIDNOTRUN
    )
    monkeypatch.setattr(branch_and_cut, "grid_cuts", lambda circuit: [])
    for seed in range(6):
        layout, spots = random_picks(seed, 2, aisles=(2, 4), picks=(2, 4))
        shortest = pytest.approx(shortest_walk(layout, spots))
        assert from_plain_start(layout, spots, True) == (shortest, True), seed


@pytest.mark.parametrize("unit", [1e-5, 1e6])
def test_the_unit_of_length_makes_no_difference(unit):
    for seed in range(5):
        layout, spots = random_picks(seed, 3, aisles=(3, 6), picks=(5, 8))
        scaled = structs.replace(
            layout,
            aisles=tuple(Aisle(aisle.name, aisle.x * unit) for aisle in layout.aisles),
            cross_aisles=tuple(y * unit for y in layout.cross_aisles),
            depot=(layout.depot[0] * unit, layout.depot[1] * unit),
            depot_links=tuple(link and link * unit for link in layout.depot_links),
        )
        length, proven = from_plain_start(scaled, [(a, y * unit) for a, y in spots], True)
        assert (length / unit, proven) == (pytest.approx(shortest_walk(layout, spots)), True)


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("router", ["dp", "scip"])
def test_walks_pass_the_checker_and_none_is_falsely_proven(router, routing):
    for seed in range(14):
        blocks = (1, 2, 3, 4, 5, 6, 7)[seed % 7]
        wave = random_wave(seed, orders=3, blocks=blocks, aisles=1 + seed % 5, baskets=6)
        (found,) = checked_routes(wave, router=router, routing=routing, line_time=2, speed=0.8)
        shortest = batch_length(wave, wave.orders, routing == "reversal")
        assert found.proven == (router == "scip" or blocks <= 4 or routing == "reversal")
        assert found.distance > shortest - 1e-5
        assert not found.proven or found.distance == pytest.approx(shortest)


@pytest.mark.parametrize(("blocks", "proven"), [(2, True), (6, False)])
def test_a_job_without_time_returns_the_start_and_builds_no_model(monkeypatch, blocks, proven):
    monkeypatch.delattr(branch_and_cut, "new_model")
    layout, spots = random_picks(1, blocks, aisles=(5, 5), picks=(12, 12))
    start = dp_tour(Grid(layout), spots, False)[0].length(Grid(layout))
    stopped = Event()
    stopped.set()
    for budget in Budget(0), Budget(None, stopped):
        result = route(job_for(layout, spots, reversal=False), budget)
        assert (result.walks[0].distance, result.proven) == (start, proven)


def test_a_search_that_is_cut_short_is_not_proven(monkeypatch):
    monkeypatch.setattr(branch_and_cut, "GRID_ROUTING", GridRoutingParams(node_work=0))
    layout, spots = random_picks(1, 6, aisles=(8, 8), picks=(30, 30))
    result = route(job_for(layout, spots, reversal=False), Budget())
    assert not result.proven
    assert set(result.walks[0].stops) == set(spots)


def test_an_error_in_a_callback_is_not_lost(monkeypatch):
    monkeypatch.setattr(cuts, "component_cuts", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        from_plain_start(*random_picks(1, 2, aisles=(5, 5), picks=(9, 9)), True)


def test_jobs_in_threads_give_the_same_walks_every_time():
    jobs = [job_for(*random_picks(seed, 6, aisles=(10, 11), picks=(8, 16))) for seed in range(6)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda job: route(job, Budget()), jobs))
    assert together == [route(job, Budget()) for job in jobs]
