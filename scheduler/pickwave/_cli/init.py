"""`pickwave init`."""

from __future__ import annotations

import math
import shlex
import sys
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from pickwave._cli.count import Count

if TYPE_CHECKING:
    from pickwave._readers.layouts.site import Floor
    from pickwave_common.floor.grid import Bin

_SIGNATURE = "<!-- drawn by pickwave init -->\n"
_MAX_DRAWN_BINS = 20_000


class _Length(click.ParamType):
    """A finite number, with a decimal point or a comma that cannot mark thousands."""

    name = "number"

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        whole, comma, fraction = str(value).partition(",")
        try:
            number = float(f"{whole}.{fraction}" if comma and len(fraction) != 3 else value)
        except ValueError:
            number = math.nan
        if not abs(number) <= 1e9:
            self.fail(f"{value!r} is not a plain number such as 2.5", param, ctx)
        return number


class _Question(NamedTuple):
    """A measurement, given by a flag or asked for. Without a default it is required."""

    text: str
    type: Any
    default: Any = None
    asked: bool = True


_COUNT, _LIMIT, _LENGTH = Count(1), Count(0), _Length()
_QUESTIONS = {
    "aisles": _Question("Number of aisles", _COUNT),
    "first_aisle": _Question("Name of the first aisle, such as A, 01 or R01", str, "A"),
    "aisle_spacing": _Question("Distance from the middle of one aisle to the next", _LENGTH),
    "blocks": _Question("Stretches of rack along an aisle, parted by cross-aisles", _COUNT, 1),
    "slots_per_block": _Question("Slot numbers along one aisle in one block", _COUNT),
    "odd_even": _Question("Slots 1 and 2 face each other across the aisle", bool, False),
    "slot_width": _Question("Width of a slot along the aisle", _LENGTH),
    "cross_aisle_width": _Question("Width of a cross-aisle", _LENGTH),
    "depot_x": _Question("Depot's distance across the aisles, from the first", _LENGTH, 0),
    "depot_setback": _Question("Depot's distance before the first cross-aisle", _LENGTH, 0),
    "pattern": _Question("Pattern of a bin's name", str, "{aisle}-{slot}-{level}"),
    "baskets": _Question("Baskets on a trolley, 0 for no limit", _LIMIT, 8),
    "basket_units": _Question("Units in a basket, 0 for no limit", _LENGTH, 0),
    "weight": _Question("Weight on a trolley, 0 for no limit", _LENGTH, 0, asked=False),
    "volume": _Question("Volume on a trolley, 0 for no limit", _LENGTH, 0, asked=False),
    "lines": _Question("Order lines on a trolley, 0 for no limit", _LIMIT, 0, asked=False),
    "units": _Question("Units on a trolley, 0 for no limit", _LENGTH, 0, asked=False),
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _measurement_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, (text, kind, default, _) in reversed(_QUESTIONS.items()):
        if kind is bool:
            option = click.option(_flag(name), is_flag=True, default=None, help=f"{text}.")
        else:
            note = "" if default is None else f" [{default}]"
            metavar = "TEXT" if kind is str else "N"
            option = click.option(_flag(name), type=kind, metavar=metavar, help=f"{text}.{note}")
        command = option(command)
    return command


@click.command()
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False), default="layout.toml")
@_measurement_options
@click.option("--uneven", is_flag=True, help="List every aisle and slot, to be moved by hand.")
@click.option("--draw", is_flag=True, help="Only draw FILE as it is, after an edit.")
@click.option("--find", "names", multiple=True, metavar="BIN", help="Say where this bin lies.")
@click.option("--force", is_flag=True, help="Replace files that exist.")
def init(
    file: Path, uneven: bool, draw: bool, names: tuple[str, ...], force: bool, **measured: Any
) -> None:
    """Write a layout file from a few measurements, and draw it.

    FILE is layout.toml unless given, and the drawing is an SVG beside it. On a terminal, what the
    flags leave open is asked for. Use one unit of length throughout.
    """
    from pickwave._cli.new_files import refuse_existing, write_files
    from pickwave._readers.layouts.layout_file import parse_layout, read_layout

    given = {name: value for name, value in measured.items() if value is not None}
    drawing = file.with_suffix(".svg")
    if file.suffix.lower() == ".svg":
        raise click.UsageError("FILE is the layout file, such as layout.toml, not its drawing")
    if draw and (given or uneven):
        raise click.UsageError("--draw takes no measurements: it draws the file as it is")
    if names and file.exists() and not (draw or force or given):
        raise click.UsageError(f"to look a bin up in {file} as it is, add --draw")
    if not force:
        refuse_existing([] if draw else [file])
        refuse_existing([] if _is_our_drawing(drawing) else [drawing])

    texts = {} if draw else {file: _layout_text(_complete(given), uneven)}
    floor = read_layout(file) if draw else parse_layout(texts[file], file)
    found = [_find(floor, name) for name in names]
    texts[drawing] = _drawing(floor)
    write_files(texts)
    click.echo(f"Wrote {' and '.join(map(str, texts))}: {_size(floor)}.")
    for bin in found:
        aisle = floor.layout.aisles[bin.aisle]
        place = f"x = {aisle.x:g}, y = {bin.y:g}, level {bin.level}"
        click.echo(f"  {bin.name} is in aisle {aisle.name} at {place}")
    click.echo("If the drawing matches the floor, plan with:")
    click.echo(f"  pickwave solve ORDERS --layout {shlex.quote(str(file))}")


