"""A grid in pixels: racks, aisle names, start and finish, on which both kinds of map are drawn."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from pickwave._reports.drawing.axis import Axis
from pickwave._reports.drawing.signs import Sign, signs_at
from pickwave._reports.drawing.svg import LETTER, MUTED, RACK, WHITE, label, px, short_name, strokes
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.grid import Aisle, Layout

_MARGIN = 8


class GridCanvas:
    """`aisles` stand at the pixels `columns`, on a floor `depth` pixels deep with y upwards.

    `rows` are the cross-aisles' pixels. `pitch` is the least distance between two aisles, and
    `corridor` and `crossing` are the widths at which aisles and cross-aisles are drawn.
    """

    def __init__(
        self, layout: Layout, aisles: Sequence[Aisle], columns: Sequence[float], depth: float
    ) -> None:
        self.layout, self.aisles, self.columns, self.depth = layout, aisles, columns, depth
        self.x = Axis([aisle.x for aisle in aisles], columns)
        self.y = Axis([layout.cross_aisles[0], layout.cross_aisles[-1]], [depth, 0])
        self.rows = [self.y[y] for y in layout.cross_aisles]
        self.pitch = min((right - left for left, right in pairwise(columns)), default=60)
        self.corridor = min(self.pitch * 0.42, 22)
        self.crossing = min(18, min(low - high for low, high in pairwise(self.rows)) * 0.3)
        reach = min(max(self.pitch, 16), 84) / 2
        self.left, self.right = columns[0] - reach, columns[-1] + reach
        self.names_on_top = layout.depot[1] < layout.cross_aisles[-1]
        self.slanted = LETTER * max(len(aisle.name) for aisle in aisles) + 4 > self.pitch

    def point(self, point: Point) -> Point:
        return self.x[point[0]], self.y[point[1]]

    def clear_cross_aisles(self) -> None:
        """Squeeze each block's places in beside its racks, so that no stop lies on a crossing."""
        ys = self.layout.cross_aisles
        marks, pixels = [ys[0]], [self.rows[0]]
        for (near, far), (low, high) in zip(pairwise(ys), pairwise(self.rows), strict=True):
            hair = (far - near) / 10_000
            inset = min(self.crossing / 2 + 4, (low - high) / 3)
            marks += near + hair, far - hair, far
            pixels += low - inset, high + inset, high
        self.y = Axis(marks, pixels)

    def room_right_of(self, x: float) -> float:
        """The width of rack beside the aisle at pixel x."""
        following = bisect_right(self.columns, x + 1)
        edge = self.columns[following] if following < len(self.columns) else self.right + 22
        return edge - x - self.corridor

    def signs(self) -> list[Sign]:
        start, finish = self.layout.start_point, self.layout.finish_point
        at_finish = None if finish == start else self.point(finish)
        signs = signs_at(self.point(start), at_finish, self.depth / 2)
        return [sign._replace(is_aside=0 < sign.place[1] < self.depth) for sign in signs]

    def racks(self) -> str:
        """One slab with the corridors painted over it, so the size is aisles plus blocks."""
        left, width, depth = px(self.left), px(self.right - self.left), px(self.depth)
        backs = [(one + other) / 2 for one, other in pairwise(self.columns)]
        return (
            f'<rect x="{left}" width="{width}" height="{depth}" fill="{RACK}"/>'
            + strokes((f"M{px(x)} 0V{depth}" for x in self.columns), WHITE, self.corridor)
            + strokes((f"M{px(x)} 0V{depth}" for x in backs), WHITE, min(1, self.pitch / 20))
            + strokes(
                (f"M{px(self.left - 1)} {px(y)}H{px(self.right + 1)}" for y in self.rows),
                WHITE,
                self.crossing,
            )
        )

    def aisle_names(self) -> str:
        """On the side away from the depot, thinned out where they would touch."""
        y = self._names_row()
        labels, free_from = [], -float("inf")
        for aisle, x in zip(self.aisles, self.columns, strict=True):
            if x >= free_from:
                turn = f' transform="rotate({-60 if self.names_on_top else 60} {px(x)} {px(y)})"'
                labels.append(label(x, y, short_name(aisle.name), turn if self.slanted else ""))
                free_from = x + 13
        anchor = "start" if self.slanted else "middle"
        return f'<g fill="{MUTED}" text-anchor="{anchor}">{"".join(labels)}</g>'

    def bounds(self) -> Box:
        longest = max(len(short_name(aisle.name)) for aisle in self.aisles)
        names_height = 18 + (LETTER * longest if self.slanted else 0)
        row = self._names_row()
        names = row - names_height if self.names_on_top else row + names_height - 8
        signs = [sign.bounds for sign in self.signs()]
        return (
            min(self.left - 12, *(box[0] - _MARGIN for box in signs)),
            min(-14, names, *(box[1] - _MARGIN for box in signs)),
            max(self.right + max(names_height / 2 + 8, 24), *(box[2] + _MARGIN for box in signs)),
            max(self.depth + 14, names, *(box[3] + _MARGIN for box in signs)),
        )

    def _names_row(self) -> float:
        """Clear of the racks, and of any sign on that side."""
        signs = [sign.bounds for sign in self.signs()]
        if self.names_on_top:
            return min(-16, *(box[1] - 6 for box in signs))
        return max(self.depth + 24, *(box[3] + 14 for box in signs))
