"""A drawing of a layout, to hold against the real floor."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from pickwave._reports.drawing.label_space import LabelSpace
from pickwave._reports.drawing.sketches import sketch_grid, sketch_network
from pickwave._reports.drawing.svg import (
    FAULT,
    HALO,
    LETTER,
    MUTED,
    WALK,
    dots,
    label,
    picture,
    px,
    short_name,
    strokes,
)
from pickwave_common.floor.geometry import Point
from pickwave_common.floor.grid import Bin, Layout

if TYPE_CHECKING:
    from pickwave._readers.layouts.site import Floor

MAX_DRAWN_BINS = 20_000
"""More dots than this merge into one smear, so such a floor is drawn without them."""

_MAX_NAMED_BINS = 150
"""On a network, with no aisle names to go by, so many bins have their names beside them."""
_MAX_NAMED_FAULTS = 30

_LINE_HEIGHT = 15


def draw_floor(floor: "Floor", size: float = 1) -> str:
    """What a layout file describes, as `draw_layout` draws it."""
    bins = tuple(islice(floor.examples(), MAX_DRAWN_BINS + 1))
    unreachable = tuple(islice(floor.unreachable_bins(), MAX_DRAWN_BINS))
    drawn = bins if len(bins) <= MAX_DRAWN_BINS else ()
    return draw_layout(floor.layout, drawn, unreachable, floor.shelves, size)


def draw_layout(
    layout: Layout,
    bins: Iterable[Bin],
    unreachable: Sequence[Bin] = (),
    shelves: Mapping[str, Point] | None = None,
    size: float = 1,
) -> str:
    """A standalone SVG of the floor, with a dot for each bin and a cross for each unreachable.

    With a `size` below 1 the floor is drawn smaller, and its lettering is not.
    """
    at_fault = set(unreachable)
    sound = [place for place in bins if place not in at_fault]
    if layout.network is None:
        sketch = sketch_grid(layout, [*sound, *unreachable], size)
    else:
        sketch = sketch_network(layout.network, [*sound, *unreachable], shelves or {}, size)
    sound_places, fault_places = sketch.places[: len(sound)], sketch.places[len(sound) :]
    space = LabelSpace(sketch.bounds, sketch.places, [sign.bounds for sign in sketch.signs])
    parts = [*sketch.parts, dots(sound_places, WALK, sketch.dot_size), _crosses(fault_places)]
    parts.append(_names(space, unreachable[:_MAX_NAMED_FAULTS], fault_places, FAULT))
    if layout.network is not None and not shelves and len(sound) <= _MAX_NAMED_BINS:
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
