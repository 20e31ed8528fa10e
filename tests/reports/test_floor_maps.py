"""The maps of floors with stretches, a finish, or a network."""

import math
import random
import re
import tomllib
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from msgspec.structs import replace

import pickwave
from pickwave._readers.layouts.layout_file import read_layout
from pickwave._reports.drawing.network_canvas import NetworkCanvas
from pickwave._reports.drawing.simplify import simplified
from pickwave._reports.floor_map import draw_floor, draw_layout
from pickwave._reports.page import render_page
from pickwave._reports.route_map import RouteMaps
from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.floor.network import Link, Network
from tests.floor.random_floors import KINDS, random_wave
from tests.floor.samples import LAYOUT
from tests.reports.test_maps import pairs, words


def commands(svg, name):
    """The points of each figure in the path of this class."""
    path = svg.find(f".//{{*}}path[@class='{name}']")
    return [pairs(figure) for figure in path.get("d").split("M")[1:]]


def boxes(path):
    figures = re.findall(r"M(\S+) (\S+?)H(\S+?)V(\S+?)H", path.get("d"))
    return [tuple(map(float, figure)) for figure in figures]


def covers(rectangles, point):
    x, y = point
    return any(left <= x <= right and top <= y <= bottom for left, top, right, bottom in rectangles)


def sign_places(svg):
    square, circle = svg.findall("{*}rect")[-1], svg.find("{*}circle")
    start = float(square.get("x")) + 6, float(square.get("y")) + 6
    return start, start if circle is None else (float(circle.get("cx")), float(circle.get("cy")))


def fifo_plan(wave):
    return pickwave.solve(wave, method="fifo", router="dp", jobs=1)


@pytest.mark.parametrize("kind", KINDS)
def test_a_route_is_drawn_from_the_start_to_the_finish(kind):
    for seed in range(4):
        wave = random_wave(seed, kind)
        ElementTree.fromstring(draw_layout(wave.layout, wave.bins))
        for route in fifo_plan(wave).trolleys:
            svg = ElementTree.fromstring(RouteMaps(wave).draw(route))
            (left, top), (width, height) = pairs(svg.get("viewBox"))
            walk = pairs(svg.find("{*}polyline").get("points"))
            assert all(left < x < left + width and top < y < top + height for x, y in walk)
            start, finish = sign_places(svg)
            assert max(math.dist(walk[0], start), math.dist(walk[-1], finish)) < 22
            assert any(re.match(r"1\b", word) for word in words(svg, "{*}g[@class='stops']"))


def test_walls_arrows_and_unreachable_bins_are_drawn_where_they_are():
    keys = "finish = [6.5, 24]\nclosed = [[[3, 5], [3, 7]]]\none_way = [[[0, 0], [0, 12]]]\n"
    svg = ElementTree.fromstring(draw_floor(read_layout(tomllib.loads(keys + LAYOUT))))
    assert {"Start", "Finish", "B-03-1"} <= set(words(svg))
    [(cross, *_)] = commands(svg, "unreachable")
    walls = boxes(svg.find("{*}path[@class='walls']"))
    assert len(walls) == 1 and covers(walls, (cross[0] + 4, cross[1] + 4))
    for left, tip, right in commands(svg, "one-way"):
        assert tip[0] == 0 and tip[1] < left[1] == right[1]


def test_a_wall_leaves_an_open_crossing_free_and_a_closed_wing_is_solid():
    aisles = tuple(Aisle(name, 4 * number) for number, name in enumerate("ABC"))
    wing = (((0, 0), (0, 20)), ((4, 10), (4, 20)), ((0, 20), (8, 20)))
    layout = Layout(aisles=aisles, cross_aisles=(0, 10, 20), depot=(8, 0), closed=wing)
    svg = ElementTree.fromstring(draw_layout(layout, ()))
    walls = boxes(svg.find("{*}path[@class='walls']"))
    (width, depth), _ = sign_places(svg)
    assert covers(walls, (0, 0)) and covers(walls, (width / 4, depth / 4))
    assert not covers(walls, (0, depth / 2)) and not covers(walls, (width / 2, 0.75 * depth))


