"""The floor in pixels: racks, aisle names and the depot, on which both kinds of map are drawn."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise

from pickwave_common.floor.grid import Aisle, Layout, Point

MUTED, RACK = "#5b6875", "#dfe4ea"
WALK, STOP, DEPOT = "#1560bd", "#b4400a", "#17694a"
LETTER = 6.2
"""The width of a letter in a label, near enough."""

_MARGIN = 26
_DEPOT_REACH = 36
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=1 << 16)
def px(value: float) -> str:
    return f"{round(value, 1):g}"


@lru_cache(maxsize=1 << 12)
def text(words: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", words))


def label(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{px(x)}" y="{px(y)}"{attributes}>{text(words)}</text>'


def strokes(commands: Iterable[str], colour: str, width: float, attributes: str = "") -> str:
    return (
        f'<path d="{"".join(commands)}" fill="none" stroke="{colour}" '
        f'stroke-width="{px(width)}"{attributes}/>'
    )


def dots(points: Iterable[Point], colour: str, diameter: float) -> str:
    commands = dict.fromkeys(f"M{px(x)} {px(y)}h0" for x, y in points)
    return strokes(commands, colour, diameter, ' stroke-linecap="round"')


class Axis(dict[float, float]):
    """Pixels by coordinate, linear between marks. Beyond lies only the depot, drawn close by."""

    def __init__(self, marks: Sequence[float], pixels: Sequence[float]) -> None:
        super().__init__(zip(marks, pixels, strict=True))
        self.marks, self.pixels = marks, pixels

    def __missing__(self, value: float) -> float:
        marks, pixels = self.marks, self.pixels
        if len(marks) == 1:
            return pixels[0] + _DEPOT_REACH * ((value > marks[0]) - (value < marks[0]))
        right = min(max(bisect_right(marks, value), 1), len(marks) - 1)
        share = (value - marks[right - 1]) / (marks[right] - marks[right - 1])
        pixel = pixels[right - 1] + share * (pixels[right] - pixels[right - 1])
        if 0 <= share <= 1:
            return pixel
        end = pixels[0] if share < 0 else pixels[-1]
        reach = min(max(abs(pixel - end), _DEPOT_REACH / 2), _DEPOT_REACH)
        return end + (reach if pixel > end else -reach)


class Canvas:
    """`aisles` stand at the pixels `columns`, on a floor `depth` pixels deep with y upwards."""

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
        self.depot = self.point(layout.depot)
        self.depot_below = layout.depot_y == layout.cross_aisles[0]
        self.slanted = LETTER * max(len(aisle.name) for aisle in aisles) + 4 > self.pitch

    def point(self, point: Point) -> Point:
        return self.x[point[0]], self.y[point[1]]

    def clear_cross_aisles(self) -> None:
        """Squeeze each block's places in beside its racks, so that no stop lies on a crossing."""
        ys = self.layout.cross_aisles
        marks, pixels = [ys[0]], [self.rows[0]]
        for (near, far), (low, high) in zip(pairwise(ys), pairwise(self.rows), strict=True):
            hair, inset = (far - near) / 10_000, min(self.crossing / 2 + 4, (low - high) / 3)
            marks += near + hair, far - hair, far
            pixels += low - inset, high + inset, high
        self.y = Axis(marks, pixels)
        self.depot = self.point(self.layout.depot)

    def room_right_of(self, x: float) -> float:
        """The width of rack beside the aisle at pixel x."""
        following = bisect_right(self.columns, x + 1)
        edge = self.columns[following] if following < len(self.columns) else self.right + 22
        return edge - x - self.corridor

    def racks(self) -> str:
        """One slab with the corridors painted over it, so the size is aisles plus blocks."""
        left, width, depth = px(self.left), px(self.right - self.left), px(self.depth)
        backs = [(one + other) / 2 for one, other in pairwise(self.columns)]
        return (
            f'<rect x="{left}" width="{width}" height="{depth}" fill="{RACK}"/>'
            + strokes((f"M{px(x)} 0V{depth}" for x in self.columns), "#fff", self.corridor)
            + strokes((f"M{px(x)} 0V{depth}" for x in backs), "#fff", min(1, self.pitch / 20))
            + strokes(
                (f"M{px(self.left - 1)} {px(y)}H{px(self.right + 1)}" for y in self.rows),
                "#fff",
                self.crossing,
            )
        )

    def aisle_names(self) -> str:
        """On the side away from the depot, thinned out where they would touch."""
        y = -16 if self.depot_below else self.depth + 24
        labels, free_from = [], -float("inf")
        for aisle, x in zip(self.aisles, self.columns, strict=True):
            if x >= free_from:
                turn = f' transform="rotate({-60 if self.depot_below else 60} {px(x)} {px(y)})"'
                labels.append(label(x, y, _short(aisle.name), turn if self.slanted else ""))
                free_from = x + 13
        anchor = "start" if self.slanted else "middle"
        return f'<g fill="{MUTED}" text-anchor="{anchor}">{"".join(labels)}</g>'

    def depot_sign(self) -> str:
        x, y = self.depot
        return (
            f'<rect x="{px(x - 6)}" y="{px(y - 6)}" width="12" height="12" rx="2" '
            f'fill="{DEPOT}" stroke="#fff"/>'
            + label(x, y + (20 if self.depot_below else -12), "Depot", f' fill="{DEPOT}"')
        )

    def svg(self, title: str, parts: Iterable[str], *, right: float = 0, below: float = 0) -> str:
        """The whole picture, on its own white card so that it reads on a dark page too."""
        left, top, far_right, bottom = self.bounds()
        width, height = px(far_right + right - left), px(bottom + below - top)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="{px(left)} {px(top)} {width} {height}" role="img" '
            'font-family="Helvetica,Arial,sans-serif" font-size="11" text-anchor="middle">'
            f"<title>{text(title)}</title>"
            f'<rect x="{px(left)}" y="{px(top)}" width="{width}" height="{height}" rx="8" '
            f'fill="#fff"/>{"".join(parts)}</svg>'
        )

    def bounds(self) -> tuple[float, float, float, float]:
        longest = max(len(_short(aisle.name)) for aisle in self.aisles)
        names = 34 + (LETTER * longest if self.slanted else 0)
        x, y = self.depot
        left = min(self.left - 12, x - _MARGIN)
        right = max(self.right + max(names / 2, 24), x + _MARGIN)
        if self.depot_below:
            return left, -names, right, y + _MARGIN + 2
        return left, y - _MARGIN - 2, right, self.depth + names


def _short(name: str) -> str:
    return name if len(name) <= 12 else f"…{name[-11:]}"
