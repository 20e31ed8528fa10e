import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import foodmart_instance, mainz
from pickwave._pipeline.methods import exact
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Aisle, Bin
from pickwave_common.wave import Line, Order, Stock
from tests.brute_force import shortest_plan
from tests.support import random_wave, regular_wave


def solve(wave, **options):
    return pickwave.solve(wave, method="exact", router="dp", **options)


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("seed", range(9))
def test_the_plan_is_the_one_that_brute_force_finds(seed, routing):
    wave = random_wave(seed, orders=6, blocks=1 + seed % 3, aisles=3, lines=2)
    plan = solve(wave, routing=routing)
    assert plan.status == "optimal"
    assert plan.batching.proven
    assert plan.lower_bound == pytest.approx(shortest_plan(wave, routing == "reversal"))


def test_the_proof_names_the_cap_on_trolleys():
    wave = random_wave(3, orders=6, lines=2)
    cap = len(solve(wave).trolleys)
    plan = solve(wave, trolleys=cap)
    assert plan.distance == pytest.approx(shortest_plan(wave, trolleys=cap))
    assert f"The plan is optimal among those with at most {cap} trolleys." in plan.notes


def test_one_order_is_its_own_proof():
    assert solve(random_wave(0, orders=1)).status == "optimal"


def test_a_wave_too_large_to_prove_gets_a_plan_and_a_bound(monkeypatch):
    monkeypatch.setattr(exact, "MOST_ORDERS", 5)
    wave = random_wave(1, orders=7, lines=2)
    plan = solve(wave)
    assert plan.status == "feasible"
    assert 0 < plan.lower_bound < shortest_plan(wave)


def test_the_same_seed_gives_the_same_plan_on_any_number_of_cores():
    wave = random_wave(5, orders=16, baskets=5)
    assert solve(wave, jobs=1).trolleys == solve(wave, jobs=2).trolleys


def test_what_cannot_be_proven_is_refused_by_name():
    wave = random_wave(0)
    with pytest.raises(InputError, match=r"exact .* balance"):
        solve(wave, balance="baskets")
    with pytest.raises(InputError, match=r"exact .* more than 4 blocks"):
        solve(random_wave(0, blocks=5))
    y = wave.layout.cross_aisles[0] + 1
    bins = tuple(Bin(f"B{aisle}", aisle, y) for aisle in range(2))
    stock = {"S": (Stock(0), Stock(1))}
    orders = (Order("1", (Line("S", 1),)),)
    with pytest.raises(InputError, match=r"exact .* choice of bins"):
        solve(structs.replace(wave, bins=bins, stock=stock, orders=orders))


def test_published_optima_are_proven(data):
    (muter,) = mainz("muter/20_36")
    for instance, optimum in [(foodmart_instance("d10_ord20"), 992.40), (muter, 520.2)]:
        plan = solve(instance.read())
        assert (plan.status, plan.distance) == ("optimal", pytest.approx(optimum, abs=0.006))


def test_a_floor_too_vast_to_measure_finely_gives_no_false_proof():
    wave = regular_wave(7, 2, 3)
    vast = structs.replace(wave.layout, aisles=(*wave.layout.aisles, Aisle("far", 1e9)))
    plan = solve(structs.replace(wave, layout=vast))
    assert plan.status == "feasible"
    assert plan.lower_bound <= shortest_plan(wave)
