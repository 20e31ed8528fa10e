"""Seeded small floors of every kind, with waves on them, and walks found without the product."""

import heapq
import math
import random
from collections import defaultdict
from itertools import accumulate, pairwise, permutations

from msgspec.structs import replace

from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.wave import Line, Order, Trolley, Wave
from tests import support

GRID_KINDS = ("plain", "closed", "one_way", "inner_depot", "finish", "mixed")
NETWORK_KINDS = ("network", "one_way_network", "acyclic")
KINDS = (*GRID_KINDS, *NETWORK_KINDS)

START, FINISH = "start", "finish"


def random_wave(seed, kind, orders=6, lines=3, baskets=3, bins=10):
    """Every product lies in one bin, an order takes one basket, and any bins fit one tour."""
    rng = random.Random(f"{kind} {seed}")
    spots = []
    while len(spots) < 3:
        layout = random_layout(rng, kind)
        spots = _spots_of_one_tour(rng, layout, bins)
    places = tuple(Bin(f"B{n}", *rng.choice(spots), rng.randint(1, 3)) for n in range(bins))

    def order(number):
        chosen = rng.sample(range(bins), rng.randint(1, lines))
        return Order(str(number), tuple(Line(f"S{b}", rng.randint(1, 4), b) for b in chosen))

    return Wave(
        layout=layout,
        trolley=Trolley(baskets=baskets),
        bins=places,
        orders=tuple(order(number + 1) for number in range(orders)),
    )


def random_layout(rng, kind):
    """Parts of it, or the finish, may be out of reach."""
    return _random_network(rng, kind) if kind in NETWORK_KINDS else _random_grid(rng, kind)


def random_spot(rng, layout):
    if layout.network:
        return rng.randrange(len(layout.network.points)), 0.0
    return support.random_spot(rng, layout)


def shortest_tour(layout, spots):
    """The length of the shortest tour past these spots, by trying every order; inf if none."""
    spots = list(set(spots))
    far = distances(layout, spots)
    return min(
        sum(far[here][there] for here, there in pairwise([START, *order, FINISH]))
        for order in permutations(spots)
    )


def distances(layout, spots):
    """`[a][b]` is the shortest walk from a to b, each a spot, START or FINISH; inf if none."""
    steps = _network_steps(layout.network) if layout.network else _grid_steps(layout, spots)
    place = {spot: spot[0] if layout.network else layout.point_of(spot) for spot in spots}
    place |= {START: START, FINISH: FINISH}
    reached = {name: _dijkstra(steps, node) for name, node in place.items()}
    return {a: {b: reached[a].get(place[b], math.inf) for b in place} for a in place}


def _spots_of_one_tour(rng, layout, count):
    spots = list(dict.fromkeys(random_spot(rng, layout) for _ in range(count)))
    far = distances(layout, spots)
    kept = []
    for spot in spots:
        on_a_tour = far[START][spot] + far[spot][FINISH] < math.inf
        if on_a_tour and all(min(far[spot][other], far[other][spot]) < math.inf for other in kept):
            kept.append(spot)
    return kept


