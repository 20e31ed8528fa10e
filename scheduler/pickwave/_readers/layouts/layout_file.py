"""The layout file; docs/layout.md describes it."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pickwave._readers.layouts.bin_names import NearMisses, UnknownBin, did_you_mean, name_key, tidy
from pickwave._readers.layouts.bin_pattern import BinPattern
from pickwave._readers.layouts.bin_table import BinTable, misplaced
from pickwave._readers.layouts.hall import MAX_SLOTS, Hall, HallError
from pickwave._readers.layouts.site import Floor
from pickwave._readers.layouts.toml_file import Section, parse_toml
from pickwave._readers.named_files import named_file
from pickwave._readers.tables.text import read_text
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import MAX_AISLES, MAX_BLOCKS, Aisle, Layout
from pickwave_common.wave import Trolley

__all__ = ["FORMAT", "Floor", "UnknownBin", "parse_layout", "read_layout"]

FORMAT = 1

_KEYS = {
    "": ("format", "cross_aisles", "depot", "depot_aisle", "aisles", "hall", "bins", "trolley"),
    "hall": tuple(Hall.__dataclass_fields__),
    "bins": ("pattern", "slots", "first_slot", "table"),
    "trolley": Trolley.__struct_fields__,
}


def read_layout(path: Path) -> Floor:
    return parse_layout(read_text(path), Path(path))


def parse_layout(text: str, path: Path) -> Floor:
    """`path` is named in errors, and a bin table is looked for beside it."""
    if text.lstrip().startswith("INPUT_PARAMETERS"):
        raise InputError(f"{path}: a Foodmart warehouse goes with Foodmart orders only")
    top = parse_toml(text, path)
    if not top.values:
        raise InputError(f"{path}: the layout file is empty; `pickwave init` writes one")
    if "format" in top and (found := top.whole("format")) != FORMAT:
        raise top.error("format", f"format {found} needs a newer Pickwave; this reads {FORMAT}")
    for section in (top, *map(top.section, ("hall", "bins", "trolley"))):
        section.check_keys(_KEYS)
    hall = _read_hall(top) if "hall" in top else None
    layout = _read_grid(top, hall)
    trolley = _read_trolley(top.section("trolley"))
    bins = top.section("bins")
    if "pattern" not in bins and "table" not in bins:
        raise top.error("bins", 'give [bins] a pattern, such as "{aisle}-{slot}", or a table')
    return Floor(layout, trolley, _read_pattern(bins, layout, hall), _read_table(bins, layout))


@contextmanager
def _blaming(section: Section, key: str) -> Iterator[None]:
    """Give an error from the model the line of the key that caused it."""
    try:
        yield
    except InputError as error:
        raise section.error(key, str(error)) from None


def _read_hall(top: Section) -> Hall:
    for key in ("aisles", "cross_aisles"):
        if key in top:
            raise top.error(key, f"give either [hall] or {key}: [hall] sets them already")
    section = top.section("hall")
    values: dict[str, Any] = {key: section.whole(key) for key in ("aisles", "slots_per_block")}
    for key in ("aisle_spacing", "slot_width", "cross_aisle_width"):
        values[key] = section.number(key)
    if "blocks" in section:
        values["blocks"] = section.whole("blocks")
    if "first_aisle" in section:
        values["first_aisle"] = section.text("first_aisle")
    if "odd_even" in section:
        values["odd_even"] = section.flag("odd_even")
    try:
        return Hall(**values)
    except HallError as error:
        raise section.error(error.field, str(error)) from None


def _read_grid(top: Section, hall: Hall | None) -> Layout:
    aisles = hall.named_aisles() if hall else _read_aisles(top)
    cross_aisles = hall.cross_aisles() if hall else _read_cross_aisles(top)
    depot = [0.0, 0.0] if hall and "depot" not in top else top.numbers("depot")
    if len(depot) != 2:
        raise top.error("depot", f"depot must be [x, y], not {len(depot)} numbers")
    with _blaming(top, "depot"):
        layout = Layout(aisles=aisles, cross_aisles=cross_aisles, depot=(depot[0], depot[1]))
    joined = {_read_depot_aisle(top, aisles)} if "depot_aisle" in top else set(aisles)
    links = tuple(_link(layout, aisle) if aisle in joined else None for aisle in aisles)
    return Layout(aisles=aisles, cross_aisles=cross_aisles, depot=layout.depot, depot_links=links)


def _link(layout: Layout, aisle: Aisle) -> float:
    """A slanting link has two decimals, as in the paper's files, so that lengths add up exactly.

    One under a unit long is left alone, as rounding would distort it.
    """
    across, along = aisle.x - layout.depot[0], layout.depot_y - layout.depot[1]
    length = math.hypot(across, along)
    return round(length, 2) if across and along and length >= 1 else length


def _read_aisles(top: Section) -> tuple[Aisle, ...]:
    section = top.section("aisles")
    if not 1 <= len(section.values) <= MAX_AISLES:
        raise top.error(
            "aisles",
            f"list 1 to {MAX_AISLES:,} aisles under [aisles] as name = x, or describe a [hall]",
        )
    by_key: dict[str, str] = {}
    by_x: dict[float, str] = {}
    for name, value in section.values.items():
        if name in _KEYS[""]:
            raise section.error(name, f"{name} belongs at the top, above every [section]")
        if isinstance(value, dict):
            raise section.error(name, "write an aisle as name = x, and a name with a dot in quotes")
        if not 1 <= len(tidy(name)) <= 60:
            raise section.error(name, "an aisle needs a name of 1 to 60 characters")
        if (twin := by_key.setdefault(name_key(tidy(name)), name)) != name:
            raise section.error(name, f"aisles {twin} and {name} differ only in case or padding")
        if (twin := by_x.setdefault(section.number(name), name)) != name:
            raise section.error(name, f"aisles {twin} and {name} both stand at x = {value}")
    return tuple(Aisle(name.strip(), x) for x, name in sorted(by_x.items()))


def _read_cross_aisles(top: Section) -> tuple[float, ...]:
    ys = sorted(top.numbers("cross_aisles"))
    if not 2 <= len(ys) <= MAX_BLOCKS + 1:
        raise top.error(
            "cross_aisles",
            f"a layout needs 2 to {MAX_BLOCKS + 1} cross-aisles, one at each end, not {len(ys):,}",
        )
    if twice := [y for y in ys if ys.count(y) > 1]:
        raise top.error("cross_aisles", f"two cross-aisles lie at y = {twice[0]:g}")
    return tuple(ys)


def _read_depot_aisle(top: Section, aisles: tuple[Aisle, ...]) -> Aisle:
    name = tidy(top.text("depot_aisle"))
    for aisle in aisles:
        if name_key(tidy(aisle.name)) == name_key(name):
            return aisle
    hint = did_you_mean(NearMisses([aisle.name for aisle in aisles])(name))
    raise top.error("depot_aisle", f"depot_aisle {name!r:.60} is not one of the aisles{hint}")


def _read_trolley(section: Section) -> Trolley:
    limits: dict[str, Any] = {}
    for key in section.values:
        if (limit := section.number(key)) <= 0:
            raise section.error(key, f"{key} must be above zero; leave it out for no limit")
        counted = key in ("baskets", "lines") or limit.is_integer()
        limits[key] = section.whole(key) if counted else limit
    return Trolley(**limits)


def _read_pattern(bins: Section, layout: Layout, hall: Hall | None) -> BinPattern | None:
    if "pattern" not in bins:
        for key in ("slots", "first_slot"):
            if key in bins:
                raise bins.error(key, f"{key} is of no use without a pattern")
        return None
    slots = hall.slots() if hall and "slots" not in bins else bins.numbers("slots")
    if len(slots) > MAX_SLOTS:
        raise bins.error("slots", f"an aisle has at most {MAX_SLOTS:,} slots, not {len(slots):,}")
    first = bins.whole("first_slot", least=0) if "first_slot" in bins else 1
    for number, y in enumerate(slots, start=first):
        if cause := misplaced(y, layout):
            raise bins.error("slots", f"slot {number}: {cause}")
    pattern = bins.text("pattern")
    with _blaming(bins, "pattern"):
        return BinPattern(pattern, layout, slots, first)


def _read_table(bins: Section, layout: Layout) -> BinTable | None:
    if "table" not in bins:
        return None
    path = named_file(bins.path, bins.text("table"))
    if not os.path.exists(path):
        raise bins.error("table", f"the bin table {str(path)!r} does not exist")
    return BinTable(path, layout)
