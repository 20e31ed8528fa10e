"""The layout of a floor: a grid of aisles and cross-aisles, or a network."""

import math
from bisect import bisect_left
from itertools import pairwise
from operator import attrgetter
from typing import Self

from msgspec import Struct

from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import Point, Spot, Stretch, check_coordinates, spell_point
from pickwave_common.floor.network import Network

MAX_AISLES = 2_000
MAX_BLOCKS = 200

EXACT_BLOCKS = 4
"""The dynamic programme's table grows fivefold with each block; past this many it is narrowed."""


class Aisle(Struct, frozen=True):
    """An aisle's name and the x of its centre line."""

    name: str
    x: float


class Bin(Struct, frozen=True, gc=False):
    """A storage place. `aisle` and `y` are the two halves of its `spot`; level 1 is the lowest."""

    name: str
    aisle: int
    y: float
    level: int = 1

    @classmethod
    def at_point(cls, name: str, point: int, level: int = 1) -> Self:
        """A bin that is picked from the network's point of this index."""
        return cls(name, point, 0.0, level)

    @property
    def spot(self) -> Spot:
        return self.aisle, self.y


class Layout(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A floor: a `network` if it has one, and otherwise a grid.

    A grid has aisles along y, in rising x, and cross-aisles along x, in rising y. Tours start at
    the `depot` and end at the `finish`, which is the depot unless it is given. Nobody walks between
    the two ends of a `closed` stretch, or from the second end of a `one_way` one towards the first.

    A depot in front of the racks is joined to the aisles' heads by straight links, and a tour
    passes it only as it starts and ends. `depot_links` holds each aisle's link length, or None
    where there is no link. Left empty, every aisle has a link.
    """

    aisles: tuple[Aisle, ...] = ()
    cross_aisles: tuple[float, ...] = ()
    depot: Point
    depot_links: tuple[float | None, ...] = ()
    finish: Point | None = None
    closed: tuple[Stretch, ...] = ()
    one_way: tuple[Stretch, ...] = ()
    network: Network | None = None

    @classmethod
    def of_network(cls, network: Network) -> Self:
        start, finish = network.points[network.start], network.points[network.finish]
        return cls(depot=start, finish=finish, network=network)

    def __post_init__(self) -> None:
        if self.network is not None:
            if self.aisles or self.cross_aisles or self.closed or self.one_way:
                raise InputError("a layout is a grid or a network, not both")
            return
        self._check_grid()
        self._check_end("depot", self.depot)
        self._check_end("finish", self.finish_point)
        self._check_depot_links()
        for stretch in (*self.closed, *self.one_way):
            self.check_stretch(stretch)

    @property
    def is_plain_grid(self) -> bool:
        """Whether this is the textbook floor: open both ways, with one depot at its edge."""
        if self.network is not None or self.closed or self.one_way:
            return False
        return self.finish_point == self.depot and not self._is_among_racks(self.depot)

    @property
    def start_point(self) -> Point:
        return self.depot

    @property
    def finish_point(self) -> Point:
        return self.depot if self.finish is None else self.finish

    def point_of(self, spot: Spot) -> Point:
        index, y = spot
        return (self.aisles[index].x, y) if self.network is None else self.network.points[index]

    # The rest is for grids only.

    @property
    def num_blocks(self) -> int:
        return len(self.cross_aisles) - 1

    @property
    def depot_y(self) -> float:
        """The y of the cross-aisle that the depot is joined to."""
        return self._nearer_edge(self.depot)

    def links(self) -> tuple[float | None, ...]:
        """The length of the depot's link to each aisle, None where there is none."""
        return self.depot_links or tuple(
            math.dist(self.depot, (aisle.x, self.depot_y)) for aisle in self.aisles
        )

    def start_links(self) -> dict[Point, float]:
        """The links that a tour may start by: each one's length, by the aisle's head it leads to.

        There are none if the depot is a point of a walkway like any other.
        """
        return self._links_from(self.depot, self.links())

    def finish_links(self) -> dict[Point, float]:
        """As `start_links`, for the tour's end."""
        finish = self.finish_point
        if finish == self.depot:
            return self.start_links()
        edge = self._nearer_edge(finish)
        lengths = tuple(link_length(finish, (aisle.x, edge)) for aisle in self.aisles)
        return self._links_from(finish, lengths)

    def is_on_walkway(self, point: Point) -> bool:
        """Whether the point is on the centre line of an aisle or a cross-aisle, open or not."""
        return self._is_on_aisle(point) or self._is_on_cross_aisle(point)

    def check_stretch(self, stretch: Stretch) -> None:
        first, second = stretch
        name = f"the stretch from {spell_point(first)} to {spell_point(second)}"
        if first == second:
            raise InputError(f"{name} has no length")
        along_aisle = first[0] == second[0] and all(map(self._is_on_aisle, stretch))
        along_cross_aisle = first[1] == second[1] and all(map(self._is_on_cross_aisle, stretch))
        if not (along_aisle or along_cross_aisle):
            raise InputError(
                f"{name} lies on no walkway; both ends must be on one aisle or on one cross-aisle"
            )

    def _links_from(self, end: Point, lengths: tuple[float | None, ...]) -> dict[Point, float]:
        edge = self._nearer_edge(end)
        heads = [(aisle.x, edge) for aisle in self.aisles]
        if self.is_plain_grid or not (self.is_on_walkway(end) or end[1] == edge):
            pairs = zip(heads, lengths, strict=True)
            return {head: length for head, length in pairs if length is not None}
        if self.is_on_walkway(end):
            return {}
        # In line with the cross-aisle, a link to any farther head would ignore its stretches.
        corner = heads[0] if end[0] < heads[0][0] else heads[-1]
        return {corner: math.dist(end, corner)}

    def _nearer_edge(self, point: Point) -> float:
        first, last = self.cross_aisles[0], self.cross_aisles[-1]
        return first if point[1] <= first else last

    def _is_among_racks(self, point: Point) -> bool:
        return self.cross_aisles[0] < point[1] < self.cross_aisles[-1]

    def _is_on_aisle(self, point: Point) -> bool:
        x, y = point
        index = bisect_left(self.aisles, x, key=attrgetter("x"))
        in_line = index < len(self.aisles) and self.aisles[index].x == x
        return in_line and self.cross_aisles[0] <= y <= self.cross_aisles[-1]

    def _is_on_cross_aisle(self, point: Point) -> bool:
        x, y = point
        return y in self.cross_aisles and self.aisles[0].x <= x <= self.aisles[-1].x

    def _check_grid(self) -> None:
        if not 1 <= len(self.aisles) <= MAX_AISLES:
            raise InputError(f"a layout needs 1 to {MAX_AISLES:,} aisles, not {len(self.aisles):,}")
        if not 1 <= self.num_blocks <= MAX_BLOCKS:
            raise InputError(
                f"a layout needs 2 to {MAX_BLOCKS + 1} cross-aisles, not {len(self.cross_aisles)}"
            )
        check_coordinates([*(aisle.x for aisle in self.aisles), *self.cross_aisles])
        for left, right in pairwise(self.aisles):
            if left.x >= right.x:
                raise InputError(
                    f"aisles must stand at different x, in rising order: {left.name} is at "
                    f"{left.x:g} and {right.name} at {right.x:g}"
                )
        for near, far in pairwise(self.cross_aisles):
            if near >= far:
                raise InputError(
                    f"cross-aisles must lie at different y, in rising order: {near:g}, {far:g}"
                )

    def _check_end(self, name: str, point: Point) -> None:
        check_coordinates(point)
        if self._is_among_racks(point) and not self.is_on_walkway(point):
            first, last = self.cross_aisles[0], self.cross_aisles[-1]
            raise InputError(
                f"the {name} at {spell_point(point)} lies among the racks; it must be on an aisle "
                f"or a cross-aisle, or outside the first (y = {first:g}) or last (y = {last:g}) "
                "cross-aisle"
            )

    def _check_depot_links(self) -> None:
        lengths = [length for length in self.links() if length is not None]
        if len(self.links()) != len(self.aisles) or not lengths:
            raise InputError("depot_links needs one entry for each aisle, and at least one link")
        if not all(0 <= length < math.inf for length in lengths):
            raise InputError("the depot's links must have finite lengths of zero or more")


def link_length(end: Point, head: Point) -> float:
    """The straight walk between an aisle's head and a depot or finish in front of the racks.

    A slanting link has two decimals, as in the paper's files, so that lengths add up exactly.
    One under a unit long is left alone, as rounding would distort it.
    """
    across, along = head[0] - end[0], head[1] - end[1]
    length = math.hypot(across, along)
    return round(length, 2) if across and along and length >= 1 else length