def network_of(points, pairs):
    names = tuple(f"P{number}" for number in range(len(points)))
    links = tuple(Link(one, other, math.dist(points[one], points[other])) for one, other in pairs)
    network = Network(names=names, points=tuple(points), links=links, start=0, finish=0)
    return Layout.of_network(network)


def test_a_dense_network_shows_its_obstacle_and_not_its_links():
    rng = random.Random(0)
    corners = [(x, y) for x in (0, 40, 60, 100) for y in (0, 40, 60, 100)]
    scattered = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(110)]

    def is_inside(x, y):
        return 40 < x < 60 and 40 < y < 60

    def see_each_other(one, other):
        (x1, y1), (x2, y2) = points[one], points[other]
        return not any(
            is_inside(x1 + (x2 - x1) * n / 99, y1 + (y2 - y1) * n / 99) for n in range(99)
        )

    points = [point for point in corners + scattered if not is_inside(*point)]
    links = [pair for pair in combinations(range(len(points)), 2) if see_each_other(*pair)]
    drawing = draw_layout(network_of(points, links), ())
    assert len(links) > 4_000 and len(drawing) < 20_000
    walkways = boxes(ElementTree.fromstring(drawing).find("{*}path[@shape-rendering]"))
    assert not covers(walkways, (400, 400))
    assert all(covers(walkways, (x, y)) for x in (100, 280, 520, 700) for y in range(100, 701, 50))


@pytest.mark.parametrize("points", [[(0, 0)], [(2, 2), (2, 2)], [(0, 0), (0, 1e9)]])
def test_a_network_with_no_width_is_drawn(points):
    layout = network_of(points, [(0, len(points) - 1)][: len(points) - 1])
    svg = ElementTree.fromstring(draw_layout(layout, ()))
    assert 0 < float(svg.get("width")) < 1200 and 0 < float(svg.get("height")) < 1200


def test_a_report_holds_a_networks_floor_once():
    wave = random_wave(0, "network")
    wave = replace(wave, trolley=replace(wave.trolley, baskets=1))
    maps, page = RouteMaps(wave), "".join(render_page(fifo_plan(wave), wave))
    floor = re.search(r'<g id="network-floor">(.*)</g>', maps.shared)[1]
    assert (page.count(floor), page.count('<use href="#network-floor"/>')) == (1, 6)


def test_a_spreadsheet_map_is_drawn_with_its_walls_and_its_bins_names(tmp_path):
    (tmp_path / "floor.csv").write_text("START,>,,#\n<b>,A2;A3,,#\n")
    floor = read_layout({"map": {"file": tmp_path / "floor.csv", "cell": 1}})
    svg = ElementTree.fromstring(draw_floor(floor))
    assert {"<b>", "A2+", "Depot"} <= set(words(svg))
    assert len(boxes(svg.find("{*}path[@class='walls']"))) == 1


def test_a_winding_walk_is_drawn_by_its_turns():
    rng = random.Random(0)
    up = [(rng.random(), y) for y in range(0, 301, 3)]
    path = [*up, *((x, 300) for x in range(3, 91, 3)), (60, 300), (120, 300)]
    assert simplified(np.array(path)) == [up[0], up[-1], (90, 300), (60, 300), (120, 300)]


def test_a_start_far_off_the_floor_does_not_shrink_the_floor():
    row = [(float(x), 100.0 + x % 2) for x in range(10)]
    links = [Link(0, point, 1) for point in range(1, 11)]
    names = tuple(map(str, range(11)))
    network = Network(names=names, points=((0, 0), *row), links=tuple(links), start=0, finish=0)
    canvas = NetworkCanvas(network, 600, 400)
    assert canvas.has_moved_doors
    assert canvas.pixel_of(10)[0] - canvas.pixel_of(1)[0] == pytest.approx(600)
