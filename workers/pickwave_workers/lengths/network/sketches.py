"""Sketches of where an order's picks lie, on a floor that is known by its distances alone.

Landmarks are spread over the stops, and each stop belongs to the nearest. The first few make the
regions. All of them make the cells of the approach, joined in a tree that grows from the start.
"""

import numpy as np

from pickwave_common.floor.grid import Layout
from pickwave_workers.lengths.network.distances import shortest_walks
from pickwave_workers.lengths.protocol import REGION_BITS, SKETCH_WORDS, Sketches
from pickwave_workers.lengths.stops import OrderStops

_REGIONS = 40
"""About as many as a hall has subaisles, for which the search's use of regions was made."""

_MOST_CANDIDATES = 512
"""Landmarks are chosen among a sample of the stops, which keeps the time linear."""

_DETOUR_WEIGHT = 0.5
"""Between 0 for the shortest tree and 1 for the tree of shortest walks (Alpert et al. 1995)."""


def network_sketches(layout: Layout, stops: OrderStops) -> Sketches:
    walks, nodes = shortest_walks(layout, stops.spots)

    candidates = nodes[:: 1 + len(nodes) // _MOST_CANDIDATES]
    one_way = walks.between(candidates, candidates)
    # The shorter of the two ways says more of nearness where there are arrows.
    among_candidates = np.minimum(one_way, one_way.T)
    from_start = walks.between([walks.walkways.start], candidates)[0]
    landmarks = _spread_out(among_candidates, from_start)

    landmark_nodes = [candidates[landmark] for landmark in landmarks]
    to_stops = walks.between(landmark_nodes, nodes)
    if not np.allclose(one_way, among_candidates):
        to_stops = np.minimum(to_stops, walks.between(nodes, landmark_nodes).T)

    flags = np.zeros((len(nodes), 2, REGION_BITS), bool)
    flags[np.arange(len(nodes)), 0, to_stops[:_REGIONS].argmin(axis=0)] = True
    among_landmarks = among_candidates[np.ix_(landmarks, landmarks)]
    flags[:, 1] = _approaches(among_landmarks, from_start[landmarks])[to_stops.argmin(axis=0)]
    stop_sketches = np.packbits(flags.reshape(len(nodes), -1), axis=1).view(np.int64)

    bits = np.zeros((stops.num_orders, SKETCH_WORDS), np.int64)
    np.bitwise_or.at(bits, stops.orders, stop_sketches[stops.numbers])
    return Sketches(bits)


def _spread_out(distances: np.ndarray, from_start: np.ndarray) -> list[int]:
    """Farthest-first traversal: each landmark lies as far as can be from those before it."""
    landmarks = [int(from_start.argmax())]
    to_nearest = distances[landmarks[0]]
    while len(landmarks) < REGION_BITS and to_nearest.max() > 0:
        landmarks.append(int(to_nearest.argmax()))
        to_nearest = np.minimum(to_nearest, distances[landmarks[-1]])
    return landmarks


def _approaches(distances: np.ndarray, from_start: np.ndarray) -> np.ndarray:
    """For each landmark, flags for itself and for those on the tree's way to it."""
    flags = np.eye(len(distances), REGION_BITS, dtype=bool)
    outwards = np.argsort(from_start, kind="stable")
    for place, landmark in enumerate(outwards[1:], 1):
        nearer = outwards[:place]
        costs = distances[nearer, landmark] + _DETOUR_WEIGHT * from_start[nearer]
        if costs.min() <= from_start[landmark]:
            flags[landmark] |= flags[nearer[costs.argmin()]]
    return flags
