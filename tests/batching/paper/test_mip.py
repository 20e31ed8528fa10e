from itertools import combinations
from threading import Event

import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import foodmart
from pickwave._local import run_locally
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.messages.codec import decode_job, decode_result, encode
from pickwave_common.messages.mip import MipJob
from pickwave_common.options import Options, Rules
from pickwave_common.problem import Demand, Problem
from pickwave_common.wave import Trolley
from pickwave_workers.batching.first_fit import first_fit
from pickwave_workers.batching.paper.mip import linear_bound
from pickwave_workers.batching.paper.model import Formulation, MipSolution
from pickwave_workers.batching.paper.notation import Notation, drop_redundant_products
from pickwave_workers.batching.paper.polish import polish
from pickwave_workers.budget import Budget
from pickwave_workers.jobs import run_job
from pickwave_workers.scip import new_model
from tests.batching.paper import plain
from tests.brute_force import shortest_plan
from tests.support import random_wave


def solve(wave, **options):
    defaults = {"method": "mip", "routing": "no-reversal", "router": "dp", "jobs": 1}
    return pickwave.solve(wave, **defaults | options)


@pytest.mark.parametrize("seed", range(12))
def test_the_objective_is_the_least_value_of_equation_36(seed, poor_start):
    wave = random_wave(seed, blocks=1 + seed % 3, aisles=5 - seed % 3)
    wave = plain.scattered(wave, seed) if seed % 2 else wave
    trolleys = plain.fewest_trolleys(wave) + seed // 6
    plan = solve(wave, trolleys=trolleys)
    least = plain.least_total(wave, trolleys, plain.approximation)
    assert plan.batching.objective == pytest.approx(least)
    assert (plan.batching.proven, plan.batching.gap) == (True, 0)
    assert plan.distance >= least - 1e-4


@pytest.mark.parametrize("seed", range(10))
def test_one_block_without_reversal_is_optimal_wherever_the_depot_lies(seed, poor_start):
    wave = random_wave(seed, blocks=1, aisles=5)
    trolleys = plain.fewest_trolleys(wave)
    plan = solve(wave)
    assert plan.distance == pytest.approx(shortest_plan(wave, reversal=False, trolleys=trolleys))
    assert plan.status == "optimal"
    assert any(f"at most {trolleys} trolleys" in note for note in plan.notes)


@pytest.mark.parametrize("seed", range(4))
def test_one_block_is_optimal_over_the_choice_of_bins(seed, poor_start):
    wave = plain.scattered(random_wave(seed, orders=5, blocks=1, aisles=5, lines=2), seed)
    plan = solve(wave, router="scip")
    least = plain.least_total(wave, plain.fewest_trolleys(wave), plain.shortest_over_bins)
    assert (plan.status, plan.distance) == ("optimal", pytest.approx(least))


@pytest.mark.parametrize(("blocks", "routing"), [(1, "reversal"), (2, "no-reversal")])
def test_nothing_is_claimed_where_the_papers_proof_does_not_apply(blocks, routing):
    plan = solve(random_wave(1, blocks=blocks), routing=routing)
    assert (plan.batching.proven, plan.status, plan.lower_bound) == (True, "feasible", None)


@pytest.mark.parametrize("trolley", [Trolley(weight=0.0007, lines=7), Trolley()])
def test_other_loads_than_baskets_are_kept(trolley, poor_start):
    wave = random_wave(3, blocks=1)
    orders = tuple(
        structs.replace(o, lines=tuple(structs.replace(x, weight=n % 3 / 1e4) for x in o.lines))
        for n, o in enumerate(wave.orders)
    )
    wave = structs.replace(wave, orders=orders, trolley=trolley)
    least = shortest_plan(wave, reversal=False, trolleys=plain.fewest_trolleys(wave))
    assert solve(wave).distance == pytest.approx(least)


@pytest.mark.parametrize("switch", ["constraint_39", "constraints_40_47"])
def test_an_ablation_drops_rows_and_keeps_the_optimum(switch, poor_start):
    wave = random_wave(2)
    problem = plain.problem_of(wave)

    def rows(**switches):
        with new_model("test") as model:
            job = MipJob(problem=problem, start=[], **switches)
            Formulation(model, Notation(problem), job, Budget(), 3)
            return model.getNConss()

    assert rows(**{switch: False}) < rows()
    least = plain.least_total(wave, plain.fewest_trolleys(wave), plain.approximation)
    assert solve(wave, **{switch: False}).batching.objective == pytest.approx(least)


