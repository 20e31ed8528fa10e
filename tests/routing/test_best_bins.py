"""One trolley's choice of bins on the DP's state graph, and fewer picks among equal walks."""

import pytest
from msgspec import structs

import pickwave
from benchmarks.single_picker import generated_file
from pickwave._pipeline.stock.allocation import Draw
from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.wave import Line, Stock
from pickwave_workers.routing.grid import best_bins, job
from pickwave_workers.routing.parameters import StateGraphParams
from tests.routing.helpers import (
    checked_routes,
    scattered_wave,
    shortest_over_all_bins,
    small_wave,
    without_quantities,
)


@pytest.fixture
def state_graph_alone(monkeypatch):
    """No local search beforehand, and no other model to fall back on."""
    monkeypatch.setattr(
        job, "nearer_bins", lambda _, __, picks, ___: tuple(n.start for n in picks.needs)
    )
    monkeypatch.delattr(job, "branch_and_cut")


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("unit", [None, 1, 0.1])
def test_the_state_graph_agrees_with_brute_force(state_graph_alone, routing, unit):
    for seed in range(12):
        wave = scattered_wave(
            seed, orders=2, products=3, blocks=1, aisles=1 + seed % 5, unit=unit or 1
        )
        wave = wave if unit else without_quantities(wave)
        (route,) = checked_routes(wave, routing=routing)
        shortest = shortest_over_all_bins(wave, [[0, 1]], routing == "reversal")
        assert (route.distance, route.proven) == (pytest.approx(shortest), True), seed


def test_the_state_graph_agrees_with_branch_and_cut_where_some_bins_are_named(request):
    waves = []
    for seed in range(6):
        wave = scattered_wave(seed, orders=6, products=10, places=4, lines=3, blocks=1, aisles=9)
        named = structs.replace(
            wave.orders[0], id="named", lines=(Line("tea", 1, 5), Line("jam", 1, 9))
        )
        waves.append(structs.replace(wave, orders=(*wave.orders, named)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(best_bins, "STATE_GRAPH", StateGraphParams(max_blocks=0))
        expected = [checked_routes(wave)[0].distance for wave in waves]
    request.getfixturevalue("state_graph_alone")
    assert [checked_routes(wave)[0].distance for wave in waves] == pytest.approx(expected)


def test_a_single_pickers_proven_route_is_an_optimal_plan(tmp_path):
    path = tmp_path / "picker.txt"
    path.write_text(generated_file(1, "unit", cells=60, spread="classes"))
    plan = pickwave.solve(pickwave.read_wave(path), method="fifo")
    assert (plan.status, plan.lower_bound) == ("optimal", plan.distance)
    fast = pickwave.solve(pickwave.read_wave(path), method="fifo", router="dp")
    assert (fast.status, fast.distance > plan.distance) == ("feasible", True)


FLOORS = {
    "one block": {"cross_aisles": (0.0, 10.0)},
    "two blocks": {"cross_aisles": (0.0, 10.0, 20.0)},
    "not plain": {"cross_aisles": (0.0, 10.0), "closed": (((0.0, 10.0), (3.0, 10.0)),)},
}


@pytest.mark.parametrize("floor", FLOORS)
@pytest.mark.parametrize("full_aisle", [0, 2])
def test_among_equal_walks_the_one_with_fewer_picks_wins(floor, full_aisle, monkeypatch):
    """Two bins of one unit each, and a full one as deep in the same or the mirrored aisle."""
    aisles = tuple(Aisle(name, 3.0 * number) for number, name in enumerate("ABC"))
    layout = Layout(aisles=aisles, depot=(3.0, 0.0), **FLOORS[floor])
    bins = [(0, 1.0), (0, 4.0), (full_aisle, 4.0)]
    stock = {"tea": (Stock(0, 1), Stock(1, 1), Stock(2, 2))}
    wave = structs.replace(small_wave(bins, [[Line("tea", 2)]], stock), layout=layout)
    monkeypatch.setattr(
        "benchmarks.branch_and_cut.allocate", lambda _: [[Draw(0, 0, 1), Draw(0, 1, 1)]]
    )
    (route,) = checked_routes(wave)
    assert ([pick.bin for pick in route.picks], route.distance, route.proven) == (["B2"], 14, True)
