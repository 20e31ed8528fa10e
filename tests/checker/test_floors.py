"""The checker on floors with stretches, a finish, or a network."""

import random
from itertools import pairwise

import pytest
from msgspec.structs import replace

from pickwave_common.checker import check_plan
from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.floor.walkways import walkways_of
from pickwave_common.options import Rules
from pickwave_common.plan import Pick, Route
from pickwave_common.wave import Line, Order, Trolley, Wave
from tests.checker.by_hand import PLAN, WAVE, plan_of
from tests.floor.random_floors import KINDS, random_wave

GRID = Layout(
    aisles=(Aisle("A", 0), Aisle("B", 3), Aisle("C", 6)),
    cross_aisles=(0, 10, 20),
    depot=(3, 10),
    finish=(0, 20),
    closed=(((3, 5), (3, 7)), ((4, 20), (5, 20))),
    one_way=(((0, 0), (0, 20)),),
)
GRID_BINS = (Bin("B5", 1, 5),)
ROUND_BY_C = ((3, 10), (6, 10), (6, 0), (3, 0), (3, 5), (3, 0), (0, 0), (0, 20))

# "near" and "twin" coincide, and only "twin" holds the bin.
NETWORK = Layout.of_network(
    Network(
        names=("in", "near", "twin", "out"),
        points=((0, 0), (0, 5), (0, 5), (4, 5)),
        links=(Link(0, 1, 5), Link(0, 2, 9, True), Link(1, 3, 4), Link(2, 3, 7), Link(3, 2, 4)),
        start=0,
        finish=3,
    )
)
NETWORK_BINS = (Bin.at_point("T", 2),)


def faults(layout, bins, distance, path, points=()):
    """Those of a plan in which one trolley picks from each bin in turn."""
    order = Order("1", tuple(Line("tea", 1, index) for index in range(len(bins))))
    wave = Wave(layout=layout, trolley=Trolley(), bins=tuple(bins), orders=(order,))
    picks = tuple(Pick(place.name, "tea", 1, "1", 1) for place in bins)
    route = Route(id=1, orders=("1",), distance=distance, path=path, points=points, picks=picks)
    return "\n".join(check_plan(plan_of(route, unplanned=()), wave))


def length(path):
    return sum(abs(x2 - x1) + abs(y2 - y1) for (x1, y1), (x2, y2) in pairwise(path))


def test_a_walk_may_reach_the_end_of_a_closed_stretch():
    assert faults(GRID, GRID_BINS, 49, ROUND_BY_C) == ""


@pytest.mark.parametrize(
    ("path", "fault"),
    [
        (((3, 10), (3, 0), (0, 0), (0, 20)), "through the closed stretch from (3, 5) to (3, 7)"),
        (((3, 10), (3, 6.9), *ROUND_BY_C), "through the closed stretch from (3, 5)"),
        ((*ROUND_BY_C[:6], (6, 0), (6, 20), (0, 20)), "through the closed stretch from (4, 20)"),
        (((3, 10), (0, 10), (0, 0), *ROUND_BY_C[3:]), "against the one-way stretch"),
        ((*ROUND_BY_C, (0, 19), (0, 20)), "against the one-way stretch"),
        (((3, 10), (6, 0), *ROUND_BY_C[3:]), "follows no aisle"),
        ((*ROUND_BY_C, (3, 20), (3, 10)), "end at the finish"),
        (ROUND_BY_C[1:], "start at the depot"),
        (((3, 10), (0, 10), (0, 20)), "does not pass bin 'B5'"),
    ],
)
def test_a_doctored_walk_on_a_grid_is_rejected(path, fault):
    assert fault in faults(GRID, GRID_BINS, length(path), path)


def test_a_link_is_no_way_through_a_closed_stretch_or_round_one():
    layout = replace(GRID, depot=(3, -4), finish=None, closed=(((3, 1), (3, 2)),))
    straight_on = ((3, -4), (3, 5), (3, -4))
    assert "through the closed stretch" in faults(layout, GRID_BINS, 18, straight_on)
    by_c = ((3, -4), (6, 0), (6, 10), (3, 10), (3, 5), (3, 10), (6, 10), (6, 0), (3, -4))
    assert faults(layout, GRID_BINS, 46, by_c) == ""
    assert "follows no aisle" in faults(layout, GRID_BINS, 56, ((3, -4), (0, 0), *by_c))


