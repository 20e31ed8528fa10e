import math
import re
from itertools import accumulate, combinations, pairwise
from xml.etree import ElementTree

import pytest
from msgspec.structs import replace

import pickwave
from pickwave._reports.drawing.lanes import draw_walk, in_lanes, legs_of
from pickwave._reports.floor_map import draw_layout
from pickwave._reports.route_map import RouteMaps
from tests.checker.by_hand import WAVE
from tests.reports.support import named
from tests.support import random_wave

FLOORS = [(1, 8), (2, 1), (2, 16), (4, 6), (2, 100)]


def pairs(text):
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", text)]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def words(svg, within="."):
    return [text.text for text in svg.findall(f"{within}//{{*}}text")]


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("blocks, aisles", FLOORS)
def test_a_map_runs_from_the_depot_and_back_and_numbers_every_stop(blocks, aisles, routing):
    wave = random_wave(aisles, orders=12, blocks=blocks, aisles=aisles, lines=6, baskets=6)
    plan = pickwave.solve(wave, method="fifo", router="dp", routing=routing, jobs=1)
    for route in plan.trolleys:
        svg = ElementTree.fromstring(RouteMaps(wave).draw(route))
        (left, top), (width, height) = pairs(svg.get("viewBox"))
        line = pairs(svg.find("{*}polyline").get("points"))
        assert all(left < x < left + width and top < y < top + height for x, y in line)
        assert width < 1000

        sign = svg.findall("{*}rect")[-1]
        depot = float(sign.get("x")) + 6, float(sign.get("y")) + 6
        assert max(math.dist(line[0], depot), math.dist(line[-1], depot)) < 13

        tags = words(svg, "{*}g[@class='stops']")
        tags.sort(key=lambda tag: int(re.match(r"\d+", tag)[0]))
        due = 1
        for tag in tags:
            numbers = [int(number) for number in re.findall(r"\d+", tag)]
            assert due is None or numbers[0] == due
            due = None if tag.endswith("+") else numbers[-1] + 1
        assert due in (None, len({pick.bin for pick in route.picks}) + 1)


def test_a_stretch_walked_once_is_drawn_on_its_centre_line():
    path = [(0, 0), (0, 50), (30, 50), (30, 0), (0, 0)]
    assert [leg[:2] for leg in in_lanes(legs_of(path), 4)] == list(pairwise(path))


@pytest.mark.parametrize(
    "path",
    [
        [(0, 0), (0, 50), (0, 0)],
        [(0, 0), (0, 50), (30, 50), (30, 0), (0, 0), (0, 50)],
        [(0, 0), (0, 50), (0, 10), (0, 80), (0, 0)],
    ],
)
def test_each_pass_over_a_stretch_has_a_lane_of_its_own(path):
    xs = [start[0] for start, end, *_ in in_lanes(legs_of(path), 4) if start[0] == end[0] < 20]
    assert len(xs) >= 2
    assert all(abs(one - other) >= 8 for one, other in combinations(xs, 2))


def test_an_arrow_points_the_way_and_keeps_clear_of_stops():
    walk = draw_walk([(0, 100), (0, 0)], stops=[(0, 46)], offset=4)
    moves = pairs(re.search(r'd="M(.*)z"', walk)[1])
    _, tip, *base = accumulate(moves, lambda at, by: (at[0] + by[0], at[1] + by[1]))
    assert base[0][0] == -base[1][0] != 0
    assert all(tip[1] < y for _, y in base)
    assert min(math.dist(corner, (0, 46)) for corner in (tip, *base)) > 4


def test_a_layout_is_drawn_to_scale_with_its_names_and_a_dot_for_each_bin():
    svg = ElementTree.fromstring(draw_layout(WAVE.layout, WAVE.bins))
    assert {"A", "B", "C", "Depot", "y = 0", "y = 10", "y = 20"} <= set(words(svg))
    dots = pairs(svg.find("{*}path[@stroke-linecap]").get("d").replace("h0", " "))
    floor = [(WAVE.layout.aisles[place.aisle].x, -place.y) for place in WAVE.bins]
    scale = math.dist(dots[0], dots[1]) / math.dist(floor[0], floor[1])
    for dot, place in zip(dots, floor, strict=True):
        assert dot == pytest.approx(
            [d + (p - f) * scale for d, p, f in zip(dots[0], place, floor[0], strict=True)]
        )


def test_any_aisle_name_and_a_far_depot_give_a_well_formed_drawing():
    _, wave = named("<b>&\x00")
    svg = ElementTree.fromstring(draw_layout(replace(wave.layout, depot=(-1e9, -1e9)), ()))
    assert "<b>& " in words(svg)
    assert float(svg.get("height")) < 1000
