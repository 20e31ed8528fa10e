from collections import Counter

import pytest

from benchmarks.instances import mainz
from pickwave._pipeline.parameters import StockParams
from pickwave._pipeline.stock import trolleys
from pickwave._pipeline.stock.allocation import Draw, allocate
from pickwave_common.errors import InfeasibleError
from pickwave_common.wave import Line, Stock
from pickwave_workers.routing.grid import branch_and_cut
from pickwave_workers.routing.parameters import GridRoutingParams
from tests.routing.helpers import (
    checked_routes,
    scattered_wave,
    shortest_over_all_bins,
    small_wave,
    without_quantities,
)

NEAR_AND_FAR = [(0, 1.0), (2, 9.0)]


def total(routes):
    return sum(route.distance for route in routes)


def test_a_line_draws_on_several_bins_after_those_that_name_theirs():
    stock = {"tea": (Stock(0, 0.3), Stock(1, 0.4))}
    wave = small_wave(NEAR_AND_FAR, [[Line("tea", 0.6)], [Line("tea", 0.1, 0)]], stock)
    assert allocate(wave) == [[Draw(0, 0, 0.2), Draw(0, 1, 0.4)], [Draw(0, 0, 0.1)]]


def test_the_fast_choice_keeps_near_the_orders_other_picks_or_else_the_depot():
    orders = [[Line("tea", 1), Line("jam", 1, 2)], [Line("tea", 1)]]
    wave = small_wave([*NEAR_AND_FAR, (2, 8.5)], orders, {"tea": (Stock(0), Stock(1))})
    assert [draws[0].bin for draws in allocate(wave)] == [1, 0]


def test_every_shortage_is_named():
    stock = {"tea": (Stock(0, 2), Stock(1, 1)), "jam": (Stock(1, 1), Stock(0, 9))}
    lines = [Line("tea", 5), Line("jam", 2, 1), Line("oil", 1)]
    with pytest.raises(InfeasibleError) as caught:
        allocate(small_wave(NEAR_AND_FAR, [lines], stock))
    assert "tea is short by 2 (5 ordered, 3 in stock)" in str(caught.value)
    assert "jam in bin B1 is short by 1 (2 ordered, 1 in stock)" in str(caught.value)
    assert "oil is short by 1 (1 ordered, 0 in stock)" in str(caught.value)


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("stated", [True, False])
def test_one_trolleys_bins_agree_with_brute_force(routing, stated):
    for seed in range(10):
        wave = scattered_wave(seed, orders=1, products=4, lines=4, blocks=1 + seed % 5)
        wave = wave if stated else without_quantities(wave)
        (route,) = checked_routes(wave, routing=routing)
        shortest = shortest_over_all_bins(wave, [[0]], routing == "reversal")
        assert (route.distance, route.proven) == (pytest.approx(shortest), True), seed


@pytest.mark.parametrize(("routing", "unit"), [("reversal", 1), ("no-reversal", 0.1)])
def test_trolleys_that_compete_for_stock_agree_with_brute_force(routing, unit):
    batches, reversal, outcomes = [[0, 1], [2], [3]], routing == "reversal", set()
    for seed in range(8):
        wave = scattered_wave(seed, orders=4, blocks=1 + seed % 3, unit=unit)
        routes = checked_routes(wave, batches, routing=routing)
        assert total(routes) == pytest.approx(shortest_over_all_bins(wave, batches, reversal)), seed
        for route, batch in zip(routes, batches, strict=True):
            alone = shortest_over_all_bins(wave, [batch], reversal)
            assert route.proven == (route.distance == pytest.approx(alone)), seed
            outcomes.add(route.proven)
    assert outcomes == {True, False}


def test_many_competing_trolleys_overdraw_nothing_and_none_grows_longer():
    wave = scattered_wave(3, orders=60, products=20, places=4, lines=3, aisles=6)
    batches = [[order, order + 1] for order in range(0, 60, 2)]
    fast, best = checked_routes(wave, batches, router="dp"), checked_routes(wave, batches)
    assert all(new.distance <= old.distance for old, new in zip(fast, best, strict=True))
    assert total(best) < total(fast)


@pytest.mark.parametrize("settings", [{"router": "dp"}, {"keep_bins": True}])
def test_bins_that_are_not_chosen_anew_stay_as_drawn_and_unproven(settings):
    wave = without_quantities(scattered_wave(2, orders=3, products=6, lines=3))
    drawn = Counter(wave.bins[draw.bin].name for draws in allocate(wave) for draw in draws)
    (route,) = checked_routes(wave, **settings)
    assert Counter(pick.bin for pick in route.picks) == drawn
    assert not route.proven


def test_a_trolley_too_large_for_a_model_still_gets_better_bins(monkeypatch):
    monkeypatch.setattr(branch_and_cut, "GRID_ROUTING", GridRoutingParams(max_size=0))
    wave = without_quantities(scattered_wave(4, orders=6, products=20, lines=3, aisles=10))
    (fast,), (better,) = checked_routes(wave, router="dp"), checked_routes(wave)
    assert better.distance < fast.distance
    assert not better.proven


def test_a_choice_among_only_some_of_the_bins_is_not_proven(monkeypatch):
    monkeypatch.setattr(trolleys, "STOCK", StockParams(most_offered_bins=2))
    (route,) = checked_routes(without_quantities(scattered_wave(1, orders=1)))
    assert not route.proven


@pytest.mark.parametrize("number", range(12))
def test_the_single_picker_files_give_their_published_optimum(data, number):
    instance = mainz("single-picker")[number]
    (route,) = checked_routes(instance.read())
    assert (route.distance, route.proven) == (instance.published["best"], True)
