"""A network in pixels: its walkways, walls, one-way signs, start and finish, to scale."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from pickwave._reports.drawing import corridors
from pickwave._reports.drawing.signs import signs_at
from pickwave._reports.drawing.svg import (
    RACK,
    WALL,
    WHITE,
    chevrons,
    door_lines,
    rectangles,
)
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.network import Network

_MARGIN = 34
_SLAB_MARGIN = 12
_ARROW_SPACING = 30
_MOST_DOOR_LINKS = 4
"""A start or finish with more links stands for several doors, and its links are no corridors."""
_FARTHEST_DOOR = 0.1
"""As a share of the floor's longer side. Such a point is often just put at (0, 0)."""


class NetworkCanvas:
    """The network, as large as fits `width` by `height`."""

    def __init__(self, network: Network, width: float, height: float) -> None:
        self.network = network
        ends = np.array([(link.tail, link.head) for link in network.links], dtype=np.int64)
        self._ends = ends.reshape(-1, 2)
        self._doors = [end for end in (network.start, network.finish) if self._is_door(end)]
        self._low, self._high = low, high = self._drawn_area()
        door_places = np.array([network.points[door] for door in self._doors]).reshape(-1, 2)
        self.has_moved_doors = bool(((door_places < low) | (door_places > high)).any())
        extent = np.maximum(high - low, 1e-9)
        self.scale = float(min(width / extent[0], height / extent[1]))
        self._top_left = np.array([low[0], high[1]])
        self.width, self.height = (extent * self.scale * (high > low)).tolist()
        self.pixels = self.to_pixels(network.points)
        finish = None if network.finish == network.start else self.pixel_of(network.finish)
        self.signs = signs_at(self.pixel_of(network.start), finish, self.height / 2)

    def to_pixels(self, points: Sequence[Point] | NDArray[np.float64]) -> NDArray[np.float64]:
        places = np.array(points, dtype=float).reshape(-1, 2)
        offsets = places.clip(self._low, self._high) - self._top_left
        return np.round(offsets * (self.scale, -self.scale), 1) + 0.0  # No minus zero.

    def pixel_of(self, point: int) -> Point:
        x, y = self.pixels[point].tolist()
        return x, y

    def bounds(self) -> Box:
        return -_MARGIN - 10, -_MARGIN, self.width + _MARGIN + 10, self.height + _MARGIN

    def floor(self, *, with_doors: bool) -> str:
        """All but the signs, which go on top. The doors' links would be taken for a route."""
        segments = self.pixels[self._ends].reshape(-1, 4)
        is_one_way = np.array([link.one_way for link in self.network.links], dtype=bool)
        if self.network.racks:
            return self._drawn_cells() + _one_way_signs(segments[is_one_way])
        is_door = np.isin(self._ends, self._doors).any(axis=1)
        lines = corridors.merged(segments[~is_door])
        width = corridors.corridor_width(lines, self.width * self.height)
        doors = segments[is_door].tolist() if with_doors else []
        if corridors.is_dense(lines):
            lines, doors = corridors.merged(segments), []
        reach = _SLAB_MARGIN
        return (
            rectangles([(-reach, -reach, self.width + reach, self.height + reach)], RACK)
            + corridors.corridors(lines, width, self.pixels)
            + door_lines([((x1, y1), (x2, y2)) for x1, y1, x2, y2 in doors])
            + _one_way_signs(segments[is_one_way & ~is_door])
        )

    def _drawn_cells(self) -> str:
        """A floor from a spreadsheet looks as it does there."""
        racks = rectangles(self._boxes(self.network.racks), RACK, f' stroke="{WHITE}"')
        return racks + rectangles(self._boxes(self.network.walls), WALL, ' class="walls"')

    def _boxes(self, boxes: Sequence[Box]) -> Iterator[Box]:
        for left, bottom, right, top in self.to_pixels(np.array(boxes)).reshape(-1, 4).tolist():
            yield left, top, right, bottom

    def _is_door(self, point: int) -> bool:
        touches = (self._ends == point).any(axis=1)
        return len(np.unique(self._ends[touches])) - 1 > _MOST_DOOR_LINKS

    def _drawn_area(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Its lowest and highest x and y. A door far off the floor is drawn at this area's edge."""
        corners = np.array([*self.network.walls, *self.network.racks]).reshape(-1, 2)
        everything = np.concatenate([np.array(self.network.points, dtype=float), corners])
        floor = np.delete(everything, self._doors, axis=0)
        reach = _FARTHEST_DOOR * np.ptp(floor, axis=0).max()
        drawn = everything.clip(floor.min(axis=0) - reach, floor.max(axis=0) + reach)
        return drawn.min(axis=0), drawn.max(axis=0)


def _one_way_signs(segments: corridors.Segments) -> str:
    """At most one in each square of the picture: that of the longest link whose middle is there."""
    steps = segments[:, 2:] - segments[:, :2]
    lengths = np.hypot(steps[:, 0], steps[:, 1])
    middles = segments[:, :2] + steps / 2
    longest_first = np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)]
    _, firsts = np.unique(middles[longest_first] // _ARROW_SPACING, axis=0, return_index=True)
    chosen = longest_first[firsts]
    headings = steps[chosen] / lengths[chosen, None]
    return chevrons(zip(middles[chosen].tolist(), headings.tolist(), strict=True), size=3.5)
