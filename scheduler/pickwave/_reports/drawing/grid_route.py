"""A route on a grid, with its stops' numbers on the racks beside them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from pickwave._reports.drawing.grid_canvas import GridCanvas
from pickwave._reports.drawing.lanes import draw_walk
from pickwave._reports.drawing.stretches import draw_stretches
from pickwave._reports.drawing.svg import MUTED, STOP, dots, label, px, strokes
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.grid import Aisle
from pickwave_common.plan import Route
from pickwave_common.wave import Wave

_WIDTH = 680
# A pitch is the distance from one aisle to the next.
_MIN_PITCH, _ROOMY_PITCH, _MAX_PITCH = 30, 42, 84
_MIN_DEPTH, _MAX_DEPTH = 200, 300
_BLOCK_DEPTH, _MAX_BLOCKS_DEPTH = 85, 600
_LABEL_HEIGHT = 13


@dataclass
class StopLabel:
    """The label of one stop, or of consecutive stops that lie too close for a label each."""

    y: float
    first: int
    last: int


class GridRouteMaps:
    """Draws the routes of one wave. A floor too wide for a page shows only the aisles in use."""

    def __init__(self, wave: Wave) -> None:
        self.layout = layout = wave.layout
        self._places = {place.name: layout.point_of(place.spot) for place in wave.bins}
        # Plan files round their coordinates.
        self._aisle_at = {round(aisle.x, 5): index for index, aisle in enumerate(layout.aisles)}
        xs = [aisle.x for aisle in layout.aisles]
        gaps = [right - left for left, right in pairwise(xs)] or [1.0]
        scale = min(_WIDTH / sum(gaps), _MAX_PITCH / min(gaps))
        true_depth = (layout.cross_aisles[-1] - layout.cross_aisles[0]) * scale
        depth_for_blocks = min(_BLOCK_DEPTH * layout.num_blocks, _MAX_BLOCKS_DEPTH)
        self.depth = max(min(true_depth, _MAX_DEPTH), _MIN_DEPTH, depth_for_blocks)
        even_pitch = _WIDTH / len(gaps)
        self.abridged = even_pitch < _MIN_PITCH
        if min(gaps) * scale < _MIN_PITCH:
            columns = [even_pitch * index for index in range(len(xs))]
        else:
            columns = [(x - xs[0]) * scale for x in xs]
        self._whole = self._cleared(layout.aisles, columns)
        self._floor = "" if self.abridged else _floor(self._whole)

    def draw(self, route: Route, stop_bins: list[str]) -> tuple[Box, list[str]]:
        """The picture's bounds and parts. `stop_bins` names each stop's bin, in walking order."""
        canvas, breaks = self._canvas(route)
        stops = [canvas.point(self._places[name]) for name in stop_bins]
        path = [(round(x, 1), round(y, 1)) for x, y in map(canvas.point, route.path)]
        parts = [
            self._floor if canvas is self._whole else _floor(canvas) + breaks,
            draw_walk(path, set(stops), offset=min(4, canvas.corridor / 4)),
            dots(stops, STOP, 5.5),
            _stop_labels(canvas, stops),
            *(sign.draw() for sign in canvas.signs()),
        ]
        return canvas.bounds(), parts

    def _canvas(self, route: Route) -> tuple[GridCanvas, str]:
        """The canvas, and a dashed line wherever aisles are left out."""
        aisles = self.layout.aisles
        if not self.abridged:
            return self._whole, ""
        points = [*route.path, *(self._places[pick.bin] for pick in route.picks)]
        xs = {round(x, 5) for x in {x for x, _ in points}}
        used = sorted(self._aisle_at[x] for x in xs if x in self._aisle_at) or [0]
        pitch = min(max(_WIDTH / len(used), _MIN_PITCH), _MAX_PITCH)
        columns = [pitch * number for number in range(len(used))]
        canvas = self._cleared([aisles[index] for index in used], columns)
        lines = (
            f"M{px(x + pitch / 2)} 10V{px(self.depth - 10)}"
            for x, (left, right) in zip(columns, pairwise(used), strict=False)
            if right > left + 1
        )
        return canvas, strokes(lines, MUTED, 0.8, ' stroke-dasharray="3 4"')

    def _cleared(self, aisles: Sequence[Aisle], columns: Sequence[float]) -> GridCanvas:
        canvas = GridCanvas(self.layout, aisles, columns, self.depth)
        canvas.clear_cross_aisles()
        return canvas


def _floor(canvas: GridCanvas) -> str:
    return canvas.racks() + draw_stretches(canvas) + canvas.aisle_names()


def _stop_labels(canvas: GridCanvas, stops: list[Point]) -> str:
    """Numbers stand on the rack to the right of their stops, clear of the walk."""
    by_aisle: dict[float, list[StopLabel]] = defaultdict(list)
    for stop, (x, y) in enumerate(stops, 1):
        labels = by_aisle[x]
        if labels and labels[-1].last == stop - 1 and abs(labels[-1].y - y) < _LABEL_HEIGHT:
            labels[-1].last = stop
        else:
            labels.append(StopLabel(y, stop, stop))
    texts = [
        label(x + canvas.corridor / 2 + 1, y + 3.6, _span(number, canvas.room_right_of(x)))
        for x, labels in by_aisle.items()
        for number, y in _spread(labels)
    ]
    size = 10.5 if canvas.pitch >= _ROOMY_PITCH else 9.5
    return (
        f'<g class="stops" fill="{STOP}" font-size="{size}" font-weight="700" '
        f'text-anchor="start">{"".join(texts)}</g>'
    )


def _span(number: StopLabel, room: float) -> str:
    if number.first == number.last:
        return str(number.first)
    span = f"{number.first}-{number.last}"
    return span if 5.2 * len(span) <= room + 4 else f"{number.first}+"


def _spread(labels: list[StopLabel]) -> Iterator[tuple[StopLabel, float]]:
    """Push apart the labels of separate visits to one place."""
    labels = sorted(labels, key=lambda number: number.y)
    ys = accumulate(
        (number.y for number in labels), lambda above, y: max(y, above + _LABEL_HEIGHT - 2)
    )
    return zip(labels, ys, strict=True)