@pytest.mark.parametrize("seed", range(9))
def test_any_packing_becomes_a_start_that_satisfies_every_row(seed):
    wave = plain.scattered(random_wave(seed, orders=9, blocks=1 + seed % 3), seed)
    problem = plain.problem_of(wave, balance=(None, "baskets", "time")[seed // 3])
    n, batches = Notation(problem), first_fit(problem, range(9), 1)
    start = MipSolution.of(n, n.indexed(batches))
    for integer, relaxed in ((len(batches) + 1, ()), (1, (1, len(batches) - 1))):
        with new_model("test") as model:
            job = MipJob(problem=problem, start=batches)
            formulation = Formulation(model, n, job, Budget(), integer, relaxed)
            model.setObjective(formulation.distance)
            assert formulation.offer(start)
            assert model.getSolObjVal(model.getSols()[0]) == pytest.approx(start.objective(n))


def test_the_papers_example_of_three_blocks_has_its_value():
    layout = Layout(
        aisles=tuple(Aisle(str(a), 5.0 * a) for a in range(4)),
        cross_aisles=(0, 7, 14, 21),
        depot=(0, -3),
        depot_links=(None, 5.8, 10.1, None),
    )
    order = Demand(((1, 3.0), (2, 3.0), (3, 10.0), (0, 17.0)), (1.0,))
    job = MipJob(problem=Problem(layout, Rules(), (1.0,), [order]), start=[[0]])
    result = decode_result(encode(run_job(decode_job(encode(job)))))
    assert (result.objective, result.proven) == (pytest.approx(82.9), True)


def test_a_product_is_redundant_beside_one_with_fewer_subaisles():
    a, b, c, d = ((aisle, 0) for aisle in range(4))
    products = {frozenset(q) for q in ([a], [a, b], [b, c], [b, c, d], [c, d])}
    assert drop_redundant_products(products) == [{a}, {b, c}, {c, d}]


@pytest.mark.parametrize("name", ["b1_a8_d5_ord15", "b1_a8_d20_ord20", "b2_a8_d10_ord12"])
def test_published_optima_are_reproduced(name, data, poor_start):
    (instance,) = (i for i in foodmart() if i.name == name)
    wave, paper = instance.read(), instance.published
    batching = solve(wave).batching
    assert batching.proven
    assert batching.objective == pytest.approx(paper["approx_value"], abs=0.06)
    job = MipJob(problem=plain.problem_of(wave, trolleys=int(paper["trolleys"])), start=[])
    weak = linear_bound(structs.replace(job, constraints_40_47=False))
    assert weak < linear_bound(job) <= batching.objective + 1e-6


@pytest.mark.parametrize("method", ["mip", "pio"])
def test_a_spent_limit_or_an_interrupt_still_ends_in_an_unproven_plan(method):
    wave, stop = random_wave(0, orders=40, blocks=1), Event()
    stop.set()
    options = Options(method=method, routing="no-reversal", router="dp")
    interrupted = run_locally(wave, options, stop, lambda _: None)
    for plan in (interrupted, solve(wave, method=method, time_limit=1e-6)):
        assert sum(len(trolley.orders) for trolley in plan.trolleys) == 40
        assert (plan.status, plan.batching.proven) == ("feasible", False)


@pytest.mark.parametrize("method", ["mip", "pio"])
def test_a_wave_too_large_is_refused_unless_a_plan_is_due(method):
    wave = random_wave(0, orders=1500)
    with pytest.raises(InputError, match=f"too large for method {method}"):
        solve(wave, method=method)
    plan = solve(wave, method=method, time_limit=0.5)
    assert any("The search batched it instead" in note for note in plan.notes)


def test_polishing_leaves_no_two_trolleys_that_could_share_their_orders_better():
    wave = random_wave(4, orders=9, aisles=3)
    problem = plain.problem_of(wave)
    job = MipJob(problem=problem, start=first_fit(problem, range(9), 1))
    batches = polish(job, Budget())
    assert sorted(order for batch in batches for order in batch) == list(range(9))
    assert len(batches) > 2
    for pair in combinations([[wave.orders[o] for o in batch] for batch in batches], 2):
        both = structs.replace(wave, orders=(*pair[0], *pair[1]))
        least = plain.least_total(both, 2, plain.approximation)
        assert sum(plain.approximation(wave, batch) for batch in pair) == pytest.approx(least)
