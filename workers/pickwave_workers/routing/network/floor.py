"""A floor's walkways with some spots on them, ready for routing."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.floor.network import Network
from pickwave_common.floor.walkways import walkways_of
from pickwave_common.messages.routing import Takes, Walk
from pickwave_workers.routing.network.legs import LegTracer


class WalkwayFloor:
    """Turns an order of these spots into a walk."""

    def __init__(self, layout: Layout, spots: Iterable[Spot]) -> None:
        self.layout = layout
        if layout.network is None:
            self._tracer = LegTracer(walkways_of(layout, spots))
        else:
            self._tracer = _tracer_of(layout.network)
        self.walkways = self._tracer.walkways

    def node_of(self, spot: Spot) -> int:
        return self.walkways.node_of[spot] if self.layout.network is None else spot[0]

    def nodes_along(self, stops: Sequence[Spot]) -> np.ndarray:
        """Every node of the shortest walk that makes these stops in turn."""
        return self._tracer.nodes_along([self.node_of(stop) for stop in stops])

    def passed(self, nodes: np.ndarray, spots: Iterable[Spot]) -> list[Spot]:
        """Those of the spots that a walk comes by, in the order in which it first does."""
        steps = range(len(nodes) - 1, -1, -1)
        first_step = dict(zip(nodes[::-1].tolist(), steps, strict=True))
        on_walk = (spot for spot in spots if self.node_of(spot) in first_step)
        return sorted(on_walk, key=lambda spot: first_step[self.node_of(spot)])

    def walk(self, stops: Sequence[Spot], takes: tuple[Takes, ...] = ()) -> Walk:
        """The walk that makes these stops in turn. Each is listed where it is first passed."""
        nodes = self.nodes_along(stops)
        distance, path, points = self.walkways.trace(nodes)
        return Walk(distance, path, tuple(self.passed(nodes, stops)), takes, points)


@lru_cache(maxsize=2)
def _tracer_of(network: Network) -> LegTracer:
    """A network's graph does not depend on the spots, so a wave's jobs share it."""
    return LegTracer(walkways_of(Layout.of_network(network)))
