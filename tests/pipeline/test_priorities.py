import random
from itertools import pairwise

import pytest
from msgspec import structs

import pickwave
from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.options import Options
from pickwave_workers.jobs import run_job
from tests.support import random_wave, regular_wave


def ranked_wave(orders, ranks):
    wave, rng = random_wave(1, orders=orders, baskets=4), random.Random(ranks)
    ranked = (structs.replace(order, rank=rng.randrange(ranks)) for order in wave.orders)
    return structs.replace(wave, orders=tuple(ranked))


@pytest.mark.parametrize("ranks", [2, 4, 1000])
@pytest.mark.parametrize("method", ["search", "savings", "fifo", "mip", "pio"])
def test_no_order_rides_later_than_a_less_urgent_one(method, ranks):
    wave = ranked_wave(12, ranks)
    rank = {order.id: order.rank for order in wave.orders}
    plan = pickwave.solve(wave, method=method, router="dp")
    on_board = [[rank[name] for name in route.orders] for route in plan.trolleys]
    assert all(max(early) <= min(late) for early, late in pairwise(on_board))
    assert len(plan.trolleys) <= 6


def test_a_cap_on_trolleys_holds_across_priorities():
    wave = ranked_wave(20, 3)
    cap = len(pickwave.solve(wave, method="fifo", router="dp").trolleys)
    assert len(pickwave.solve(wave, trolleys=cap, router="dp").trolleys) <= cap


@pytest.mark.parametrize("options", [{"balance": "baskets"}, {"method": "exact"}])
def test_what_cannot_go_with_priorities_is_refused_by_name(options):
    with pytest.raises(pickwave.InputError, match="cannot be combined with priorities"):
        pickwave.solve(ranked_wave(6, 2), **options)


def test_urgent_orders_are_packed_tightly_where_the_cap_needs_it():
    wave = regular_wave(4, 1, 10)
    sizes_and_ranks = zip(wave.orders, (3, 3, 7, 7), (0, 0, 0, 1), strict=True)
    orders = tuple(structs.replace(o, baskets=size, rank=rank) for o, size, rank in sizes_and_ranks)
    plan = pickwave.solve(structs.replace(wave, orders=orders), trolleys=2, max_tour_time=9999)
    assert [route.baskets for route in plan.trolleys] == [10, 10]


def test_with_no_time_left_many_ranks_take_few_steps_and_keep_the_tour_time():
    wave = ranked_wave(300, 1000)
    pipeline = Pipeline(wave, Options(router="dp", max_tour_time=400, line_time=50), 2)
    for _ in range(10):
        if pipeline.plan is None:
            pipeline.advance([run_job(job) for job in pipeline.jobs], 1, interrupted=True)
    assert pickwave.check(pipeline.plan, wave) == []
