"""Sets that grow round the picks until they meet (Goemans and Williamson 1995).

Separation would find these too, but on a wide floor with few picks only one ring a round.
"""

import math
from collections.abc import Iterator
from heapq import heappop, heappush

from pickwave_workers.routing.grid.network import DEPOT, Network

_LARGEST = 150


def moats(network: Network, seeds: list[tuple[int, int]]) -> Iterator[set[int]]:
    """Every set that forms as all the seeds spread at one pace, up to the depot."""
    if not seeds:
        return
    sources = {node for seed in seeds for node in seed}
    far = _distances(network, sources)
    meetings = sorted(
        ((far[tail] + far[head] + length) / 2, tail, head) for tail, head, length in network.edges
    )
    part = [{node} for node in range(len(network.corners))]
    yield from map(set, seeds)
    for _, tail, head in [*((0.0, *seed) for seed in seeds), *meetings]:
        small, large = sorted((part[tail], part[head]), key=len)
        if small is not large:
            large |= small
            for node in small:
                part[node] = large
            if 2 < len(large) <= _LARGEST and DEPOT not in large and large & sources:
                yield set(large)


def _distances(network: Network, sources: set[int]) -> list[float]:
    """From each node to the nearest source."""
    far = [math.inf] * len(network.corners)
    queue = [(0.0, node) for node in sorted(sources)]
    while queue:
        distance, node = heappop(queue)
        if far[node] == math.inf:
            far[node] = distance
            for tail, head, length in (network.edges[edge] for edge in network.incident[node]):
                heappush(queue, (distance + length, tail if head == node else head))
    return far
