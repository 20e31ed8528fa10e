"""How a grid and a network each become nodes and arcs, for `walkways_of`."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pickwave_common.floor.geometry import Point, Spot
from pickwave_common.floor.grid import Layout
from pickwave_common.floor.network import Network

_Arcs = tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]
"""Tails, heads and lengths."""

_Nodes = NDArray[np.complex128]
"""A grid's nodes as x + iy, sorted. NumPy sorts and searches complex numbers as pairs."""


class Graph(NamedTuple):
    """As `Walkways`, but the arcs are in any order and may be parallel."""

    points: NDArray[np.float64]
    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    lengths: NDArray[np.float64]
    start: int
    finish: int
    spot_nodes: list[int]


def network_graph(network: Network, spots: list[Spot]) -> Graph:
    """Node n is the network's point n."""
    tails = np.array([link.tail for link in network.links], dtype=np.int64)
    heads = np.array([link.head for link in network.links], dtype=np.int64)
    lengths = np.array([link.length for link in network.links], dtype=np.float64)
    two_way = np.array([not link.one_way for link in network.links], dtype=bool)
    return Graph(
        points=np.array(network.points, dtype=np.float64),
        tails=np.concatenate([tails, heads[two_way]]),
        heads=np.concatenate([heads, tails[two_way]]),
        lengths=np.concatenate([lengths, lengths[two_way]]),
        start=network.start,
        finish=network.finish,
        spot_nodes=[point for point, _ in spots],
    )


def grid_graph(layout: Layout, spots: list[Spot]) -> Graph:
    """A node at every intersection, spot, end of a stretch, and end of a tour."""
    spot_points = [layout.point_of(spot) for spot in spots]
    nodes = _grid_nodes(layout, spot_points)
    arcs = [_arcs_along(layout, nodes, axis) for axis in (0, 1)]
    linked_ends: list[Point] = []

    start, finish = _find(nodes, [layout.start_point, layout.finish_point]).tolist()
    if links := layout.start_links():
        start = len(nodes)
        linked_ends.append(layout.start_point)
        arcs.append(_link_arcs(nodes, start, links))
    if links := layout.finish_links():
        finish = len(nodes) + len(linked_ends)
        linked_ends.append(layout.finish_point)
        at_finish, at_aisles, lengths = _link_arcs(nodes, finish, links)
        arcs.append((at_aisles, at_finish, lengths))
    if linked_ends and layout.start_point == layout.finish_point:
        # A tour with nothing to pick has no length.
        arcs.append((np.array([start]), np.array([finish]), np.zeros(1)))

    all_nodes = np.concatenate([nodes, _as_complex(linked_ends)])
    points = np.column_stack([all_nodes.real, all_nodes.imag])
    tails, heads, lengths = map(np.concatenate, zip(*arcs, strict=True))
    return Graph(points, tails, heads, lengths, start, finish, _find(nodes, spot_points).tolist())


def _grid_nodes(layout: Layout, spot_points: list[Point]) -> _Nodes:
    xs = np.array([aisle.x for aisle in layout.aisles])
    intersections = np.add.outer(xs, 1j * np.array(layout.cross_aisles)).ravel()
    others = [end for stretch in (*layout.closed, *layout.one_way) for end in stretch]
    if not layout.start_links():
        others.append(layout.start_point)
    if not layout.finish_links():
        others.append(layout.finish_point)
    return np.unique(np.concatenate([intersections, _as_complex(spot_points + others)]))


def _arcs_along(layout: Layout, nodes: _Nodes, axis: int) -> _Arcs:
    """The arcs between neighbours on the cross-aisles (axis 0, x) or on the aisles (axis 1, y)."""
    along, across = (nodes.imag, nodes.real) if axis else (nodes.real, nodes.imag)
    lines = [aisle.x for aisle in layout.aisles] if axis else layout.cross_aisles
    # Sorted line by line, so that step k leads from order[k] to order[k + 1].
    order = np.lexsort((along, across))
    position = np.argsort(order)
    lower, upper = order[:-1], order[1:]
    forwards = (across[lower] == across[upper]) & np.isin(across[lower], lines)
    backwards = forwards.copy()

    for stretches, is_closed in ((layout.closed, True), (layout.one_way, False)):
        for stretch in stretches:
            if stretch[0][axis] == stretch[1][axis]:
                continue
            first, second = position[_find(nodes, stretch)]
            steps = slice(min(first, second), max(first, second))
            if is_closed or first > second:
                forwards[steps] = False
            if is_closed or first < second:
                backwards[steps] = False

    tails = np.concatenate([lower[forwards], upper[backwards]])
    heads = np.concatenate([upper[forwards], lower[backwards]])
    return tails, heads, np.abs(along[heads] - along[tails])


def _link_arcs(nodes: _Nodes, end: int, links: dict[Point, float]) -> _Arcs:
    """The arcs from a tour's end to the aisles' heads."""
    lengths = np.array(list(links.values()), dtype=np.float64)
    return np.full(len(links), end), _find(nodes, links), lengths


def _find(nodes: _Nodes, points: Iterable[Point]) -> NDArray[np.int64]:
    return np.searchsorted(nodes, _as_complex(points))


def _as_complex(points: Iterable[Point]) -> NDArray[np.complex128]:
    return np.array([complex(x, y) for x, y in points], dtype=np.complex128)
