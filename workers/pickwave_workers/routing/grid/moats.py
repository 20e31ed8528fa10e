"""Sets that grow round the picks until they meet (Goemans and Williamson 1995).

Separation would find these too, but on a wide floor with few picks only one ring a round.
"""

import math
from collections.abc import Iterator
from heapq import heappop, heappush

from pickwave_workers.routing.grid.intersections import DEPOT, IntersectionGraph
from pickwave_workers.routing.parameters import GRID_ROUTING


def moats(graph: IntersectionGraph, seeds: list[tuple[int, int]]) -> Iterator[set[int]]:
    """Every set that forms as all the seeds spread at one pace, up to the depot."""
    if not seeds:
        return
    sources = {node for seed in seeds for node in seed}
    distances = _distances(graph, sources)
    meetings = sorted(
        ((distances[tail] + distances[head] + length) / 2, tail, head)
        for tail, head, length in graph.edges
    )
    part = [{node} for node in range(len(graph.corners))]
    yield from map(set, seeds)
    for _, tail, head in [*((0.0, *seed) for seed in seeds), *meetings]:
        small, large = sorted((part[tail], part[head]), key=len)
        if small is not large:
            large |= small
            for node in small:
                part[node] = large
            if (
                2 < len(large) <= GRID_ROUTING.largest_moat
                and DEPOT not in large
                and large & sources
            ):
                yield set(large)


def _distances(graph: IntersectionGraph, sources: set[int]) -> list[float]:
    """From each node to the nearest source."""
    distances = [math.inf] * len(graph.corners)
    queue = [(0.0, node) for node in sorted(sources)]
    while queue:
        distance, node = heappop(queue)
        if distances[node] == math.inf:
            distances[node] = distance
            for tail, head, length in (graph.edges[edge] for edge in graph.incident[node]):
                heappush(queue, (distance + length, tail if head == node else head))
    return distances
