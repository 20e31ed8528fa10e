"""What the pipeline does with a plan that fails its check."""

import pytest
from msgspec import structs

import pickwave
from pickwave._pipeline.routing import stage
from pickwave_common.wave import Line, Stock, Trolley
from tests.routing.helpers import small_wave


@pytest.mark.parametrize("limits", [{}, {"max_tour_time": 999}, {"balance": "distance"}])
def test_a_bug_in_the_router_is_reported_and_not_routed_round(monkeypatch, limits):
    make_route = stage.make_route

    def forgetful(wave, options, *arguments):
        route = make_route(wave, options, *arguments)
        return structs.replace(route, picks=route.picks[1:]) if options.router == "scip" else route

    monkeypatch.setattr(stage, "make_route", forgetful)
    wave = small_wave([(0, 1.0), (2, 9.0)], [[Line("tea", 1, 0), Line("jam", 1, 1)]])
    with pytest.raises(pickwave.PickwaveError, match="a bug in Pickwave"):
        pickwave.solve(wave, method="fifo", **limits)


def test_better_bins_that_upset_the_spread_are_given_up():
    """Tea and jam share a spot, which the fast choice misses: one walk would shrink to 22."""
    bins = [(0, 5.0), (1, 6.0), (1, 6.0), (2, 9.0), (2, 8.0)]
    stock = {"tea": (Stock(0), Stock(2)), "jam": (Stock(1), Stock(3))}
    orders = [[Line("tea", 1), Line("jam", 1)], [Line("oil", 1, 4)]]
    wave = small_wave(bins, orders, stock, Trolley(baskets=1))
    fast = pickwave.solve(wave, method="fifo", router="dp")
    spread = abs(fast.trolleys[0].distance - fast.trolleys[1].distance)
    assert pickwave.solve(wave, method="fifo").distance < fast.distance
    plan = pickwave.solve(wave, method="fifo", balance="distance", max_spread=spread)
    assert plan.distance == fast.distance
