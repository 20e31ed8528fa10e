"""One trolley's tour as variables and rows. The equation numbers are those of docs/routing.md."""

from collections.abc import Collection, Mapping
from itertools import combinations, pairwise
from typing import NamedTuple

from pickwave_common.floor.grid import Spot
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.grid.intersections import DEPOT, IntersectionGraph
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.program import Program, Terms, ones


class Contribution(NamedTuple):
    """A variable that meets `share` of a target, if the picker gets to both `ends`."""

    variable: int
    share: float
    ends: tuple[int, int]


Target = list[Contribution]
"""Something the tour must collect: the shares of the variables that are set add up to 1."""


class TourModel:
    """An edge is walked `once`, or twice: `outward` from its tail or `inward` from its head.

    A doubled edge has a direction, away from the depot, because half of an undirected one would
    pass for a single edge in every cut, and yet escape parity.
    """

    def __init__(
        self,
        program: Program,
        grid: Grid,
        required: Collection[Spot],
        optional: Collection[Spot],
        reversal: bool,
    ) -> None:
        self.program, self.grid = program, grid
        offsets = grid.offsets([*required, *optional])
        self.graph = graph = IntersectionGraph(grid, offsets)
        self.once = [program.variable(edge.length) for edge in graph.edges]
        self.outward = [program.variable(2 * edge.length) for edge in graph.edges]
        self.inward = [
            None if edge.tail == DEPOT else program.variable(2 * edge.length)
            for edge in graph.edges
        ]
        self.reached = [program.variable(whole=False) for _ in graph.corners]
        self.targets: list[Target] = []
        # By subaisle and offset: the variables that bring the picker there from that end.
        self._from_front: dict[Subaisle, dict[float, list[int]]] = {}
        self._from_back: dict[Subaisle, dict[float, list[int]]] = {}

        fixed, open_subaisles = grid.offsets(required), grid.offsets(optional)
        for subaisle, row in offsets.items():
            self._from_front[subaisle], self._from_back[subaisle] = {}, {}
            if reversal:
                add = self._add_depths if subaisle in open_subaisles else self._add_ways
                add(subaisle, row)
        for subaisle, row in fixed.items():
            self._require(subaisle, row if subaisle in open_subaisles else [row[0], row[-1]])
        self._leave_the_depot_once()
        self._keep_degrees_even()
        self._mark_reached_corners()

    def walked(self, edge: int) -> list[int]:
        """The variables that take the picker along the whole edge."""
        return [
            v for v in (self.once[edge], self.outward[edge], self.inward[edge]) if v is not None
        ]

    def passes(self, subaisle: Subaisle, offset: float) -> Terms:
        """1 if the picker comes by this place, else 0."""
        return ones(
            *self.walked(self.graph.edge_of[subaisle]),
            *self._from_front[subaisle].get(offset, ()),
            *self._from_back[subaisle].get(offset, ()),
        )

    def passes_spot(self, spot: Spot) -> Terms:
        return self.passes(*self.grid.locate(spot))

    def collect(self, shares: Mapping[Spot, float]) -> None:
        """(5) The optional spots that are passed hold enough, each its share of what is needed."""
        rows: dict[Subaisle, dict[float, float]] = {}
        for spot, share in shares.items():
            subaisle, offset = self.grid.locate(spot)
            row = rows.setdefault(subaisle, {})
            row[offset] = row.get(offset, 0) + share
        target = [part for item in rows.items() for part in self._contributions(*item)]
        self.program.row({part.variable: part.share for part in target}, least=1)
        self.targets.append(target)

    def entering(self, nodes: Collection[int]) -> Terms:
        """At least 1 if the tour gets from the depot to any of these nodes."""
        terms: Terms = {}
        for node in nodes:
            for index in self.graph.incident[node]:
                tail, head, _ = self.graph.edges[index]
                if (tail if head == node else head) not in nodes:
                    terms[self.once[index]] = 0.5
                    doubled = self.outward[index] if head == node else self.inward[index]
                    if doubled is not None:
                        terms[doubled] = 1.0
        return terms

    def tour(self, values: list[float]) -> Tour:
        """The tour that these whole values stand for."""
        tour = Tour()
        for index, edge in enumerate(self.graph.edges):
            if any(values[variable] > 0.5 for variable in self.walked(index)):
                self.graph.add_to_tour(tour, edge, 1 if values[self.once[index]] > 0.5 else 2)

        def got_to(offsets: dict[float, list[int]]) -> list[float]:
            return [
                offset for offset, ways in offsets.items() if any(values[v] > 0.5 for v in ways)
            ]

        for subaisle, offsets in self._from_front.items():
            if front := got_to(offsets):
                tour.from_front[subaisle] = max(front)
            if back := got_to(self._from_back[subaisle]):
                tour.from_back[subaisle] = self.grid.block_length(subaisle[1]) - min(back)
        return tour

    def _add_ways(self, subaisle: Subaisle, row: list[float]) -> None:
        """With every pick required: from the front, from the back, or round the widest gap."""
        length, variable = self.grid.block_length(subaisle[1]), self.program.variable
        front, back = variable(2 * row[-1]), variable(2 * (length - row[0]))
        self._from_front[subaisle] = {row[-1]: [front]}
        self._from_back[subaisle] = {row[0]: [back]}
        if len(row) > 1:
            near, far = max(pairwise(row), key=lambda gap: gap[1] - gap[0])
            both = variable(2 * (length - far + near))
            self._from_front[subaisle] |= {near: [both], row[0]: [front, both]}
            self._from_back[subaisle] |= {far: [both], row[-1]: [back, both]}

    def _add_depths(self, subaisle: Subaisle, row: list[float]) -> None:
        """(4) A variable for each step in from either end, open once the step before is taken."""
        length = self.grid.block_length(subaisle[1])
        ends = (self._from_front, [0.0, *row]), (self._from_back, [length, *reversed(row)])
        for side, places in ends:
            steps = [self.program.variable(2 * abs(b - a)) for a, b in pairwise(places)]
            side[subaisle] = {offset: [v] for offset, v in zip(places[1:], steps, strict=True)}
            for step, deeper in pairwise(steps):
                self.program.row({step: 1, deeper: -1}, least=0)
        for offset in row:
            self.program.row(self.passes(subaisle, offset), most=1)

    def _require(self, subaisle: Subaisle, row: list[float]) -> None:
        """(3) The picker comes by every required spot."""
        for variables in dict.fromkeys(tuple(sorted(self.passes(subaisle, o))) for o in row):
            self.program.row(ones(*variables), 1, 1)
        first, last = (self._contributions(subaisle, {row[end]: 1.0}) for end in (0, -1))
        self.targets += [first] if first == last else [first, last]

    def _contributions(self, subaisle: Subaisle, shares: dict[float, float]) -> Target:
        """What each variable of a subaisle adds. No way to work it counts for more than 1."""
        edge = self.graph.edge_of[subaisle]
        tail, head, _ = self.graph.edges[edge]
        whole = min(1.0, sum(shares.values()))
        contributions = [
            Contribution(variable, whole, (tail, head)) for variable in self.walked(edge)
        ]
        for side, end in (self._from_front, tail), (self._from_back, head):
            missing = 1.0
            for offset in sorted(shares, reverse=end == head):
                if (share := min(missing, shares[offset])) > 0:
                    contributions += [
                        Contribution(v, share, (end, end)) for v in side[subaisle].get(offset, ())
                    ]
                    missing -= share
        return contributions

    def _leave_the_depot_once(self) -> None:
        """(1) Two single links, or one doubled."""
        links = self.graph.incident[DEPOT]
        terms = {self.once[e]: 1.0 for e in links} | {self.outward[e]: 2.0 for e in links}
        self.program.row(terms, 2, 2)

    def _keep_degrees_even(self) -> None:
        """(2) No odd set of a corner's edges is all that is walked once there."""
        for edges in self.graph.incident[1:]:
            singles = [self.once[edge] for edge in edges]
            for size in range(1, len(singles) + 1, 2):
                for odd in combinations(singles, size):
                    terms = {v: 1.0 if v in odd else -1.0 for v in singles}
                    self.program.row(terms, most=size - 1)

    def _mark_reached_corners(self) -> None:
        """(6) An edge is worked in one way at most, and only from corners that are reached."""
        subaisle_of = {self.graph.edge_of[subaisle]: subaisle for subaisle in self._from_front}
        for index, (tail, head, _) in enumerate(self.graph.edges):
            for end, side, first in (tail, self._from_front, min), (head, self._from_back, max):
                if end != DEPOT:
                    offsets = side[subaisle_of[index]] if index in subaisle_of else {}
                    turning = offsets[first(offsets)] if offsets else []
                    terms = ones(*self.walked(index), *turning) | {self.reached[end]: -1.0}
                    self.program.row(terms, most=0)
