"""The bin table: each bin's aisle and y on a grid, or its point on a network."""

from collections.abc import Callable

from pickwave._readers.layouts.bin_list import BinList
from pickwave._readers.layouts.bin_names import MAX_NAME, name_key, tidy
from pickwave._readers.layouts.named_tables import LayoutTable, TableFormat, open_named
from pickwave._readers.layouts.network_tables import PointNames
from pickwave._readers.layouts.section import Section
from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import Spot
from pickwave_common.floor.grid import Bin, Layout

_NAME_AND_LEVEL = {
    "bin": ("bin", "bin name", "bin code", "location", "name"),
    "level": ("level", "shelf"),
}
_PLACE_ON_GRID = {"aisle": ("aisle", "alley", "corridor"), "y": ("y",)}
_PLACE_ON_NETWORK: dict[str, tuple[str, ...]] = {"point": ("point", "node")}


def read_bin_table(section: Section, layout: Layout, format: TableFormat) -> BinList:
    source = open_named(section, "table", "bin table", format)
    place = _PLACE_ON_GRID if layout.network is None else _PLACE_ON_NETWORK
    table = LayoutTable(source, _NAME_AND_LEVEL | place, {"bin", *place}, format)
    table.check_size("bins")
    spot_of = _spot_reader(table, layout)
    bins: dict[str, Bin] = {}
    first_lines: dict[str, int] = {}
    for line, row in table.rows.items():
        with table.noting_fault(line):
            name = tidy(row["bin"])
            if not 1 <= len(name) <= MAX_NAME:
                raise InputError(f"a bin needs a name of 1 to {MAX_NAME} characters")
            bin = Bin(name, *spot_of(name, line), _read_level(row.get("level") or "1"))
            first_line = first_lines.setdefault(name, line)
            if bins.setdefault(name, bin) != bin:
                raise InputError(f"bin {name!r} has another place on line {first_line}")
    table.stop_if_faulty()
    return BinList(bins.values(), table.path.name)


def misplaced(y: float, layout: Layout) -> str | None:
    """Why no bin can lie at this y."""
    first, last = layout.cross_aisles[0], layout.cross_aisles[-1]
    if not first <= y <= last:
        return f"y = {y:g} is outside the racks, which lie between y = {first:g} and {last:g}"
    # The plain grid's solvers count on every bin being inside a block.
    if y in layout.cross_aisles and layout.is_plain_grid:
        return f"y = {y:g} is on a cross-aisle; a bin must lie between two"
    return None


def _spot_reader(table: LayoutTable, layout: Layout) -> Callable[[str, int], Spot]:
    """A function from a bin's name and line to its spot."""
    if layout.network is not None:
        points = PointNames(layout.network.names, "the network")
        return lambda _, line: (points.index(table.rows[line]["point"]), 0.0)

    aisles = {name_key(tidy(aisle.name)): index for index, aisle in enumerate(layout.aisles)}
    ys = table.numbers("y")

    def spot_on_grid(name: str, line: int) -> Spot:
        cell = table.rows[line]["aisle"]
        aisle = aisles.get(name_key(tidy(cell)))
        if aisle is None:
            raise InputError(
                f"bin {name!r}: the layout has no aisle {cell!r:.60}; its aisles run from "
                f"{layout.aisles[0].name} to {layout.aisles[-1].name}"
            )
        if line not in ys:
            raise InputError(f"bin {name!r} has no y")
        if cause := misplaced(ys[line], layout):
            raise InputError(f"bin {name!r}: {cause}")
        return aisle, ys[line]

    return spot_on_grid


def _read_level(cell: str) -> int:
    """A number, which a spreadsheet may write as 2.0, or a letter from A for the lowest."""
    whole, _, fraction = cell.replace(",", ".").partition(".")
    if whole.isdecimal() and len(whole) < 10 and not fraction.strip("0"):
        return int(whole)
    if len(cell) == 1 and "a" <= cell.lower() <= "z":
        return ord(cell.lower()) - ord("a") + 1
    raise InputError(f"the level must be a whole number or a letter, not {cell!r:.60}")
