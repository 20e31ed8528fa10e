"""Which nodes can share a tour. One-way walkways may part so that a picker must choose a branch."""

from collections.abc import Iterable
from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from pickwave_common.floor.walkways import Walkways


class Reach:
    """What can be reached from where.

    `from_start` and `to_finish` have each node's shortest walks. The strong components that tours
    pass are numbered so that walkways lead only to higher numbers; `zones` has each node's number,
    or -1 if no tour passes it.
    """

    def __init__(self, walkways: Walkways) -> None:
        shape = (walkways.num_nodes, walkways.num_nodes)
        graph = csr_array((walkways.lengths, walkways.heads, walkways.first_arcs), shape=shape)
        self.from_start = dijkstra(graph, indices=walkways.start)
        self.to_finish = dijkstra(graph.T, indices=walkways.finish)
        _, labels = connected_components(graph, connection="strong")
        on_a_tour = np.isfinite(self.from_start + self.to_finish)

        tails, heads = walkways.tails, walkways.heads
        crossing = on_a_tour[tails] & on_a_tour[heads] & (labels[tails] != labels[heads])
        entered_from: dict[int, list[int]] = {label: [] for label in labels[on_a_tour].tolist()}
        for tail, head in labels[np.column_stack([tails, heads])[crossing]].tolist():
            entered_from[head].append(tail)
        in_order = list(TopologicalSorter(entered_from).static_order())
        zone_of_label = np.full(walkways.num_nodes, -1)
        zone_of_label[in_order] = np.arange(len(in_order))
        self.zones: list[int] = zone_of_label[labels].tolist()

        # Bit k of a zone's entry is set if the zone k before it has no way to it.
        self._cut_off: list[int] = []
        for zone, label in enumerate(in_order):
            cut_off = -1 if zone else 0
            for earlier in zone_of_label[entered_from[label]].tolist():
                between = (1 << zone - earlier) - 2
                cut_off &= self._cut_off[earlier] << zone - earlier | between
            self._cut_off.append(cut_off)

    @property
    def has_branches(self) -> bool:
        """Whether some two nodes that tours pass cannot share one."""
        return any(self._cut_off)

    def clash(self, nodes: Iterable[int]) -> tuple[int, int] | None:
        """Two of the nodes that no tour passes both of, or None if one tour can pass them all.

        A node that is on no tour at all is named twice.
        """
        by_zone = sorted({self.zones[node]: node for node in nodes}.items())
        if by_zone and by_zone[0][0] < 0:
            return by_zone[0][1], by_zone[0][1]
        for (zone, node), (later_zone, later_node) in pairwise(by_zone):
            if self._cut_off[later_zone] >> later_zone - zone & 1:
                return node, later_node
        return None
