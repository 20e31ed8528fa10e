"""The `dp` router on any floor: a good order of the stops, and the best where they are few.

`distances` is a matrix of shortest walks, infinite where there is none. Index 0 stands for the
start as a row and for the finish as a column. An order lists other indices.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from pickwave_common.floor.grid import Layout, Spot
from pickwave_workers.lengths.network.distances import distances_between
from pickwave_workers.lengths.network.good_walk import good_walk
from pickwave_workers.lengths.thin.tour import thin_tour
from pickwave_workers.routing.network.held_karp import shortest_order
from pickwave_workers.routing.parameters import NETWORK_ROUTING


class NoWalkError(ValueError):
    """The stops lie on different branches of a one-way floor."""


def length_of(distances: np.ndarray, order: Sequence[int]) -> float:
    return float(distances[[0, *order], [*order, 0]].sum())


def ordered_stops(layout: Layout, stops: Sequence[Spot]) -> tuple[list[Spot], bool]:
    """These distinct stops in an order that is no longer, and whether it is proven shortest."""
    is_few = len(stops) <= NETWORK_ROUTING.most_exact_stops
    if not is_few and (shortest := thin_tour(layout, stops)) is not None:
        return shortest, True
    order, exact = good_order(distances_between(layout, stops), range(1, len(stops) + 1))
    return [stops[stop - 1] for stop in order], exact


def good_order(distances: np.ndarray, given: Sequence[int]) -> tuple[list[int], bool]:
    """The same for stops that are given by their indices in a matrix."""
    indices = [0, *given]
    among = distances[np.ix_(indices, indices)]
    groups = one_way_groups(among)
    largest = max(map(len, groups), default=0)
    # The given order, mended where it goes against a one-way walkway.
    order = [stop for group in groups for stop in group]
    exact = largest <= NETWORK_ROUTING.most_exact_stops
    if not exact:
        order = min(order, good_walk(among, order), key=lambda stops: length_of(among, stops))
    elif largest > 1:
        order = shortest_order(among, groups)
    return [indices[stop] for stop in order], exact


def one_way_groups(distances: np.ndarray) -> list[list[int]]:
    """The stops in groups that a walk must take in turn, as there is no way back to a former one.

    These are the strong components. Raises `NoWalkError` if no walk makes all the stops.
    """
    reaches = np.isfinite(distances[1:, 1:])
    num_reached = reaches.sum(axis=1)
    stops = np.argsort(-num_reached, kind="stable")
    order = (stops + 1).tolist()
    if length_of(distances, order) == np.inf:
        raise NoWalkError("no walk passes all the stops")
    return [list(group) for _, group in groupby(order, key=lambda stop: num_reached[stop - 1])]
