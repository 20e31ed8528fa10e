"""`pickwave init`."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pickwave._cli.measurements import complete_measurements, measured_layout, measurement_options

if TYPE_CHECKING:
    from pickwave._readers.layouts.site import Floor
    from pickwave_common.floor.grid import Bin, Layout

_SIGNATURE = "<!-- drawn by pickwave init -->\n"
_MAX_NAMED = 20


@click.command()
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False), default="layout.toml")
@measurement_options
@click.option("--uneven", is_flag=True, help="List every aisle and slot, to be moved by hand.")
@click.option("--draw", is_flag=True, help="Only draw FILE as it is, after an edit.")
@click.option("--find", "names", multiple=True, metavar="BIN", help="Say where this bin lies.")
@click.option("--encoding", metavar="NAME", help="With --draw: the encoding of FILE's tables.")
@click.option(
    "--decimal",
    type=click.Choice(["point", "comma"]),
    help="With --draw: the decimal mark of FILE's tables.",
)
@click.option("--force", is_flag=True, help="Replace files that exist.")
def init(
    file: Path,
    uneven: bool,
    draw: bool,
    names: tuple[str, ...],
    encoding: str | None,
    decimal: str | None,
    force: bool,
    **measured: Any,
) -> None:
    """Write a layout file from a few measurements, and draw it.

    FILE is layout.toml unless given, and the drawing is an SVG beside it. On a terminal, what the
    flags leave open is asked for. Use one unit of length throughout.
    """
    from pickwave._cli.new_files import refuse_existing, write_files
    from pickwave._readers.layouts.layout_file import parse_layout, read_layout
    from pickwave._reports.floor_map import draw_floor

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

    texts = {}
    if draw:
        floor = read_layout(file, encoding=encoding, decimal=decimal)
    else:
        texts[file] = measured_layout(complete_measurements(given), uneven)
        floor = parse_layout(texts[file], file)
    found = [_find(floor, name) for name in names]
    texts[drawing] = f"{draw_floor(floor)}\n{_SIGNATURE}"
    write_files(texts)
    click.echo(f"Wrote {' and '.join(map(str, texts))}: {_size(floor.layout)}.")
    for bin in found:
        click.echo(f"  {bin.name} is {_whereabouts(bin, floor.layout)}")
    _report_unreachable(floor, file, drawing)
    click.echo("If the drawing matches the floor, plan with:")
    click.echo(f"  pickwave solve ORDERS --layout {shlex.quote(str(file))}")


def _find(floor: Floor, name: str) -> Bin:
    """An unreachable bin has a place too, and the drawing is what shows why it is cut off."""
    from pickwave._readers.layouts.layout_file import UnknownBin, UnreachableBin

    try:
        return floor.find_bin(name)
    except UnreachableBin as error:
        return error.bin
    except UnknownBin as error:
        raise click.BadParameter(str(error), param_hint="--find") from None


def _whereabouts(bin: Bin, layout: Layout) -> str:
    index, _ = bin.spot
    x, y = layout.point_of(bin.spot)
    if layout.network is None:
        where = f"in aisle {layout.aisles[index].name}"
    else:
        where = f"picked from {layout.network.names[index]}"
    return f"{where} at x = {x:g}, y = {y:g}, level {bin.level}"


def _report_unreachable(floor: Floor, file: Path, drawing: Path) -> None:
    """A listed bin is an error. A pattern also names slots that do not exist, as behind a wall."""
    from pickwave._readers.problems import plural
    from pickwave_common.errors import InputError

    bins = list(floor.unreachable_bins())
    if not bins:
        return
    lines = [f"{file}: no tour can pass {plural(len(bins), 'bin')}, marked in {drawing}:"]
    lines += (str(floor.why_unreachable(bin)) for bin in bins[:_MAX_NAMED])
    if len(bins) > _MAX_NAMED:
        lines.append(f"and {len(bins) - _MAX_NAMED:,} more")
    message = "\n  ".join(lines)
    if any(map(floor.is_listed, bins)):
        raise InputError(message)
    click.echo(f"Warning: {message}\nAn order that names one of them is an error.", err=True)


def _is_our_drawing(path: Path) -> bool:
    """An earlier drawing may be replaced unasked; someone's own floor plan may not."""
    try:
        return path.is_file() and path.read_bytes().endswith(_SIGNATURE.encode())
    except OSError:
        return False


def _size(layout: Layout) -> str:
    from pickwave._readers.problems import plural

    if (network := layout.network) is not None:
        return f"{plural(len(network.points), 'point')} and {plural(len(network.links), 'link')}"
    aisles, ys = layout.aisles, layout.cross_aisles
    return (
        f"aisles {aisles[0].name} to {aisles[-1].name} over {aisles[-1].x - aisles[0].x:g}, "
        f"{len(ys)} cross-aisles over {ys[-1] - ys[0]:g}"
    )
