"""Grids with closed and one-way stretches, an inner depot and a finish."""

import random
import tomllib
from pathlib import Path

import numpy as np
import pytest

from pickwave import InputError, read_wave
from pickwave._readers.layouts.layout_file import UnreachableBin, parse_layout, read_layout
from pickwave._readers.layouts.reach import Reachability
from tests.floor.random_floors import FINISH, KINDS, START, distances, random_layout, random_spot
from tests.floor.samples import LAYOUT, edited

KEYS = """\
format = 2
finish = [0, 24]
closed = [[[3, 5], [3, 7]], [[3, 24], [6.5, 24]]]
one_way = [[[0, 0], [0, 24]]]
"""


def parse(keys, depot="[3, 12]"):
    return parse_layout(keys + edited(LAYOUT, "[0, -2]", depot), Path("layout.toml"))


def test_the_new_keys_reach_the_layout():
    layout = parse(KEYS).layout
    assert (layout.start_point, layout.finish_point) == ((3, 12), (0, 24))
    assert layout.closed == (((3, 5), (3, 7)), ((3, 24), (6.5, 24)))
    assert layout.one_way == (((0, 0), (0, 24)),)
    assert not layout.is_plain_grid


def test_keys_that_change_nothing_leave_a_plain_grid():
    idle = parse("finish = [0, -2]\nclosed = []\none_way = []\n", depot="[0, -2]")
    assert idle.layout == parse("", depot="[0, -2]").layout
    assert idle.layout.is_plain_grid


def test_an_aisle_of_format_1_may_have_the_name_of_a_new_key():
    floor = parse_layout(edited(LAYOUT, "C = 6.5", "finish = 6.5"), Path("layout.toml"))
    assert floor.find_bin("finish-01-1").aisle == 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("closed = [[[4, 5], [4, 7]]]", r"\[4, 5\] to \[4, 7\] lies on no walkway.* x = 3,"),
        ("closed = [[[0, 0], [3, 12]]]", "lies on no walkway"),
        ("closed = [[[3, 20], [3, 25]]]", "lies on no walkway.*from y = 0 to 24"),
        ("one_way = [[[0, 11], [3, 11]]]", "lies on no walkway.*cross-aisle is at y = 12"),
        ("closed = [[[3, 5], [3, 5]]]", "has no length"),
        ("closed = [[3, 5], [3, 7]]", "closed must be a list of stretches"),
        ("closed = 3", "closed must be a list of stretches"),
        ('closed = [[[3, "a"], [3, 7]]]', "closed takes a number"),
        ("one_way = [[[0, 0], [0, 24]], [[0, 9], [0, 8]]]", "overlaps one that leads the other"),
        ("finish = [1, 5]", r"the finish at \[1, 5\] lies among the racks"),
        ("finish = [0, 5]\nclosed = [[[0, 4], [0, 6]]]", "no walkway leads from the start to"),
        ('depot_aisle = "A"', "depot_aisle is for a depot in front of the racks"),
    ],
)
def test_a_fault_names_its_line_and_cause(keys, message):
    with pytest.raises(InputError, match=f"layout.toml, line 1: .*{message}"):
        parse(keys + "\n")


def test_opposite_stretches_may_meet_end_to_end():
    assert len(parse("one_way = [[[0, 0], [0, 12]], [[0, 24], [0, 12]]]\n").layout.one_way) == 2


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("closed = [[[3, 5], [3, 7]]]", "cannot be reached, as it lies in a closed stretch"),
        ("closed = [[[3, 1], [3, 2]], [[3, 9], [3, 10]]]", "cannot be reached from the start"),
        ("closed = [[[3, 9], [3, 10]]]\none_way = [[[3, 0], [3, 3]]]", ".* from it to the finish"),
    ],
)
def test_a_bin_that_no_tour_can_pass_is_named(keys, cause):
    floor = parse(keys + "\n")
    with pytest.raises(UnreachableBin, match=f"bin 'B-03-1' {cause}"):
        floor.find_bin("B-03-1")
    assert floor.find_bin("B-06-1").y == 14


def test_only_the_orders_of_an_unreachable_bin_are_faulty():
    layout = tomllib.loads(KEYS + LAYOUT)
    rows = [{"order": n, "sku": "tea", "quantity": 1, "bin": f"B-0{n}-1"} for n in (2, 3)]
    with pytest.raises(InputError, match=r"row 2: bin 'B-03-1' cannot be reached"):
        read_wave(rows, layout=layout)
    wave = read_wave(rows, layout=layout, skip_bad_orders=True)
    assert ([order.id for order in wave.orders], wave.unplanned[0].order) == (["2"], "3")


@pytest.mark.parametrize("kind", KINDS[1:])
def test_reach_agrees_with_a_plain_search(kind):
    rng = random.Random(kind)
    for _ in range(40):
        layout = random_layout(rng, kind)
        spots = [random_spot(rng, layout) for _ in range(8)]
        far, reach = distances(layout, spots), Reachability(layout)
        for spot in spots:
            on_a_tour = far[START][spot] + far[spot][FINISH] < float("inf")
            assert (reach.obstacle(spot) is None) == on_a_tour


def test_a_mapping_gives_what_its_file_gives():
    mapping = tomllib.loads(KEYS + edited(LAYOUT, "[0, -2]", "[3, 12]"))
    mapping |= {"cross_aisles": range(0, 25, 12), "depot": np.array([3, 12]), "depot_aisle": None}
    mapping["one_way"] = (((0, 0), (np.float32(0), np.int64(24))),)
    floor = read_layout(mapping)
    assert (floor.layout, floor.trolley) == (parse(KEYS).layout, parse(KEYS).trolley)
    with pytest.raises(InputError, match=r"layout\['trolley'\]: unknown key 'basket'"):
        read_layout(mapping | {"trolley": {"basket": 4}})


def test_the_footwear_hall_is_read_whole(data):
    floor = read_layout(data / "footwear/layout.toml")
    bins = list(floor.examples())
    assert len(bins) == 2292
    assert not any(map(floor.why_unreachable, bins))
