"""Which places of a floor a tour can pass."""

from bisect import bisect_left
from collections import defaultdict

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from pickwave_common.floor.geometry import Spot
from pickwave_common.floor.grid import Layout
from pickwave_common.floor.walkways import walkways_of


class Reachability:
    """Answers for any spot from two searches of the walkways: from the start, and to the finish."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._walkways = walkways = walkways_of(layout)
        arcs = (np.ones(len(walkways.heads)), walkways.heads, walkways.first_arcs)
        graph = csr_array(arcs, shape=(walkways.num_nodes, walkways.num_nodes))
        self._from_start = _reached(graph, walkways.start)
        self._to_finish = _reached(graph.T, walkways.finish)
        self.has_a_tour = walkways.finish in self._from_start
        self._aisle_nodes = self._nodes_by_x() if layout.network is None else {}

    def obstacle(self, spot: Spot) -> str | None:
        """Why no tour can pass the spot, as the rest of a sentence about its bin; or None."""
        ways_in, ways_out = self._neighbours(spot)
        if not ways_in:
            return "cannot be reached, as it lies in a closed stretch"
        if self._from_start.isdisjoint(ways_in):
            return "cannot be reached from the start"
        if self._to_finish.isdisjoint(ways_out):
            return "can be reached, but no way leads from it to the finish"
        return None

    def _neighbours(self, spot: Spot) -> tuple[list[int], list[int]]:
        """The nodes from which one steps onto the spot, and those to which one steps from it."""
        if self._layout.network is not None:
            return [spot[0]], [spot[0]]
        x, y = self._layout.point_of(spot)
        on_aisle = self._aisle_nodes[x]
        position = bisect_left(on_aisle, (y, 0))
        (_, below), (next_y, above) = on_aisle[position - 1], on_aisle[position]
        if next_y == y:
            return [above], [above]
        arcs = [arc for arc in ((below, above), (above, below)) if self._has_arc(*arc)]
        return [tail for tail, _ in arcs], [head for _, head in arcs]

    def _has_arc(self, tail: int, head: int) -> bool:
        first, last = self._walkways.first_arcs[tail : tail + 2]
        return head in self._walkways.heads[first:last].tolist()

    def _nodes_by_x(self) -> dict[float, list[tuple[float, int]]]:
        """Each x's nodes as (y, node), rising."""
        found = defaultdict(list)
        for node, (x, y) in enumerate(self._walkways.points.tolist()):
            found[x].append((y, node))
        return {x: sorted(nodes) for x, nodes in found.items()}


def _reached(graph: csr_array, source: int) -> set[int]:
    return set(breadth_first_order(graph, source, return_predecessors=False).tolist())
