"""Batches and bins chosen together."""

import pytest
from msgspec import structs

import pickwave
from benchmarks.instances import scattered
from pickwave_common.wave import Trolley
from tests.brute_force import partitions
from tests.routing.helpers import scattered_wave, shortest_over_all_bins, without_quantities


def shortest_plan(wave):
    """Over all batches, and all bins for each."""
    batchings = partitions(list(range(len(wave.orders))))
    return min(
        shortest_over_all_bins(wave, batches, reversal=True)
        for batches in batchings
        if max(map(len, batches)) <= wave.trolley.baskets
    )


@pytest.mark.parametrize("is_scarce", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_small_waves_equal_enumeration(seed, is_scarce):
    wave = scattered_wave(seed, orders=4, products=4, places=2 + seed % 2, blocks=1 + seed % 2)
    wave = structs.replace(wave, trolley=Trolley(baskets=2))
    wave = wave if is_scarce else without_quantities(wave)
    assert pickwave.solve(wave).distance == pytest.approx(shortest_plan(wave))


def test_a_hundred_orders_come_close_to_a_long_run_of_a_plain_annealer():
    instance = scattered()[0]
    plan = pickwave.solve(instance.read(), router="dp")
    assert plan.distance < 1.04 * instance.published["annealing"]
