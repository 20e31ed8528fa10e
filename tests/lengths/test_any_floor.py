import random

import pytest

from pickwave._pipeline.problem import make_problem
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.options import Rules
from pickwave_workers.lengths.network.distances import distances_between
from pickwave_workers.lengths.providers import lengths_for
from pickwave_workers.lengths.thin.tour import thin_tour
from tests.floor import random_floors as floors


def problem_of(wave):
    return make_problem(wave, allocate(wave), Rules())


def test_every_provider_agrees_with_brute_force():
    providers = set()
    for kind in floors.KINDS:
        for seed in range(12):
            rng, wave = random.Random(seed), floors.random_wave(seed, kind, lines=2)
            problem = problem_of(wave)
            provider = lengths_for(problem)
            providers.add(type(provider).__name__)
            batches = [rng.sample(range(6), rng.randint(1, 3)) for _ in range(6)]
            spots = [
                [s for order in batch for s in problem.orders[order].spots] for batch in batches
            ]
            expected = [floors.shortest_tour(wave.layout, some) for some in spots]
            found = provider.best_units(batches) / provider.scale
            assert found == pytest.approx(expected, abs=0.02), (kind, seed)
    assert providers == {"GridLengths", "ThinLengths", "AcyclicLengths", "WalkLengths"}


def test_the_tour_of_a_thin_floor_is_shortest():
    tours = 0
    for kind in floors.KINDS:
        for seed in range(25):
            wave = floors.random_wave(seed, kind, bins=6)
            spots = [bin.spot for bin in wave.bins]
            if (order := thin_tour(wave.layout, spots)) is None:
                continue
            tours += 1
            assert sorted(order) == sorted(set(spots))
            stops = list(range(1, len(order) + 1))
            length = distances_between(wave.layout, order)[[0, *stops], [*stops, 0]].sum()
            assert length == pytest.approx(floors.shortest_tour(wave.layout, spots)), (kind, seed)
    assert tours > 50
