"""The inequalities that tie a tour to its start. Equation numbers are those of docs/routing.md."""

from collections.abc import Collection, Iterator

import numpy as np

from pickwave_workers.routing.flow import Arcs, connect, push, reachable
from pickwave_workers.routing.network.arc_model import START, ArcModel
from pickwave_workers.routing.program import VIOLATION, Cut

_ZERO = 1e-6


class ArcSeparator:
    """The `Separator` of one trolley's model."""

    def __init__(self, model: ArcModel) -> None:
        self.model = model

    def loose_parts(self, values: list[float]) -> list[Cut]:
        return list(self._component_cuts(self._turned_round(values), values))

    def fractional_cuts(self, values: list[float]) -> Iterator[Cut]:
        turned = self._turned_round(values)
        yield from self._component_cuts(turned, values)
        yield from self._minimum_stop_cuts(turned, values)
        yield from self._minimum_need_cuts(turned, values)

    def cluster_cuts(self) -> Iterator[Cut]:
        """(14) for the clusters that form as the nearest stops are joined first, to start with."""
        model = self.model
        lengths = model.stops.distances[model.tails, model.heads]
        cluster_of = [{stop} for stop in range(model.size)]
        for arc in np.argsort(lengths, kind="stable").tolist():
            tail, head = int(model.tails[arc]), int(model.heads[arc])
            if cluster_of[tail] is not cluster_of[head]:
                cluster = cluster_of[tail] | cluster_of[head]
                for stop in cluster:
                    cluster_of[stop] = cluster
                if START not in cluster and (required := cluster & model.required):
                    yield self._stop_cut(cluster, min(required))

    def _stop_cut(self, stops: Collection[int], made: int) -> Cut:
        """(14) A set that holds a stop that is made is entered."""
        return Cut(self.model.entering(stops) | {self.model.made[made]: -1.0}, 0)

    def _need_cut(self, stops: Collection[int], shares: dict[int, float]) -> Cut:
        """(15) A set is entered, unless the need is met outside it."""
        made = self.model.made
        outside = {made[stop]: share for stop, share in shares.items() if stop not in stops}
        return Cut(self.model.entering(stops) | outside, 1)

    def _component_cuts(self, turned: Arcs, values: list[float]) -> Iterator[Cut]:
        """A cut for each part of the tour that the start does not reach: exact at whole values."""
        # As many arcs leave a stop as enter it, so whatever reaches the start is reached from it.
        done = set(reachable(turned, START, _ZERO))
        for stop in self._made_stops(values):
            if stop not in done:
                part = reachable(turned, stop, _ZERO).keys()
                done.update(part)
                if START not in part:
                    yield self._stop_cut(part, stop)

    def _minimum_stop_cuts(self, turned: Arcs, values: list[float]) -> Iterator[Cut]:
        """For each stop, the smallest set round it that is entered least."""
        done = {START}
        for stop in self._made_stops(values):
            if stop not in done:
                wanted = values[self.model.made[stop]] - VIOLATION
                if stops := push([dict(row) for row in turned], stop, START, wanted, _ZERO):
                    done |= stops
                    yield self._stop_cut(stops, stop)

    def _minimum_need_cuts(self, turned: Arcs, values: list[float]) -> Iterator[Cut]:
        source = self.model.size
        for shares in self.model.needs:
            arcs = [*(dict(row) for row in turned), {}]
            for stop, share in shares.items():
                connect(arcs, source, stop, share * values[self.model.made[stop]])
            if stops := push(arcs, source, START, 1 - VIOLATION, _ZERO):
                yield self._need_cut(stops - {source}, shares)

    def _made_stops(self, values: list[float]) -> list[int]:
        """The stops that are made at all, those made most fully first."""
        made = [values[variable] for variable in self.model.made]
        stops = (stop for stop in range(1, len(made)) if made[stop] > 2 * VIOLATION)
        return sorted(stops, key=lambda stop: -made[stop])

    def _turned_round(self, values: list[float]) -> Arcs:
        """The arcs that are walked, from head to tail, with their values as room."""
        model = self.model
        walked = np.array(values)[model.walked]
        arcs: Arcs = [{} for _ in range(model.size)]
        for arc in np.flatnonzero(walked > _ZERO).tolist():
            connect(arcs, int(model.heads[arc]), int(model.tails[arc]), float(walked[arc]))
        return arcs
