"""The walkway graph, held against shortest walks that are found without it."""

import random

import numpy as np
import pytest
from msgspec import msgpack
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.floor.walkways import walkways_of
from tests import brute_force
from tests.floor.random_floors import (
    FINISH,
    KINDS,
    START,
    distances,
    random_layout,
    random_spot,
    shortest_tour,
)

AISLES = (Aisle("A", 0.0), Aisle("B", 4.0))


def matrix_of(walkways):
    shape = (walkways.num_nodes,) * 2
    return csr_array((walkways.lengths, walkways.heads, walkways.first_arcs), shape=shape)


@pytest.mark.parametrize("kind", KINDS)
def test_shortest_walks_equal_those_of_a_plain_search(kind):
    rng = random.Random(kind)
    for _ in range(30):
        layout = random_layout(rng, kind)
        spots = [random_spot(rng, layout) for _ in range(5)]
        walkways = walkways_of(layout, spots)
        found, expected = dijkstra(matrix_of(walkways)), distances(layout, spots)
        for source, row in {START: walkways.start, **walkways.node_of}.items():
            for target, column in {FINISH: walkways.finish, **walkways.node_of}.items():
                assert found[row, column] == pytest.approx(expected[source][target])


def test_a_plain_grid_keeps_its_own_rules():
    rng = random.Random(1)
    for _ in range(30):
        layout = random_layout(rng, "plain")
        spots = [random_spot(rng, layout) for _ in range(4)]
        walkways = walkways_of(layout, spots)
        assert walkways.start not in walkways.heads and walkways.finish not in walkways.tails
        expected = brute_force.shortest_walk(layout, spots, True)
        assert shortest_tour(layout, spots) == pytest.approx(expected)


@pytest.mark.parametrize("depot", [(0.0, 0.0), (-2.0, 0.0)])
def test_a_depot_in_line_with_a_cross_aisle_has_no_link_past_a_closed_stretch(depot):
    closed = (((1.0, 0.0), (2.0, 0.0)),)
    layout = Layout(aisles=AISLES, cross_aisles=(0.0, 10.0), depot=depot, closed=closed)
    walkways = walkways_of(layout, [(1, 1.0)])
    found = dijkstra(matrix_of(walkways), indices=walkways.start)
    assert found[walkways.node_of[1, 1.0]] == 10 + 4 + 9 - depot[0]


def test_a_trace_lists_the_turns_and_refuses_a_jump():
    layout = Layout(aisles=AISLES, cross_aisles=(0.0, 10.0), depot=(0.0, -2.0))
    walkways = walkways_of(layout, [(0, 3.0), (0, 6.0)])
    near, far = walkways.node_of.values()
    head = np.flatnonzero((walkways.points == (0, 0)).all(axis=1))[0]
    trace = walkways.trace([walkways.start, head, near, far, far, near, head, walkways.finish])
    assert trace == (16, ((0, -2), (0, 0), (0, 6), (0, 0), (0, -2)), ())
    with pytest.raises(ValueError, match="leaves the walkways"):
        walkways.trace([walkways.start, far, walkways.finish])


@pytest.mark.parametrize("kind", KINDS)
def test_a_layout_survives_the_wire(kind):
    layout = random_layout(random.Random(2), kind)
    copy = msgpack.decode(msgpack.encode(layout), type=Layout)
    assert copy == layout and hash(copy) == hash(layout)
    assert copy.is_plain_grid == (kind == "plain")
