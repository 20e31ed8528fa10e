"""A drawing of a layout, to hold against the real floor."""

from collections.abc import Iterable
from itertools import pairwise

from pickwave._reports.canvas import DEPOT, LETTER, MUTED, WALK, Canvas, dots, label, px, strokes
from pickwave_common.floor.grid import Bin, Layout

_SIZE = 720
_MAX_WIDTH = 4000
_MIN_PITCH, _MAX_PITCH = 24, 90
_MIN_DEPTH, _MAX_DEPTH = 160, 1400


def draw_layout(layout: Layout, bins: Iterable[Bin]) -> str:
    """A standalone SVG: racks, aisle names, cross-aisles, the depot's links and a dot per bin."""
    xs = [aisle.x for aisle in layout.aisles]
    width, depth = xs[-1] - xs[0], layout.cross_aisles[-1] - layout.cross_aisles[0]
    scale = _SIZE / max(width, depth)
    if width:
        gap = min(right - left for left, right in pairwise(xs))
        scale = min(max(scale, _MIN_PITCH / gap), _MAX_PITCH / gap, _MAX_WIDTH / width)
    pixels = min(max(depth * scale, _MIN_DEPTH), _MAX_DEPTH)
    canvas = Canvas(layout, layout.aisles, [(x - xs[0]) * scale for x in xs], pixels)
    places = (canvas.point((xs[place.aisle], place.y)) for place in bins)
    parts = [
        canvas.racks(),
        _links(canvas),
        dots(places, WALK, min(4, canvas.pitch / 4)),
        canvas.aisle_names(),
        _cross_aisle_labels(canvas),
        canvas.depot_sign(),
    ]
    left, _, right, bottom = canvas.bounds()
    captions = _captions(layout, to_scale=pixels == depth * scale)
    style = f' fill="{MUTED}" text-anchor="start"'
    parts += [
        label(left + 12, bottom + 12 + 15 * n, line, style) for n, line in enumerate(captions)
    ]
    overhang = LETTER * max(map(len, captions)) - (right - left)
    return canvas.svg("Warehouse layout", parts, right=max(60, overhang), below=44)


def _links(canvas: Canvas) -> str:
    x, y = canvas.depot
    front = px(canvas.y[canvas.layout.depot_y])
    links = zip(canvas.columns, canvas.layout.links(), strict=True)
    lines = (f"M{px(x)} {px(y)}L{px(head)} {front}" for head, link in links if link is not None)
    return strokes(lines, DEPOT, 0.8, ' stroke-opacity=".45"')


def _cross_aisle_labels(canvas: Canvas) -> str:
    labels, last = [], float("inf")
    for y, row in zip(canvas.layout.cross_aisles, canvas.rows, strict=True):
        if last - row >= 12:
            labels.append(label(canvas.right + 10, row + 4, f"y = {y:g}"))
            last = row
    return f'<g fill="{MUTED}" text-anchor="start">{"".join(labels)}</g>'


def _captions(layout: Layout, to_scale: bool) -> list[str]:
    first, last, (x, y) = layout.aisles[0], layout.aisles[-1], layout.depot
    return [
        f"Aisles from x = {first.x:g} to {last.x:g}; depot at x = {x:g}, y = {y:g}.",
        "Dots are bins. " + ("Aisles are to scale." if to_scale else "Depth is not to scale."),
    ]
