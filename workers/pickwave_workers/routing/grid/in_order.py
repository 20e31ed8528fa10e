"""From places in walking order to a tour that is no longer than that walk."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pickwave_common.floor.grid import Spot
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.grid.intersections import Edge, IntersectionGraph
from pickwave_workers.routing.grid.tour import Tour


class Place(NamedTuple):
    """A point of an aisle, between the cross-aisles `front` and `back`."""

    aisle: int
    depth: float
    front: int
    back: int


def tour_of_stops(grid: Grid, stops: Sequence[Spot]) -> Tour:
    """For a picker who may turn round anywhere."""
    places = []
    for stop in stops:
        (aisle, block), offset = grid.locate(stop)
        places.append(Place(aisle, grid.depths[block] + offset, block, block + 1))
    offsets = grid.offsets(stops)
    return tour_of_places(IntersectionGraph(grid, offsets), places, offsets)


def tour_of_places(
    graph: IntersectionGraph, places: list[Place], offsets: dict[Subaisle, list[float]]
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


def _corners(grid: Grid, places: list[Place]) -> list[tuple[int, int]]:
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


def _widest_gap(offsets: list[float]) -> tuple[float, float]:
    return max(pairwise(offsets), key=lambda gap: gap[1] - gap[0])
