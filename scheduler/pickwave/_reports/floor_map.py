"""A drawing of a layout, to hold against the real floor."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import TYPE_CHECKING, NamedTuple

from pickwave._reports.drawing.grid_canvas import GridCanvas
from pickwave._reports.drawing.label_space import LabelSpace
from pickwave._reports.drawing.network_canvas import NetworkCanvas
from pickwave._reports.drawing.signs import Sign
from pickwave._reports.drawing.stretches import draw_stretches
from pickwave._reports.drawing.svg import (
    FAULT,
    HALO,
    LETTER,
    MUTED,
    WALK,
    door_lines,
    dots,
    label,
    picture,
    px,
    short_name,
    strokes,
)
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.floor.network import Network

if TYPE_CHECKING:
    from pickwave._readers.layouts.site import Floor

MAX_DRAWN_BINS = 20_000
"""More dots than this merge into one smear, so such a floor is drawn without them."""

_MAX_NAMED_BINS = 150
"""On a network, with no aisle names to go by, so many bins have their names beside them."""
_MAX_NAMED_FAULTS = 30

_GRID_SIZE, _MAX_WIDTH = 720, 4000
_MIN_PITCH, _MAX_PITCH = 24, 90
_MIN_DEPTH, _MAX_DEPTH = 160, 1400
_NETWORK_WIDTH, _NETWORK_HEIGHT = 1000, 800
_LINE_HEIGHT = 15


class _Sketch(NamedTuple):
    """A floor without its bins. `places` has the pixel of each bin, in the order given."""

    parts: list[str]
    signs: list[Sign]
    bounds: Box
    places: list[Point]
    dot_size: float
    captions: list[str]


def draw_floor(floor: "Floor") -> str:
    """What a layout file describes, as `draw_layout` draws it."""
    bins = tuple(islice(floor.examples(), MAX_DRAWN_BINS + 1))
    unreachable = tuple(islice(floor.unreachable_bins(), MAX_DRAWN_BINS))
    return draw_layout(floor.layout, bins if len(bins) <= MAX_DRAWN_BINS else (), unreachable)


def draw_layout(layout: Layout, bins: Iterable[Bin], unreachable: Sequence[Bin] = ()) -> str:
    """A standalone SVG of the floor, with a dot for each bin and a cross for each unreachable."""
    at_fault = set(unreachable)
    sound = [place for place in bins if place not in at_fault]
    if layout.network is None:
        sketch = _sketch_grid(layout, [*sound, *unreachable])
    else:
        sketch = _sketch_network(layout.network, [*sound, *unreachable])
    sound_places, fault_places = sketch.places[: len(sound)], sketch.places[len(sound) :]
    space = LabelSpace(sketch.places, [sign.bounds for sign in sketch.signs])
    parts = [*sketch.parts, dots(sound_places, WALK, sketch.dot_size), _crosses(fault_places)]
    parts.append(_names(space, unreachable[:_MAX_NAMED_FAULTS], fault_places, FAULT))
    if layout.network is not None and len(sound) <= _MAX_NAMED_BINS:
        parts.append(_names(space, sound, sound_places, WALK))
    parts += (sign.draw() for sign in sketch.signs)

    left, top, right, bottom = sketch.bounds
    captions = [(line, MUTED) for line in sketch.captions]
    if unreachable:
        captions.append(("A red cross is a bin that no tour can pass.", FAULT))
    for line, colour in captions:
        bottom += _LINE_HEIGHT
        parts.append(label(left + 12, bottom - 3, line, f' fill="{colour}" text-anchor="start"'))
        right = max(right, left + LETTER * len(line))
    return picture("Warehouse layout", (left, top, right, bottom + _LINE_HEIGHT), parts)


def _crosses(places: list[Point]) -> str:
    commands = dict.fromkeys(f"M{px(x - 4)} {px(y - 4)}l8 8m0-8l-8 8" for x, y in places)
    return strokes(commands, FAULT, 2, ' class="unreachable"')


def _names(space: LabelSpace, bins: Sequence[Bin], places: list[Point], colour: str) -> str:
    labels = []
    for place, pixel in zip(bins, places, strict=False):
        if room := space.place(name := short_name(place.name), pixel):
            labels.append(label(*room, name))
    return f'<g fill="{colour}" font-size="10"{HALO}>{"".join(labels)}</g>' if labels else ""


def _sketch_network(network: Network, bins: list[Bin]) -> _Sketch:
    canvas = NetworkCanvas(network, _NETWORK_WIDTH, _NETWORK_HEIGHT)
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
    places = [canvas.pixel_of(place.spot[0]) for place in bins]
    dot_size = 4 if len(bins) < 2_000 else 2
    return _Sketch([canvas.floor()], canvas.signs, canvas.bounds(), places, dot_size, captions)


def _sketch_grid(layout: Layout, bins: list[Bin]) -> _Sketch:
    xs = [aisle.x for aisle in layout.aisles]
    width, depth = xs[-1] - xs[0], layout.cross_aisles[-1] - layout.cross_aisles[0]
    scale = _GRID_SIZE / max(width, depth)
    if width:
        gap = min(right - left for left, right in pairwise(xs))
        scale = min(max(scale, _MIN_PITCH / gap), _MAX_PITCH / gap, _MAX_WIDTH / width)
    drawn_depth = min(max(depth * scale, _MIN_DEPTH), _MAX_DEPTH)
    canvas = GridCanvas(layout, layout.aisles, [(x - xs[0]) * scale for x in xs], drawn_depth)
    parts = [canvas.racks(), draw_stretches(canvas), _links(canvas), canvas.aisle_names()]
    left, top, right, bottom = canvas.bounds()
    return _Sketch(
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
