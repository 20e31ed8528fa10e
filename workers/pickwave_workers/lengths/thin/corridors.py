"""A floor as junctions, and corridors between them that have no turning."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from pickwave_common.floor.walkways import Walkways

Neighbours = dict[int, dict[int, float]]


class Corridor(NamedTuple):
    """The junctions at its `front` and `back`, which may be one, and its length."""

    front: int
    back: int
    length: float


class Corridors(NamedTuple):
    """Junctions keep their node numbers.

    `starts` and `finishes` give the junctions at which a tour may come onto the walkways and leave
    them, with the length of the link. `place_of` gives each node inside a corridor that corridor's
    index and the distance from its front.
    """

    junctions: list[int]
    corridors: list[Corridor]
    starts: dict[int, float]
    finishes: dict[int, float]
    place_of: dict[int, tuple[int, float]]


def corridors_of(walkways: Walkways, most_corridors: int) -> Corridors | None:
    """None if the floor has an arrow, or more than so many corridors."""
    degrees = np.bincount(walkways.tails, minlength=walkways.num_nodes)
    if degrees[degrees > 2].sum() > 4 * most_corridors:
        return None
    graph: Neighbours = defaultdict(dict)
    arcs = walkways.tails.tolist(), walkways.heads.tolist(), walkways.lengths.tolist()
    for tail, head, length in zip(*arcs, strict=True):
        graph[tail][head] = length
    starts, finishes = _take_out_links(graph, walkways.start, walkways.finish)
    graph = _reachable(graph, list(starts))
    if not all(
        graph[head].get(tail) == length for tail in graph for head, length in graph[tail].items()
    ):
        return None

    finishes = {node: link for node, link in finishes.items() if node in graph}
    junctions = [
        node for node in graph if len(graph[node]) != 2 or node in starts or node in finishes
    ]
    found = Corridors(junctions, [], starts, finishes, {})
    _follow_corridors(graph, found)
    return found if len(found.corridors) <= most_corridors else None


def _take_out_links(graph: Neighbours, start: int, finish: int) -> tuple[dict, dict]:
    """Remove a start that no arc enters and a finish that none leaves, and return their links."""
    starts, finishes = {start: 0.0}, {finish: 0.0}
    has_way_back = any(start in heads for heads in graph.values())
    if start != finish and not graph[finish]:
        finishes = {tail: heads.pop(finish) for tail, heads in graph.items() if finish in heads}
    if start != finish and not has_way_back:
        starts = graph.pop(start)
    return starts, finishes


def _reachable(graph: Neighbours, starts: list[int]) -> Neighbours:
    reached = {node: graph[node] for node in starts}
    waiting = list(starts)
    while waiting:
        for head in graph[waiting.pop()]:
            if head not in reached:
                reached[head] = graph[head]
                waiting.append(head)
    return reached


def _follow_corridors(graph: Neighbours, found: Corridors) -> None:
    junctions = set(found.junctions)
    followed: set[tuple[int, int]] = set()
    for front in found.junctions:
        for node, length in graph[front].items():
            if (front, node) in followed:
                continue
            previous = front
            while node not in junctions:
                found.place_of[node] = len(found.corridors), length
                following = next(other for other in graph[node] if other != previous)
                length += graph[node][following]
                previous, node = node, following
            followed.add((node, previous))
            found.corridors.append(Corridor(front, node, length))
