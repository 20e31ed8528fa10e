"""The map of one route: racks, the walk with its direction, and numbered stops."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise

from pickwave._reports.canvas import MUTED, STOP, WALK, Canvas, dots, label, px, strokes
from pickwave._reports.lanes import arrowheads, corners, lanes
from pickwave._reports.pick_lists import numbered
from pickwave_common.floor.grid import Point
from pickwave_common.plan import Route
from pickwave_common.wave import Wave

_WIDTH = 680
_MIN_PITCH, _ROOMY_PITCH, _MAX_PITCH = 30, 42, 84
_MIN_DEPTH, _MAX_DEPTH = 200, 300
_BLOCK_DEPTH, _MAX_BLOCKS_DEPTH = 85, 600
_TAG_HEIGHT = 13


@dataclass
class Tag:
    """The label of one stop, or of consecutive stops that lie too close for a label each."""

    y: float
    first: int
    last: int


class RouteMaps:
    """Draws the routes of one wave. A floor too wide for a page shows only the aisles in use."""

    def __init__(self, wave: Wave) -> None:
        self.layout = layout = wave.layout
        self.spots = {place.name: (layout.aisles[place.aisle].x, place.y) for place in wave.bins}
        self.index = {round(aisle.x, 5): index for index, aisle in enumerate(layout.aisles)}
        xs = [aisle.x for aisle in layout.aisles]
        gaps = [right - left for left, right in pairwise(xs)] or [1.0]
        scale = min(_WIDTH / sum(gaps), _MAX_PITCH / min(gaps))
        depth = (layout.cross_aisles[-1] - layout.cross_aisles[0]) * scale
        for_blocks = min(_BLOCK_DEPTH * layout.num_blocks, _MAX_BLOCKS_DEPTH)
        self.depth = max(min(depth, _MAX_DEPTH), _MIN_DEPTH, for_blocks)
        self.columns = [(x - xs[0]) * scale for x in xs]
        if min(gaps) * scale < _MIN_PITCH:
            self.columns = [_WIDTH / len(gaps) * index for index in range(len(xs))]
        self.abridged = _WIDTH / len(gaps) < _MIN_PITCH

    def draw(self, route: Route) -> str:
        """A standalone SVG."""
        canvas, breaks = self._canvas(route)
        canvas.clear_cross_aisles()
        stops = {stop: canvas.point(self.spots[pick.bin]) for stop, pick in numbered(route)}
        parts = [
            canvas.racks(),
            breaks,
            canvas.aisle_names(),
            _walk(canvas, route, set(stops.values())),
            dots(stops.values(), STOP, 5.5),
            _tags(canvas, stops),
            canvas.depot_sign(),
        ]
        return canvas.svg(f"Route of trolley {route.id}", parts)

    def _canvas(self, route: Route) -> tuple[Canvas, str]:
        """The canvas, and a dashed line wherever aisles are left out."""
        aisles = self.layout.aisles
        if not self.abridged:
            return Canvas(self.layout, aisles, self.columns, self.depth), ""
        xs = {x for x, _ in route.path} | {self.spots[pick.bin][0] for pick in route.picks}
        used = sorted({self.index[x] for x in (round(x, 5) for x in xs) if x in self.index}) or [0]
        pitch = min(max(_WIDTH / len(used), _MIN_PITCH), _MAX_PITCH)
        columns = [pitch * number for number in range(len(used))]
        canvas = Canvas(self.layout, [aisles[index] for index in used], columns, self.depth)
        lines = (
            f"M{px(x + pitch / 2)} 10V{px(self.depth - 10)}"
            for x, (left, right) in zip(columns, pairwise(used), strict=False)
            if right > left + 1
        )
        return canvas, strokes(lines, MUTED, 0.8, ' stroke-dasharray="3 4"')


def _walk(canvas: Canvas, route: Route, stops: set[Point]) -> str:
    path = [(round(x, 1), round(y, 1)) for x, y in map(canvas.point, route.path)]
    legs = lanes(path, offset=min(4, canvas.corridor / 4))
    line = _spell(corners(legs))
    heads = "".join(f"M{_spell(head)}z" for head in arrowheads(legs, stops))
    return (
        f'<polyline points="{line}" fill="none" stroke="{WALK}" stroke-width="2" '
        f'stroke-linejoin="round"/><path d="{heads}" fill="{WALK}"/>'
    )


def _spell(points: Iterable[Point]) -> str:
    return " ".join(map(px, chain.from_iterable(points)))


def _tags(canvas: Canvas, stops: dict[int, Point]) -> str:
    """Numbers stand on the rack to the right of their stops, clear of the walk."""
    by_aisle: dict[float, list[Tag]] = defaultdict(list)
    for stop, (x, y) in stops.items():
        tags = by_aisle[x]
        if tags and tags[-1].last == stop - 1 and abs(tags[-1].y - y) < _TAG_HEIGHT:
            tags[-1].last = stop
        else:
            tags.append(Tag(y, stop, stop))
    labels = [
        label(x + canvas.corridor / 2 + 1, y + 3.6, _span(tag, canvas.room_right_of(x)))
        for x, tags in by_aisle.items()
        for tag, y in _spread(tags)
    ]
    size = 10.5 if canvas.pitch >= _ROOMY_PITCH else 9.5
    return (
        f'<g class="stops" fill="{STOP}" font-size="{size}" font-weight="700" '
        f'text-anchor="start">{"".join(labels)}</g>'
    )


def _span(tag: Tag, room: float) -> str:
    if tag.first == tag.last:
        return str(tag.first)
    span = f"{tag.first}-{tag.last}"
    return span if 5.2 * len(span) <= room + 4 else f"{tag.first}+"


def _spread(tags: list[Tag]) -> Iterator[tuple[Tag, float]]:
    """Push apart the tags of separate visits to one place."""
    tags = sorted(tags, key=lambda tag: tag.y)
    ys = accumulate((tag.y for tag in tags), lambda above, y: max(y, above + _TAG_HEIGHT - 2))
    return zip(tags, ys, strict=True)
