"""One trolley's tour on directed arcs. The equation numbers are those of docs/routing.md."""

from collections.abc import Collection

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_workers.routing.bin_choice import require_enough, shares_by_spot
from pickwave_workers.routing.network.stops import Stops
from pickwave_workers.routing.program import Program, Terms, ones

START = 0
"""The node that stands for both the start and the finish."""

# SCIP branches first on whether a stop is made, then on pairs of arcs, and last on single arcs.
_STOP_PRIORITY, _PAIR_PRIORITY = 2, 1


def direct_arcs(distances: np.ndarray) -> np.ndarray:
    """Whether there is a walk from one stop to another, and no shortest one passes a third."""
    direct = np.isfinite(distances)
    np.fill_diagonal(direct, False)
    just_below, just_above = distances * (1 - 1e-9), distances * (1 + 1e-12)
    for via in range(1, len(distances)):
        there, onwards = distances[:, via, None], distances[via]
        # Both parts must be shorter than the whole, or stops in one place would lose all arcs.
        has_shorter_parts = np.maximum(there, onwards) < just_below
        direct &= ~(has_shorter_parts & (there + onwards <= just_above))
    return direct


class ArcModel:
    """The nodes are the stops, and the arcs the `direct` walks between them.

    A stop may be passed several times. `walked` has a variable for how often each arc is walked,
    and `made` one for whether each stop is made. `needs` has each need's share at each stop.
    """

    def __init__(self, program: Program, stops: Stops, direct: np.ndarray) -> None:
        self.program, self.stops = program, stops
        self.size = len(direct)
        self.tails, self.heads = np.nonzero(direct)
        lengths = stops.distances[self.tails, self.heads].tolist()
        # A tour has at most `size` legs from one stop to the next, and none repeats an arc.
        self.walked = np.array([program.variable(length, most=self.size) for length in lengths])
        self.made = [program.variable(priority=_STOP_PRIORITY) for _ in range(self.size)]
        self.required = {stops.number_of[spot] for spot in stops.picks.spots}
        self.needs = [
            {stops.number_of[spot]: min(1.0, share) for spot, share in shares.items()}
            for shares in (shares_by_spot(stops.job, need) for need in stops.picks.needs)
        ]
        self._conserve_flow()
        self._make_stops()
        self._meet_needs()
        self._count_pairs()

    def passes(self, spot: Spot) -> Terms:
        """1 if the picker stops at this spot, else 0."""
        return ones(self.made[self.stops.number_of[spot]])

    def entering(self, stops: Collection[int]) -> Terms:
        """How often the tour enters this set of stops."""
        inside = np.zeros(self.size, bool)
        inside[list(stops)] = True
        return ones(*self.walked[inside[self.heads] & ~inside[self.tails]].tolist())

    def order(self, values: list[float]) -> list[int]:
        """The stops as the tour of these whole values passes them, by Hierholzer's method."""
        exits: list[list[int]] = [[] for _ in range(self.size)]
        for (tail, head), arc in self._arcs().items():
            exits[tail] += [head] * round(values[arc])
        trail, circuit = [START], []
        while trail:
            if exits[trail[-1]]:
                trail.append(exits[trail[-1]].pop())
            else:
                circuit.append(trail.pop())
        return [stop for stop in reversed(circuit) if stop != START]

    def _arcs(self) -> dict[tuple[int, int], int]:
        """Each arc's variable, by its tail and head."""
        ends = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        return dict(zip(ends, self.walked.tolist(), strict=True))

    def _conserve_flow(self) -> None:
        """(10) The picker leaves a stop as often as arriving there."""
        for stop in range(self.size):
            leaving = dict.fromkeys(self.walked[self.tails == stop].tolist(), -1.0)
            self.program.row(self.entering([stop]) | leaving, 0, 0)

    def _make_stops(self) -> None:
        """(11) There is one tour, it makes the required stops, and a stop made is arrived at."""
        self.program.row(self.entering([START]), 1, 1)
        for stop in sorted(self.required):
            self.program.row(ones(self.made[stop]), 1, 1)
        for stop in range(1, self.size):
            self.program.row(self.entering([stop]) | {self.made[stop]: -1.0}, least=0)

    def _meet_needs(self) -> None:
        """(12) The stops that are made hold enough of each product."""
        for shares in self.needs:
            require_enough(self.program, {self.made[stop]: share for stop, share in shares.items()})

    def _count_pairs(self) -> None:
        """(13) A whole variable for the sum of two opposite arcs.

        Branching on one of the arcs gains nothing on a two-way floor: the tour just turns round.
        """
        arcs = self._arcs()
        for (tail, head), arc in arcs.items():
            if tail < head and (head, tail) in arcs:
                both_ways = self.program.variable(most=2 * self.size, priority=_PAIR_PRIORITY)
                self.program.row({arc: 1.0, arcs[head, tail]: 1.0, both_ways: -1.0}, 0, 0)