def _complete(given: dict[str, Any]) -> dict[str, Any]:
    """Every measurement: given, asked for, or by default."""
    values = {name: question.default for name, question in _QUESTIONS.items()} | given
    missing = [name for name, value in values.items() if value is None]
    if missing and not sys.stdin.isatty():
        raise click.UsageError(f"give {', '.join(map(_flag, missing))}, or run this on a terminal")
    for name, question in _QUESTIONS.items():
        if missing and question.asked and name not in given:
            values[name] = _ask(question)
    while fault := _first_fault(values):
        name, cause = fault
        if not missing:
            raise click.BadParameter(cause, param_hint=_flag(name))
        click.echo(f"Error: {cause}")
        values[name] = _ask(_QUESTIONS[name])
    return values


def _ask(question: _Question) -> Any:
    if question.type is bool:
        return click.confirm(question.text, default=question.default)
    return click.prompt(question.text, type=question.type, default=question.default)


def _first_fault(values: dict[str, Any]) -> tuple[str, str] | None:
    """The measurement that no layout can have, and why."""
    from pickwave._readers.layouts.bin_pattern import BinPattern
    from pickwave._readers.layouts.hall import Hall, HallError
    from pickwave._readers.layouts.rack_labels import Face, RackLabels
    from pickwave_common.errors import InputError

    for name in ("depot_setback", "basket_units", "weight", "volume", "units"):
        if values[name] < 0:
            return name, "it cannot be below zero"
    try:
        hall = Hall(**{name: values[name] for name in Hall.__dataclass_fields__})
        faces = [Face(aisle.name, index) for index, aisle in enumerate(hall.named_aisles())]
        BinPattern(values["pattern"], RackLabels(faces, [], [], "aisle"))
    except HallError as error:
        return error.field, f"it {error.cause}"
    except InputError as error:
        return "pattern", str(error)
    return None


def _layout_text(values: dict[str, Any], itemised: bool) -> str:
    from pickwave._layout_text import layout_text
    from pickwave._readers.layouts.hall import Hall
    from pickwave_common.wave import Trolley

    hall = Hall(**{name: values[name] for name in Hall.__dataclass_fields__})
    trolley = Trolley(**{name: values[name] or None for name in Trolley.__struct_fields__})
    depot = (values["depot_x"], 0 - values["depot_setback"])
    return layout_text(hall, depot, values["pattern"], trolley, itemised=itemised)


def _find(floor: Floor, name: str) -> Bin:
    from pickwave._readers.layouts.layout_file import UnknownBin

    try:
        return floor.find_bin(name)
    except UnknownBin as error:
        raise click.BadParameter(str(error), param_hint="--find") from None


def _drawing(floor: Floor) -> str:
    from pickwave._reports.floor_map import draw_layout

    bins = tuple(islice(floor.examples(), _MAX_DRAWN_BINS + 1))
    # More marks than this merge into one smear, so such a floor shows its racks alone.
    svg = draw_layout(floor.layout, bins if len(bins) <= _MAX_DRAWN_BINS else ())
    return f"{svg.rstrip()}\n{_SIGNATURE}"


def _is_our_drawing(path: Path) -> bool:
    """An earlier drawing may be replaced unasked; someone's own floor plan may not."""
    try:
        return path.is_file() and path.read_bytes().endswith(_SIGNATURE.encode())
    except OSError:
        return False


def _size(floor: Floor) -> str:
    aisles, ys = floor.layout.aisles, floor.layout.cross_aisles
    return (
        f"aisles {aisles[0].name} to {aisles[-1].name} over {aisles[-1].x - aisles[0].x:g}, "
        f"{len(ys)} cross-aisles over {ys[-1] - ys[0]:g}"
    )
