"""A floor of any shape: named points, and the links that may be walked between them."""

import math
from itertools import chain

from msgspec import Struct

from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import Box, Point, check_coordinates

MAX_POINTS = 100_000
MAX_LINKS = 1_000_000


class Link(Struct, frozen=True, gc=False, array_like=True):
    """A walkway between two points, by index. If `one_way`, it leads only from tail to head."""

    tail: int
    head: int
    length: float
    one_way: bool = False


class Network(Struct, frozen=True, kw_only=True, omit_defaults=True, cache_hash=True):
    """Named points, their links, and the indices of the points where tours start and finish.

    The coordinates serve for drawing: two points may coincide, and a link has its own length.
    Of several links between two points, a picker takes the shortest.

    `walls` and `racks` are for drawing alone: a floor drawn in a spreadsheet has them.
    """

    names: tuple[str, ...]
    points: tuple[Point, ...]
    links: tuple[Link, ...]
    start: int
    finish: int
    walls: tuple[Box, ...] = ()
    racks: tuple[Box, ...] = ()

    def __post_init__(self) -> None:
        self._check_points()
        self._check_links()

    def _check_points(self) -> None:
        count = len(self.points)
        if not 1 <= count <= MAX_POINTS:
            raise InputError(f"a network needs 1 to {MAX_POINTS:,} points, not {count:,}")
        if len(self.names) != count or len(set(self.names)) != count:
            raise InputError("each point of a network needs a name of its own")
        if not (0 <= self.start < count and 0 <= self.finish < count):
            raise InputError("the start and the finish must be points of the network")
        check_coordinates(chain.from_iterable(self.points))

    def _check_links(self) -> None:
        if len(self.links) > MAX_LINKS:
            raise InputError(f"a network has at most {MAX_LINKS:,} links, not {len(self.links):,}")
        count = len(self.points)
        for link in self.links:
            if not (0 <= link.tail < count and 0 <= link.head < count):
                raise InputError("a link must join two points of the network")
            if not 0 <= link.length < math.inf:
                raise InputError("a link must have a finite length of zero or more")
