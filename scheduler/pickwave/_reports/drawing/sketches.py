"""A whole floor without its bins, at a size to check it by, with its captions."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from pickwave._reports.drawing.grid_canvas import GridCanvas
from pickwave._reports.drawing.network_canvas import NetworkCanvas
from pickwave._reports.drawing.signs import Sign
from pickwave._reports.drawing.stretches import draw_stretches
from pickwave._reports.drawing.svg import (
    LETTER,
    MUTED,
    WALK,
    door_lines,
    label,
    line,
    px,
    short_name,
    strokes,
)
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.floor.network import Network

_GRID_SIZE, _MAX_WIDTH = 720, 4000
_MIN_PITCH, _MAX_PITCH = 24, 90
_MIN_DEPTH, _MAX_DEPTH = 160, 1400
_NETWORK_WIDTH, _NETWORK_HEIGHT = 1000, 800
_SMALLEST_LETTERS = 5
_CELL_WIDTH = 44
"""A spreadsheet map is enlarged until its cells have room for a bin's name."""


class Sketch(NamedTuple):
    """A floor without its bins. `places` has the pixel of each bin, in the order given."""

    parts: list[str]
    signs: list[Sign]
    bounds: Box
    places: list[Point]
    dot_size: float
    captions: list[str]


def sketch_network(
    network: Network, bins: list[Bin], shelves: Mapping[str, Point], size: float
) -> Sketch:
    """`shelves` has the cell of each bin of a spreadsheet map. `size` is a share of the usual."""
    room = _NETWORK_WIDTH * size, _NETWORK_HEIGHT * size
    canvas = NetworkCanvas(network, *room)
    cell_width = (
        canvas.scale * network.links[0].length if shelves and network.links else _CELL_WIDTH
    )
    if cell_width < _CELL_WIDTH:
        zoom = min(_CELL_WIDTH / cell_width, _MAX_WIDTH / room[0])
        canvas = NetworkCanvas(network, room[0] * zoom, room[1] * zoom)
        cell_width *= zoom
    start, finish = network.names[network.start], network.names[network.finish]
    width, depth = canvas.width / canvas.scale, canvas.height / canvas.scale
    legend = "Dots are where bins are picked from; white is walkway."
    if any(link.one_way for link in network.links):
        legend += " Arrows mark one-way walkways."
    captions = [
        f"{width:.4g} wide and {depth:.4g} deep, to scale; tours run from {short_name(start)} "
        f"to {short_name(finish)}.",
        legend,
    ]
    if canvas.has_moved_doors:
        captions.append("The start or finish lies farther off than it is drawn.")
    places = [canvas.pixel_of(place.spot[0]) for place in bins]
    dot_size = 4 if len(bins) < 2_000 else 2
    parts = [canvas.floor(with_doors=True)]
    if shelves:
        parts.append(_shelves(canvas, bins, shelves, cell_width))
    return Sketch(parts, canvas.signs, canvas.bounds(), places, dot_size, captions)


def _shelves(
    canvas: NetworkCanvas, bins: list[Bin], shelves: Mapping[str, Point], cell_width: float
) -> str:
    """Each rack cell's first bin by name, and a line to the walkway that it is picked from."""
    by_cell: dict[Point, list[Bin]] = {}
    for place in bins:
        by_cell.setdefault(shelves[place.name], []).append(place)
    names, reaches = [], []
    cells = canvas.to_pixels(list(by_cell)).tolist()
    for (x, y), (first, *others) in zip(cells, by_cell.values(), strict=True):
        stand_x, stand_y = stand = canvas.pixel_of(first.spot[0])
        reaches.append(line(stand, ((x + stand_x) / 2, (y + stand_y) / 2)))
        words = first.name + "+" * bool(others)
        size = min(10, 11 * (cell_width - 2) / (LETTER * len(words)))
        # A cell with no walkway beside it is marked and named as unreachable.
        if size >= _SMALLEST_LETTERS and stand != (x, y):
            names.append(label(x, y + size / 3, words, f' font-size="{px(size)}"'))
    return strokes(reaches, WALK, 0.8) + f'<g fill="{MUTED}">{"".join(names)}</g>'


def sketch_grid(layout: Layout, bins: list[Bin], size: float) -> Sketch:
    """`size` is a share of the usual."""
    xs = [aisle.x for aisle in layout.aisles]
    width, depth = xs[-1] - xs[0], layout.cross_aisles[-1] - layout.cross_aisles[0]
    scale = _GRID_SIZE * size / max(width, depth)
    if width:
        gap = min(right - left for left, right in pairwise(xs))
        scale = min(max(scale, _MIN_PITCH / gap), _MAX_PITCH / gap, _MAX_WIDTH / width)
    drawn_depth = min(max(depth * scale, _MIN_DEPTH), _MAX_DEPTH)
    canvas = GridCanvas(layout, layout.aisles, [(x - xs[0]) * scale for x in xs], drawn_depth)
    parts = [canvas.racks(), draw_stretches(canvas), _links(canvas), canvas.aisle_names()]
    left, top, right, bottom = canvas.bounds()
    return Sketch(
        parts=[*parts, _cross_aisle_labels(canvas)],
        signs=canvas.signs(),
        bounds=(left, top, right + 60, bottom),
        places=[canvas.point(layout.point_of(place.spot)) for place in bins],
        dot_size=min(4, canvas.pitch / 4),
        captions=_grid_captions(layout, to_scale=drawn_depth == depth * scale),
    )


def _links(canvas: GridCanvas) -> str:
    layout = canvas.layout
    links = [(layout.start_point, head) for head in layout.start_links()]
    links += [(layout.finish_point, head) for head in layout.finish_links()]
    return door_lines((canvas.point(end), canvas.point(head)) for end, head in dict.fromkeys(links))


def _cross_aisle_labels(canvas: GridCanvas) -> str:
    labels, last = [], float("inf")
    for y, row in zip(canvas.layout.cross_aisles, canvas.rows, strict=True):
        if last - row >= 12:
            labels.append(label(canvas.right + 10, row + 4, f"y = {y:g}"))
            last = row
    return f'<g fill="{MUTED}" text-anchor="start">{"".join(labels)}</g>'


def _grid_captions(layout: Layout, to_scale: bool) -> list[str]:
    first, last = layout.aisles[0], layout.aisles[-1]
    ends = "depot at x = {:g}, y = {:g}".format(*layout.start_point)
    if layout.finish_point != layout.start_point:
        ends += "; finish at x = {:g}, y = {:g}".format(*layout.finish_point)
    legend = ["Dots are bins.", "Aisles are to scale." if to_scale else "Depth is not to scale."]
    legend += ["Dark stretches are closed."] * bool(layout.closed)
    legend += ["Arrows mark one-way stretches."] * bool(layout.one_way)
    return [f"Aisles from x = {first.x:g} to {last.x:g}; {ends}.", " ".join(legend)]
