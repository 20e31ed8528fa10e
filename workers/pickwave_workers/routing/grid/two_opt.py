"""A good tour without reversal on many blocks: nearest neighbour, then 2-opt and Or-opt moves."""

import random
from collections.abc import Iterable

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.grid.in_order import Place, tour_of_places
from pickwave_workers.routing.grid.intersections import IntersectionGraph
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.parameters import TWO_OPT


def two_opt_tour(grid: Grid, spots: Iterable[Spot], budget: Budget) -> Tour | None:
    """None if there are too many spots.

    A task is a subaisle with a pick, which must be walked through. An order lists the depot, the
    ends by which each task is entered and left, and the depot again.
    """
    offsets = grid.offsets(spots)
    places = [
        Place(aisle, grid.depths[cross], cross, cross)
        for aisle, block in offsets
        for cross in (block, block + 1)
    ]
    intersections = len(offsets) * grid.num_blocks
    if not 0 < len(places) <= 2 * TWO_OPT.max_tasks or intersections > TWO_OPT.max_intersections:
        return None
    graph = IntersectionGraph(grid, offsets)
    distances = _distances(graph, places)
    order = _descend(distances, _nearest_neighbour(distances), budget)
    rng = random.Random(0)
    for _ in range(TWO_OPT.kicks if len(order) > 8 else 0):
        # Two runs change places, which no single move undoes.
        head, one, other, tail = np.split(order, sorted(rng.sample(range(1, len(order), 2), 3)))
        kicked = _descend(distances, np.concatenate((head, other, one, tail)), budget)
        order = min(order, kicked, key=lambda ends: distances[ends[0::2], ends[1::2]].sum())
    return tour_of_places(graph, [places[end] for end in order[1:-1]], offsets)


def _descend(distances: np.ndarray, order: np.ndarray, budget: Budget) -> np.ndarray:
    slack = 1e-9 * distances.max()
    for _ in range(TWO_OPT.max_sweeps):
        if budget.spent():
            break
        if not (_turn_runs(distances, order, slack) or _move_runs(distances, order, slack)):
            break
    return order


def _distances(graph: IntersectionGraph, places: list[Place]) -> np.ndarray:
    """Between the places, and in the last row and column to the depot."""
    grid = graph.grid
    aisles, y, fronts, backs = map(np.array, zip(*places, strict=True))
    x, depths = np.array(grid.x)[aisles], np.array(grid.depths)
    by_front, by_back = (abs(y - c)[:, None] + abs(c[:, None] - y) for c in depths[[fronts, backs]])
    across = abs(x[:, None] - x) + np.minimum(by_front, by_back)
    distances = np.pad(np.where(x[:, None] == x, abs(y[:, None] - y), across), (0, 1))
    distances[-1, :-1] = distances[:-1, -1] = y + [
        graph.link_to(place.aisle).length for place in places
    ]
    return distances


def _nearest_neighbour(distances: np.ndarray) -> np.ndarray:
    depot = len(distances) - 1
    order, barred = [depot], np.zeros(depot)
    while len(order) <= depot:
        end = int((distances[order[-1], :-1] + barred).argmin())
        order += [end, end ^ 1]
        barred[[end, end ^ 1]] = np.inf
    return np.array([*order, depot])


def _turn_runs(distances: np.ndarray, order: np.ndarray, slack: float) -> bool:
    """Walk runs of tasks backwards where that is shorter. Returns whether any was."""
    changed = False
    leaves, enters = order[0::2], order[1::2]
    for leg in range(len(leaves) - 1):
        before, first = leaves[leg], enters[leg]
        lasts, afters = leaves[leg + 1 :], enters[leg + 1 :]
        removed = distances[before, first] + distances[lasts, afters]
        gains = removed - distances[before, lasts] - distances[first, afters]
        if gains[best := int(gains.argmax())] > slack:
            run = slice(2 * leg + 1, 2 * (leg + best) + 3)
            order[run], changed = order[run][::-1].copy(), True
    return changed


def _move_runs(distances: np.ndarray, order: np.ndarray, slack: float) -> bool:
    """Move short runs of tasks, either way round, to where they cost least."""
    changed = False
    for size in range(2, 2 * TWO_OPT.longest_moved + 1, 2):
        for first in range(1, len(order) - size, 2):
            run, before, after = order[first : first + size], order[first - 1], order[first + size]
            saved = distances[before, run[0]] + distances[run[-1], after] - distances[before, after]
            rest = np.concatenate((order[:first], order[first + size :]))
            a, b = rest[0::2], rest[1::2]
            for way in run, run[::-1]:
                costs = distances[way[0], a] + distances[way[-1], b] - distances[a, b]
                if costs[leg := int(costs.argmin())] < saved - slack:
                    order[:], changed = np.insert(rest, 2 * leg + 1, way), True
                    break
    return changed
