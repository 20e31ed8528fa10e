import random
from itertools import combinations
from typing import get_args

import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import mainz
from pickwave_common.checker import check_plan
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.options import Policy, Rules
from pickwave_common.problem import Demand, Problem
from pickwave_common.wave import Line, Order, Trolley, Wave
from pickwave_workers.lengths.providers import lengths_for
from pickwave_workers.routing.policies import PolicyRouter
from tests.brute_force import batchings, shortest_walk
from tests.support import random_layout, random_spot, random_wave

POLICIES = get_args(Policy)

HALL = Layout(
    aisles=tuple(Aisle(str(number), 3.0 * number) for number in range(5)),
    cross_aisles=(0.0, 10.0),
    depot=(0.0, 0.0),
)


def blocks_for(policy, seed):
    return 1 + seed % 6 if policy in ("s-shape", "return") else 1


def wave_of(layout, spots):
    bins = tuple(Bin(f"B{number}", *spot) for number, spot in enumerate(spots))
    lines = tuple(Line(f"S{number}", 1, number) for number in range(len(bins)))
    return Wave(layout=layout, trolley=Trolley(baskets=1), bins=bins, orders=(Order("1", lines),))


@pytest.mark.parametrize(
    ("policy", "in_aisles"),
    [
        ("s-shape", 4 * 10 + 2 * 3),
        ("return", 2 * (2 + 9 + 6 + 1 + 3)),
        ("midpoint", 2 * 10 + 2 * (1 + (4 + 4) + 1)),
        ("largest-gap", 2 * 10 + 2 * (1 + 6 + 1)),
        ("combined", 10 + 2 * 1 + 10 + 2 * 1 + 2 * 3),
    ],
)
def test_a_walk_worked_out_by_hand(policy, in_aisles):
    spots = [(0, 2.0), (1, 9.0), (2, 4.0), (2, 6.0), (3, 1.0), (4, 3.0)]
    plan = pickwave.solve(wave_of(HALL, spots), routing=policy)
    assert plan.distance == plan.baseline.distance == in_aisles + 2 * 12
    assert plan.rules.routing == policy


@pytest.mark.parametrize("policy", POLICIES)
def test_batching_measures_the_walks_and_no_order_shortens_one(policy):
    for seed in range(40):
        rng = random.Random(seed)
        layout = random_layout(rng, blocks_for(policy, seed), rng.randint(1, 8))
        lists = [{random_spot(rng, layout) for _ in range(rng.randint(1, 4))} for _ in range(6)]
        lists[0].add((0, rng.choice(layout.cross_aisles)))
        orders = [Demand(tuple(sorted(spots)), (1.0,)) for spots in lists]
        provider = lengths_for(Problem(layout, Rules(routing=policy), (9.0,), orders))
        batches = [batch for size in range(1, 7) for batch in combinations(range(6), size)]
        lengths = dict(zip(batches, provider.units(batches).tolist(), strict=True))
        router, (step, error) = PolicyRouter(layout, policy), provider.resolution()
        for batch, length in lengths.items():
            walk = router.walk(spot for order in batch for spot in lists[order])
            assert length == pytest.approx(walk.distance * provider.scale, abs=error + 1e-3)
            assert length % step == 0
            for fewer in filter(None, combinations(batch, len(batch) - 1)):
                assert lengths[fewer] <= length + 2 * error


@pytest.mark.parametrize("policy", POLICIES)
def test_an_aisle_with_more_places_than_one_word_holds(policy):
    rng = random.Random(1)
    spots = [(rng.randrange(4), rng.randint(1, 99) / 10) for _ in range(600)]
    orders = [Demand((spot,), (1.0,)) for spot in spots]
    batches = [rng.sample(range(600), rng.randint(1, 12)) for _ in range(100)]
    lengths = lengths_for(Problem(HALL, Rules(routing=policy), (9.0,), orders)).lengths(batches)
    router = PolicyRouter(HALL, policy)
    assert lengths == pytest.approx([router.walk(spots[o] for o in b).distance for b in batches])


@pytest.mark.parametrize("policy", POLICIES)
def test_every_walk_passes_the_checker_and_none_beats_the_shortest(policy):
    for seed in range(60):
        rng = random.Random(seed)
        layout = random_layout(rng, blocks_for(policy, seed), rng.randint(1, 7))
        spots = sorted({random_spot(rng, layout) for _ in range(rng.randint(1, 7))})
        wave = wave_of(layout, spots)
        plan = pickwave.solve(wave, routing=policy, method="fifo")
        assert check_plan(plan, wave) == []
        assert plan.distance >= shortest_walk(layout, spots) - 1e-6


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize("policy", POLICIES)
def test_batches_are_the_best_for_the_policy(policy, method):
    wave = random_wave(4, orders=6, blocks=blocks_for(policy, 4), aisles=6)
    router = PolicyRouter(wave.layout, policy)

    def length(batch):
        return router.walk(wave.bins[x.bin].spot for order in batch for x in order.lines).distance

    best = min(sum(map(length, batches)) for batches in batchings(wave))
    plan = pickwave.solve(wave, routing=policy, method=method)
    assert plan.distance == pytest.approx(best)
    assert (plan.status == "optimal") == (method == "exact")


@pytest.mark.parametrize(
    "options",
    [{"method": method} for method in ("savings", "mip", "pio")]
    + [{"balance": "distance"}, {"max_tour_time": 150.0}],
)
def test_a_policy_combines_with_the_other_methods_and_with_side_limits(options):
    wave = random_wave(2, blocks=1)
    plan = pickwave.solve(wave, routing="return", **options)
    assert check_plan(plan, wave) == []
    assert plan.lower_bound is None


@pytest.mark.parametrize("policy", POLICIES)
def test_the_proven_values_of_wahlen_and_gschwind_are_proven_again(data, policy):
    for instance in mainz("muter/20_24", "muter/20_48", table="policies"):
        plan = pickwave.solve(instance.read(), routing=policy, method="exact")
        assert plan.status == "optimal"
        assert plan.distance == pytest.approx(instance.published[policy])


@pytest.mark.parametrize("policy", ["midpoint", "largest-gap", "combined"])
def test_a_policy_for_one_block_is_refused_on_more(policy):
    with pytest.raises(InputError, match=rf"routing {policy} .* 2 blocks"):
        pickwave.solve(random_wave(0, blocks=2), routing=policy)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"closed": (((3.0, 1.0), (3.0, 2.0)),)}, "closed"),
        ({"one_way": (((3.0, 0.0), (3.0, 10.0)),)}, "one-way stretches"),
        ({"finish": (12.0, 0.0)}, "finish"),
        ({"depot": (3.0, 5.0)}, "depot among the racks"),
    ],
)
def test_a_policy_is_refused_where_its_walks_may_not_exist(change, named):
    wave = wave_of(structs.replace(HALL, **change), [(0, 2.0)])
    with pytest.raises(InputError, match=rf"routing s-shape .* {named}"):
        pickwave.solve(wave, routing="s-shape")
