"""From a layout file, or a mapping with its keys, to the floor that it describes."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from pickwave._readers.layouts.bin_list import BinList
from pickwave._readers.layouts.bin_names import UnknownBin, UnreachableBin
from pickwave._readers.layouts.bin_pattern import BinPattern
from pickwave._readers.layouts.bin_table import read_bin_table
from pickwave._readers.layouts.grid_section import read_grid, read_hall
from pickwave._readers.layouts.keys import FORMAT, GRID_KEYS, KEYS, PATTERN_KEYS
from pickwave._readers.layouts.map_section import read_map
from pickwave._readers.layouts.named_tables import TableFormat
from pickwave._readers.layouts.network_tables import read_network
from pickwave._readers.layouts.rack_labels import read_rack_labels
from pickwave._readers.layouts.section import Section, section_of_mapping
from pickwave._readers.layouts.site import Floor
from pickwave._readers.layouts.toml_file import parse_toml
from pickwave._readers.layouts.trolley_section import read_trolley
from pickwave._readers.tables.text import read_text
from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import Point
from pickwave_common.floor.grid import Bin, Layout

if TYPE_CHECKING:
    from pickwave._readers.layouts.reach import Reachability

__all__ = ["Floor", "UnknownBin", "UnreachableBin", "parse_layout", "read_layout"]


class _Described(NamedTuple):
    """What the keys of one kind of floor give."""

    layout: Layout
    listed: BinList | None
    pattern: BinPattern | None = None
    shelves: dict[str, Point] | None = None


def read_layout(
    source: Path | Mapping[str, Any], *, encoding: str | None = None, decimal: str | None = None
) -> Floor:
    """`encoding` and `decimal` settle what the layout's tables leave open."""
    if isinstance(source, Mapping):
        top = section_of_mapping(source)
    else:
        top = _parse(read_text(source), Path(source))
    return _read_floor(top, TableFormat(encoding, decimal))


def parse_layout(text: str, path: Path) -> Floor:
    """`path` is named in errors, and the layout's tables are looked for beside it."""
    return _read_floor(_parse(text, path), TableFormat())


def _parse(text: str, path: Path) -> Section:
    if text.lstrip().startswith("INPUT_PARAMETERS"):
        raise InputError(f"{path}: a Foodmart warehouse goes with Foodmart orders only")
    return parse_toml(text, path)


def _read_floor(top: Section, format: TableFormat) -> Floor:
    _check_keys(top)
    if "map" in top:
        floor = _read_map_floor(top, format)
    elif "network" in top:
        floor = _read_network_floor(top, format)
    else:
        floor = _read_grid_floor(top, format)
    trolley, units = read_trolley(top.section("trolley"))
    return Floor(
        floor.layout,
        trolley,
        limit_units=units,
        pattern=floor.pattern,
        listed=floor.listed,
        shelves=floor.shelves or {},
        reach=None if floor.layout.is_plain_grid else _checked_reach(top, floor.layout),
    )


def _check_keys(top: Section) -> None:
    if not top.values:
        raise InputError(f"{top.path}: the layout file is empty; `pickwave init` writes one")
    if "format" in top and (found := top.whole("format")) > FORMAT:
        raise top.error("format", f"format {found} needs a newer Pickwave; this reads {FORMAT}")
    for name in KEYS:
        (top.section(name) if name else top).check_keys(KEYS)


def _read_grid_floor(top: Section, format: TableFormat) -> _Described:
    hall = read_hall(top) if "hall" in top else None
    layout = read_grid(top, hall)
    bins = top.section("bins")
    if "pattern" not in bins and "table" not in bins:
        raise top.error("bins", 'give [bins] a pattern, such as "{aisle}-{slot}", or a table')
    pattern = None
    if "pattern" in bins:
        labels, text = read_rack_labels(bins, layout, hall), bins.text("pattern")
        with bins.blaming("pattern"):
            pattern = BinPattern(text, labels)
    else:
        _refuse(bins, PATTERN_KEYS, "is of no use without a pattern")
    listed = read_bin_table(bins, layout, format) if "table" in bins else None
    return _Described(layout, listed, pattern)


def _read_network_floor(top: Section, format: TableFormat) -> _Described:
    _refuse(top, GRID_KEYS, "is for a grid, and cannot be combined with [network]")
    bins = top.section("bins")
    _refuse(bins, ("pattern", *PATTERN_KEYS), "is for a grid; a [network] takes a table of bins")
    network, points_file = read_network(top.section("network"), format)
    layout = Layout.of_network(network)
    if "bins" in top:
        return _Described(layout, read_bin_table(bins, layout, format))
    points = (Bin.at_point(name, index) for index, name in enumerate(network.names))
    return _Described(layout, BinList(points, points_file))


def _read_map_floor(top: Section, format: TableFormat) -> _Described:
    others = (*GRID_KEYS, "network", "bins")
    _refuse(top, others, "cannot be combined with [map], which shows the whole floor and its bins")
    network, listed, shelves = read_map(top.section("map"), format)
    return _Described(Layout.of_network(network), listed, shelves=shelves)


def _refuse(section: Section, keys: tuple[str, ...], reason: str) -> None:
    for key in keys:
        if key in section:
            raise section.error(key, f"{key} {reason}")


def _checked_reach(top: Section, layout: Layout) -> "Reachability":
    from pickwave._readers.layouts.reach import Reachability  # A plain grid needs no SciPy.

    reach = Reachability(layout)
    if not reach.has_a_tour:
        key = next((key for key in ("map", "network", "finish") if key in top), "depot")
        raise top.error(key, "no walkway leads from the start to the finish")
    return reach