def _random_grid(rng, kind):
    if kind == "plain":
        return support.random_layout(rng, rng.randint(1, 3), rng.randint(1, 4))
    xs = list(accumulate(float(rng.randint(2, 6)) for _ in range(rng.randint(2, 4))))
    ys = list(accumulate(float(rng.randint(4, 12)) for _ in range(rng.randint(2, 4))))

    def marks(lines):
        return [*lines, *(float(rng.randint(int(lines[0]), int(lines[-1]))) for _ in range(2))]

    def stretch():
        if rng.random() < 0.6:
            x = rng.choice(xs)
            return tuple((x, y) for y in rng.sample(sorted(set(marks(ys))), 2))
        y = rng.choice(ys)
        return tuple((x, y) for x in rng.sample(sorted(set(marks(xs))), 2))

    def end():
        outside = rng.choice([*xs, xs[0] - 2]), rng.choice([ys[0] - 3, ys[0], ys[-1] + 1.5])
        return outside if rng.random() < 0.4 else stretch()[0]

    def has(feature):
        return kind == feature or (kind == "mixed" and rng.random() < 0.7)

    aisles = tuple(Aisle(f"A{number}", x) for number, x in enumerate(xs))
    layout = Layout(aisles=aisles, cross_aisles=tuple(ys), depot=end())
    if has("inner_depot"):
        layout = replace(layout, depot=(rng.choice(xs), rng.choice([ys[0] + 1, ys[-1] - 2])))
    while has("finish") and layout.finish_point == layout.depot:
        layout = replace(layout, finish=end())
    for key in ("closed", "one_way"):
        if has(key):
            layout = replace(layout, **{key: tuple(stretch() for _ in range(rng.randint(1, 3)))})
    return layout


def _random_network(rng, kind):
    """Points may coincide, and links may be parallel or have a stated length, even of zero."""
    count = rng.randint(6, 14)
    points = [(float(rng.randint(0, 6)), float(rng.randint(0, 6))) for _ in range(count)]
    pairs = [*pairwise(range(count)), *(rng.sample(range(count), 2) for _ in range(count))]

    def link(tail, head):
        straight = round(math.dist(points[tail], points[head]), 3)
        length = straight if rng.random() < 0.7 else float(rng.randint(0, 9))
        if kind == "acyclic":
            return Link(min(tail, head), max(tail, head), length, True)
        return Link(tail, head, length, kind == "one_way_network" and rng.random() < 0.6)

    network = Network(
        names=tuple(f"P{number}" for number in range(count)),
        points=tuple(points),
        links=tuple(link(*pair) for pair in pairs),
        start=0,
        finish=count - 1 if kind == "acyclic" else rng.choice([0, rng.randrange(count)]),
    )
    return Layout.of_network(network)


def _network_steps(network):
    steps = defaultdict(list, {START: [(network.start, 0)], network.finish: [(FINISH, 0)]})
    for link in network.links:
        steps[link.tail].append((link.head, link.length))
        if not link.one_way:
            steps[link.head].append((link.tail, link.length))
    return steps


def _grid_steps(layout, spots):
    ends = [layout.start_point, layout.finish_point]
    points = {(aisle.x, y) for aisle in layout.aisles for y in layout.cross_aisles}
    points |= {*map(layout.point_of, spots), *filter(layout.is_on_walkway, ends)}
    points |= {end for stretch in layout.closed + layout.one_way for end in stretch}
    lines = [sorted(p for p in points if p[0] == aisle.x) for aisle in layout.aisles]
    lines += [sorted(p for p in points if p[1] == y) for y in layout.cross_aisles]

    def covers(stretch, one, other):
        return all(
            math.isclose(sum(math.dist(end, p) for end in stretch), math.dist(*stretch))
            for p in (one, other)
        )

    def is_open(one, other):
        against = [way for way in layout.one_way if (way[0] < way[1]) != (one < other)]
        return not any(covers(stretch, one, other) for stretch in (*layout.closed, *against))

    steps = defaultdict(list)
    for line in lines:
        for one, other in (*pairwise(line), *pairwise(reversed(line))):
            if is_open(one, other):
                steps[one].append((other, math.dist(one, other)))
    steps[START] += (layout.start_links() or {ends[0]: 0}).items()
    for point, length in (layout.finish_links() or {ends[1]: 0}).items():
        steps[point].append((FINISH, length))
    if ends[0] == ends[1]:
        steps[START].append((FINISH, 0))
    return steps


def _dijkstra(steps, source):
    found, queue, pushes = {}, [(0.0, 0, source)], 0
    while queue:
        length, _, node = heapq.heappop(queue)
        if node not in found:
            found[node] = length
            for following, step in steps[node]:
                pushes += 1
                heapq.heappush(queue, (length + step, pushes, following))
    return found