@pytest.mark.parametrize(
    ("points", "distance", "fault"),
    [
        ("in twin out", 13, ""),
        ("in near out twin out", 17, ""),
        ("in twin out", 9, "its path is 13 long"),
        ("in near out", 9, "does not pass bin 'T'"),
        ("in near twin out", 9, "from 'near' to 'twin' follows no link"),
        ("in twin in near out", 27, "from 'twin' to 'in' goes against a one-way link"),
        ("in twin", 9, "do not run from 'in' to 'out'"),
        ("", 0, "do not run from"),
        ("in attic out", 13, "'attic', which the network does not have"),
    ],
)
def test_a_walk_on_a_network_is_followed_by_name(points, distance, fault):
    places = dict(zip(NETWORK.network.names, NETWORK.network.points, strict=True))
    names = tuple(points.split())
    path = tuple(places.get(name, (0, 0)) for name in names)
    found = faults(NETWORK, NETWORK_BINS, distance, path, names)
    assert fault in found and bool(found) == bool(fault)


@pytest.mark.parametrize("path", [((0, 0), (4, 5)), ((0, 0), (0, 6), (4, 5))])
def test_the_path_on_a_network_must_show_the_named_points(path):
    assert "its path" in faults(NETWORK, NETWORK_BINS, 13, path, ("in", "twin", "out"))


def random_walk(rng, walkways):
    """From start to finish by chance; None if it meets a dead end first."""
    nodes = [walkways.start]
    while len(nodes) < 6 or nodes[-1] != walkways.finish:
        first, last = walkways.first_arcs[nodes[-1] : nodes[-1] + 2]
        if first == last or len(nodes) > 300:
            return nodes if nodes[-1] == walkways.finish else None
        nodes.append(walkways.heads[rng.randrange(first, last)])
    return nodes


@pytest.mark.parametrize("kind", KINDS)
def test_any_walk_on_the_walkways_passes_and_a_shorter_distance_does_not(kind):
    rng, walks = random.Random(0), 0
    for seed in range(40):
        wave = random_wave(seed, kind)
        walkways = walkways_of(wave.layout, [place.spot for place in wave.bins])
        nodes = random_walk(rng, walkways) or ()
        at_node = {walkways.node_of[place.spot]: place for place in wave.bins}
        if bins := [at_node[node] for node in dict.fromkeys(nodes) if node in at_node]:
            walks += 1
            distance, path, points = walkways.trace(nodes)
            assert faults(wave.layout, bins, distance, path, points) == ""
            assert "states a distance" in faults(wave.layout, bins, distance - 0.1, path, points)
    assert walks >= 10


@pytest.mark.parametrize("kind", ["closed", "one_way"])
def test_a_walk_that_ignores_the_stretches_passes_only_if_the_walkways_allow_it(kind):
    rng, rejected = random.Random(0), 0
    for seed in range(60):
        layout = random_wave(seed, kind).layout
        inner_depot = (layout.aisles[0].x, layout.cross_aisles[0] + 1)
        layout = replace(layout, depot=inner_depot)
        real = walkways_of(layout)
        nodes_at = {tuple(point): node for node, point in enumerate(real.points.tolist())}
        all_open = walkways_of(replace(layout, closed=(), one_way=()))
        if not (nodes := random_walk(rng, all_open)):
            continue
        steps = pairwise(map(tuple, all_open.points[nodes].tolist()))
        arcs = set(zip(real.tails.tolist(), real.heads.tolist(), strict=True))
        allowed = all(arcs.issuperset(pairwise(between(nodes_at, *step))) for step in steps)
        distance, path, _ = all_open.trace(nodes)
        found = faults(layout, [Bin("B", 0, inner_depot[1])], distance, path)
        assert (found == "") == allowed
        rejected += not allowed
    assert rejected >= 10


def between(nodes_at, start, end):
    (x1, y1), (x2, y2) = sorted([start, end])
    points = [(x, y) for x, y in nodes_at if x1 <= x <= x2 and y1 <= y <= y2]
    return [nodes_at[point] for point in sorted(points, reverse=start > end)]


def test_no_reversal_cannot_be_claimed_off_a_plain_grid():
    wave = Wave(layout=NETWORK, trolley=Trolley(), bins=(), orders=())
    plan = plan_of(unplanned=(), rules=Rules(routing="no-reversal"))
    assert check_plan(replace(plan, rules=Rules()), wave) == []
    assert "no-reversal means nothing" in check_plan(plan, wave)[0]


def test_a_trolley_over_its_units_limit_is_rejected():
    assert check_plan(PLAN, replace(WAVE, trolley=replace(WAVE.trolley, units=11))) == []
    [fault] = check_plan(PLAN, replace(WAVE, trolley=replace(WAVE.trolley, units=10)))
    assert "its load in units is 11, over the limit of 10" in fault
