"""A good tour on any number of blocks: nearest neighbour, then 2-opt and Or-opt moves."""

import random
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.grid.intersections import Edge, IntersectionGraph
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.parameters import TWO_OPT


class _Place(NamedTuple):
    """A point of an aisle, between the cross-aisles `front` and `back`."""

    aisle: int
    depth: float
    front: int
    back: int


def two_opt_tour(grid: Grid, spots: Iterable[Spot], reversal: bool, budget: Budget) -> Tour | None:
    """None if there are too many spots.

    A task is a subaisle with its two ends, or with reversal a pick, which is both its ends. An
    order lists the depot, the ends by which each task is entered and left, and the depot again.
    """
    offsets = grid.offsets(spots)
    places = [place for item in offsets.items() for place in _task_ends(grid, *item, reversal)]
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
    return _tour(graph, [places[end] for end in order[1:-1]], offsets)


def _descend(distances: np.ndarray, order: np.ndarray, budget: Budget) -> np.ndarray:
    slack = 1e-9 * distances.max()
    for _ in range(TWO_OPT.max_sweeps):
        if budget.spent():
            break
        if not (_turn_runs(distances, order, slack) or _move_runs(distances, order, slack)):
            break
    return order


def _task_ends(grid: Grid, subaisle: Subaisle, row: list[float], reversal: bool) -> list[_Place]:
    aisle, block = subaisle
    if not reversal:
        return [_Place(aisle, grid.depths[cross], cross, cross) for cross in (block, block + 1)]
    # Only the outer picks and those at the widest gap can be where the picker turns.
    turns = sorted({row[0], *_widest_gap([row[0], *row]), row[-1]})
    depths = [grid.depths[block] + offset for offset in turns]
    return [_Place(aisle, depth, block, block + 1) for depth in depths for _ in range(2)]


def _widest_gap(offsets: list[float]) -> tuple[float, float]:
    return max(pairwise(offsets), key=lambda gap: gap[1] - gap[0])


def _distances(graph: IntersectionGraph, places: list[_Place]) -> np.ndarray:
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


def _tour(
    graph: IntersectionGraph, places: list[_Place], offsets: dict[Subaisle, list[float]]
) -> Tour:
    """The stretches that the order walks whole, and the least trips to the picks it leaves."""
    grid, tour = graph.grid, Tour()
    corners = _corners(grid, places)
    for aisle, _ in corners[0], corners[-1]:
        graph.add_to_tour(tour, graph.link_to(aisle), 1)
    for pair in pairwise(corners):
        tail, head = sorted(graph.node[corner] for corner in pair)
        graph.add_to_tour(tour, Edge(tail, head, 0), 1)
    for counts in tour.across, tour.through:
        for stretch, times in counts.items():
            counts[stretch] = 2 - times % 2

    reached = {(a, b + side) for a, b in tour.through for side in (0, 1)}
    reached |= {(a + side, c) for a, c in tour.across for side in (0, 1)} | set(corners)
    for (aisle, block), row in offsets.items():
        if (aisle, block) not in tour.through:
            length = grid.block_length(block)
            near, far = _widest_gap([0, *row, length])
            if (aisle, block) not in reached:
                near, far = 0, row[0]
            elif (aisle, block + 1) not in reached:
                near, far = row[-1], length
            tour.from_front[aisle, block], tour.from_back[aisle, block] = near, length - far
    return tour


def _corners(grid: Grid, places: list[_Place]) -> list[tuple[int, int]]:
    """The intersections that lead from place to place, each in line with the one before."""
    corners = [(places[0].aisle, 0)]
    for last, place in pairwise([places[0], *places]):
        if last.aisle != place.aisle:
            by_front, by_back = (
                abs(last.depth - grid.depths[cross]) + abs(place.depth - grid.depths[cross])
                for cross in (last.front, last.back)
            )
            cross = last.front if by_front <= by_back else last.back
            corners += [(last.aisle, cross), (place.aisle, cross)]
        corners.append((place.aisle, place.front if corners[-1][1] <= place.front else place.back))
    return [*corners, (places[-1].aisle, 0)]
