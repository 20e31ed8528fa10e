"""Any floor but a plain grid, as the pipeline sees it."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pickwave_common.floor.grid import Bin, Layout, Spot
from pickwave_common.floor.walkways import Walkways, walkways_of
from pickwave_workers.routing.parameters import DETOURS, NETWORK_ROUTING

if TYPE_CHECKING:
    from pickwave_workers.routing.network.reach import Reach


class NetworkView:
    """The `FloorView` of a floor that is known by its walkways.

    SciPy and the kernels are loaded on first use, since merely checking a wave needs neither.
    """

    why_inexact = "on a floor that is not a plain grid"

    def __init__(self, layout: Layout, bins: Sequence[Bin]) -> None:
        self.layout, self.bins = layout, bins

    @cached_property
    def walkways(self) -> Walkways:
        return walkways_of(self.layout, (bin.spot for bin in self.bins))

    @cached_property
    def reach(self) -> "Reach":
        from pickwave_workers.routing.network.reach import Reach

        return Reach(self.walkways)

    @property
    def route_seconds(self) -> float:
        # A walk passes a number of nodes that grows with the floor's width, not with its area.
        width = math.sqrt(self.walkways.num_nodes)
        return NETWORK_ROUTING.trolley_seconds + NETWORK_ROUTING.node_seconds * width

    @property
    def is_costly_to_send(self) -> bool:
        return self.walkways.num_nodes > NETWORK_ROUTING.most_nodes_sent_singly

    @cached_property
    def has_branches(self) -> bool:
        return self.reach.has_branches

    def clash(self, spots: Iterable[Spot]) -> tuple[Spot, Spot] | None:
        spot_at = {self.walkways.node_of[spot]: spot for spot in spots}
        nodes = self.reach.clash(spot_at)
        return nodes and (spot_at[nodes[0]], spot_at[nodes[1]])

    def baseline_lengths(self, trolleys: Sequence[Collection[Spot]], reversal: bool) -> list[float]:
        from pickwave_workers.routing.network.sorted_walk import SortedWalk

        sorted_walk = SortedWalk(self.layout, self.bins)
        return [sorted_walk.length(spots) for spots in trolleys]

    def from_depot(self, spot: Spot) -> float:
        node = self.walkways.node_of[spot]
        return float(self.reach.from_start[node] + self.reach.to_finish[node]) / 2

    def detours(self, picked: Iterable[Spot]) -> "NetworkDetours":
        return NetworkDetours(self)


class NetworkDetours:
    """A spot is cheap near the order's other picks, or near the way from start to finish."""

    def __init__(self, floor: NetworkView) -> None:
        self._floor = floor
        self._node_of = floor.walkways.node_of
        self._points = floor.walkways.points.tolist()
        self._from_start = floor.reach.from_start.tolist()
        self._to_finish = floor.reach.to_finish.tolist()
        self._empty_tour = self._from_start[floor.walkways.finish]
        farthest = max(filter(math.isfinite, self._from_start))
        self._stop_cost = farthest / DETOURS.stops_per_floor or 1.0

    def count_pick(self, spot: Spot) -> None:
        """Other orders' picks make no difference here."""

    def given(self, picked: Sequence[Spot]) -> Callable[[Spot], float]:
        floor = self._floor
        neighbours = [self._node_of[spot] for spot in picked[-DETOURS.compared_picks :]]

        def detour(spot: Spot) -> float:
            if floor.has_branches and floor.clash([*picked, spot]):
                return math.inf
            node = self._node_of[spot]
            alone = (self._from_start[node] + self._to_finish[node] - self._empty_tour) / 2
            nearest = min([alone, *(self._apart(node, other) for other in neighbours)])
            return nearest + self._stop_cost

        return detour

    def _apart(self, node: int, other: int) -> float:
        """About the walk between two nodes: the straight line, unless it is known to be longer."""
        straight = math.dist(self._points[node], self._points[other])
        outwards = abs(self._from_start[node] - self._from_start[other])
        homewards = abs(self._to_finish[node] - self._to_finish[other])
        return max(straight, min(outwards, homewards))
