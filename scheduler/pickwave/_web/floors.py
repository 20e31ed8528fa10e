"""Checking and drawing an uploaded layout. This runs in the reader pool."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tomli_w
from msgspec import Struct

from pickwave._readers.tables.text import read_text
from pickwave._web.reading import read_json, within
from pickwave._web.refusals import Refusal, refusal
from pickwave._web.uploads import Upload
from pickwave_common.errors import InputError
from pickwave_common.wave import Trolley

if TYPE_CHECKING:
    from pickwave._readers.layouts.site import Floor

_WRITTEN = "floor.toml"
_SIZE = 0.45
"""The page has half a screen for the drawing."""
_BINS_NAMED = 3
_UNREACHABLE_NAMED = 10


class FloorDrawing(Struct, frozen=True, kw_only=True):
    """`layout` is the text of the layout file, and `bins` are a few names that it knows.

    `aisles` is empty for a network. `unreachable` explains the first bins that no tour can pass.
    """

    layout: str
    svg: str
    aisles: list[str]
    bins: list[str]
    unreachable: list[str]
    trolley: Trolley


def draw(upload: Upload) -> FloorDrawing:
    """The part `layout` is a layout file, or JSON with such a file's keys. Raises `Refusal`."""
    if "layout" not in upload.parts:
        raise refusal(400, "request", "the part 'layout' is missing")
    name = upload.parts["layout"]
    with within(upload):
        if not name.endswith(".json"):
            return _drawing(read_text(Path(name)), name)
        text = _as_toml(name)
    try:
        with within(upload):
            Path(_WRITTEN).touch()  # A message is searched for the names of the upload's files.
            return _drawing(text, _WRITTEN)
    except Refusal as refused:
        body = refused.body
        if body.file == _WRITTEN and body.line:
            body.key = text.split("\n")[body.line - 1].partition(" = ")[0].strip("[]")
        raise


def _as_toml(name: str) -> str:
    try:
        return tomli_w.dumps(read_json(name, dict[str, Any]))
    except (TypeError, RecursionError):
        raise InputError(f"{name}: a layout holds only numbers, text, true and false") from None


def _drawing(text: str, name: str) -> FloorDrawing:
    from pickwave._readers.layouts.layout_file import parse_layout
    from pickwave._reports.floor_map import draw_floor

    floor = parse_layout(text, Path(name))
    return FloorDrawing(
        layout=text,
        svg=draw_floor(floor, _SIZE),
        aisles=[aisle.name for aisle in floor.layout.aisles],
        bins=[place.name for place in islice(floor.examples(), _BINS_NAMED)],
        unreachable=_unreachable(floor),
        trolley=floor.trolley,
    )


def _unreachable(floor: "Floor") -> list[str]:
    bins = islice(floor.unreachable_bins(), _UNREACHABLE_NAMED)
    return [str(floor.why_unreachable(place)) for place in bins]
