import math
import random
from itertools import pairwise

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pickwave_common.floor.walkways import walkways_of
from pickwave_workers.lengths.network.distances import ShortestWalks, distances_between
from pickwave_workers.lengths.network.good_walk import good_walk
from tests.floor import random_floors as floors


@pytest.mark.parametrize("kind", floors.KINDS)
def test_distances_equal_those_of_a_plain_search(kind):
    for seed in range(10):
        rng = random.Random(seed)
        layout = floors.random_layout(rng, kind)
        spots = list({floors.random_spot(rng, layout) for _ in range(6)})
        far = floors.distances(layout, spots)
        expected = [[far[a][b] for b in (floors.FINISH, *spots)] for a in (floors.START, *spots)]
        found = distances_between(layout, spots)
        assert found[1:] == pytest.approx(np.array(expected)[1:])
        assert found[0, 1:] == pytest.approx(expected[0][1:])


@pytest.mark.parametrize("kind", floors.KINDS)
@pytest.mark.parametrize("core_size", [0, 5])
def test_contraction_keeps_every_distance(kind, core_size):
    for seed in range(10):
        rng = random.Random(seed)
        layout = floors.random_layout(rng, kind)
        walkways = walkways_of(layout, [floors.random_spot(rng, layout) for _ in range(20)])
        shape = (walkways.num_nodes,) * 2
        graph = csr_array((walkways.lengths, walkways.heads, walkways.first_arcs), shape=shape)
        nodes = rng.sample(range(walkways.num_nodes), 4)
        found = ShortestWalks(walkways, core_size).between(nodes, nodes[::-1])
        assert found == pytest.approx(dijkstra(graph, indices=nodes)[:, nodes[::-1]])


@pytest.mark.parametrize("kind", floors.KINDS)
def test_the_local_search_finds_the_shortest_walk_past_a_few_stops(kind):
    for seed in range(10):
        wave = floors.random_wave(seed, kind, bins=6)
        spots = list({bin.spot for bin in wave.bins})
        distances = distances_between(wave.layout, spots)
        for start in (None, list(range(1, len(spots) + 1))):
            order = good_walk(distances, start)
            assert sorted(order) == list(range(1, len(spots) + 1))
            length = math.fsum(distances[leg] for leg in pairwise([0, *order, 0]))
            assert length == pytest.approx(floors.shortest_tour(wave.layout, spots))
