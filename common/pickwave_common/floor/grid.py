"""The warehouse floor: parallel aisles along y, joined by cross-aisles along x."""

import math
from itertools import pairwise

from msgspec import Struct

from pickwave_common.errors import InputError

MAX_AISLES = 2_000
MAX_BLOCKS = 200
MAX_COORDINATE = 1e9

EXACT_BLOCKS = 4
"""The dynamic programme's table grows fivefold with each block; past this many it is narrowed."""

Point = tuple[float, float]
"""An (x, y) on the floor."""

Spot = tuple[int, float]
"""Where a picker stands to reach a bin: the aisle's index and a y."""


class Aisle(Struct, frozen=True):
    """An aisle's name and the x of its centre line."""

    name: str
    x: float


class Bin(Struct, frozen=True, gc=False):
    """A storage place. `aisle` indexes `Layout.aisles`; level 1 is the lowest shelf."""

    name: str
    aisle: int
    y: float
    level: int = 1


class Layout(Struct, frozen=True, kw_only=True):
    """Aisles in rising x, cross-aisles in rising y, and the depot.

    `depot_links` holds, for each aisle, the length of the straight walk from the depot to its
    head, or None where there is no such walk. Left empty, every aisle has a link.
    """

    aisles: tuple[Aisle, ...]
    cross_aisles: tuple[float, ...]
    depot: Point
    depot_links: tuple[float | None, ...] = ()

    def __post_init__(self) -> None:
        self._check_grid()
        self._check_depot()

    @property
    def num_blocks(self) -> int:
        return len(self.cross_aisles) - 1

    @property
    def depot_y(self) -> float:
        """The y of the cross-aisle that the depot is joined to."""
        first, last = self.cross_aisles[0], self.cross_aisles[-1]
        return first if self.depot[1] <= first else last

    def links(self) -> tuple[float | None, ...]:
        """The length of the depot's link to each aisle, None where there is none."""
        return self.depot_links or tuple(
            math.dist(self.depot, (aisle.x, self.depot_y)) for aisle in self.aisles
        )

    def _check_grid(self) -> None:
        if not 1 <= len(self.aisles) <= MAX_AISLES:
            raise InputError(f"a layout needs 1 to {MAX_AISLES:,} aisles, not {len(self.aisles):,}")
        if not 1 <= self.num_blocks <= MAX_BLOCKS:
            raise InputError(
                f"a layout needs 2 to {MAX_BLOCKS + 1} cross-aisles, not {len(self.cross_aisles)}"
            )
        for value in (*(aisle.x for aisle in self.aisles), *self.cross_aisles, *self.depot):
            if not abs(value) <= MAX_COORDINATE:
                raise InputError(f"coordinate {value} is not within {MAX_COORDINATE:g} of zero")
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

    def _check_depot(self) -> None:
        first, last = self.cross_aisles[0], self.cross_aisles[-1]
        if first < self.depot[1] < last:
            raise InputError(
                f"the depot (y = {self.depot[1]:g}) lies among the racks; it must be on or "
                f"outside the first (y = {first:g}) or last (y = {last:g}) cross-aisle"
            )
        lengths = [length for length in self.links() if length is not None]
        if len(self.links()) != len(self.aisles) or not lengths:
            raise InputError("depot_links needs one entry for each aisle, and at least one link")
        if not all(0 <= length < math.inf for length in lengths):
            raise InputError("the depot's links must have finite lengths of zero or more")
