"""From a user's files to a wave."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Protocol

from pickwave_common.errors import InputError
from pickwave_common.wave import Wave


class Frame(Protocol):
    """A pandas, Polars or Arrow table."""

    @property
    def shape(self) -> tuple[int, int]: ...


Rows = Iterable[Mapping[str, Any]] | Frame
"""A table in memory, with the headers that its file would have."""


def read_wave(
    orders: str | PathLike[str] | Rows,
    *,
    layout: str | PathLike[str] | Mapping[str, Any] | None = None,
    stock: str | PathLike[str] | Rows | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    urgent: str | None = None,
    due_window: float | None = None,
    day_starts: str | None = None,
    skip_bad_orders: bool = False,
    split_orders: bool = False,
    only: Mapping[str, str | Sequence[str]] | None = None,
    exclude: Mapping[str, str | Sequence[str]] | None = None,
    ignore: Sequence[str] = (),
    fill_down: Sequence[str] = (),
    units: Mapping[str, float] | None = None,
    limit_units: Sequence[str] = (),
    kits: str | PathLike[str] | None = None,
    profile: str | PathLike[str] | None = None,
    save_profile: str | PathLike[str] | None = None,
) -> Wave:
    """Read a wave from a table of order lines (a file or rows), a Foodmart or a Mainz file.

    Rows, for `orders` or `stock`, are a list of dicts or a pandas, Polars or Arrow table. `layout`
    may be a mapping with the layout file's keys, and rows in place of its tables' paths.

    `columns` maps a role ("order", "stock.bin", ...) to a header, to a template that joins several
    ("{Aisle}-{Bay}"), or to None to read no column in it. `sheet`, `encoding`, `decimal` and
    `dates` settle what a file leaves open.

    Only what is still to be picked is read. `only` and `exclude` map a header to the cells whose
    rows are kept or dropped. `ignore` lists headers that mean nothing, and `fill_down` those whose
    blank cells continue the one above. In all four, "stock.Status" is a header of the stock.
    `units` gives the size of a unit, as {"Box": 12} or for one product {"EGG-1:Box": 12}, and
    `limit_units` the units of trolley limits that name none, as ["kg"]. `kits` is a table of kit,
    sku and quantity.

    `urgent` is "low" or "high" for the priority numbers that come first, or lists the priorities,
    as in "gold,silver". Orders due within one `due_window` (minutes) are equally urgent, and due
    times with no date count from `day_starts` ("18:00"). `skip_bad_orders` moves faulty orders to
    `Wave.unplanned`, and `split_orders` cuts those that are too large for a trolley into parts.

    `profile` is a file of these options, which those given here overlay; `save_profile` writes
    one once the wave is read. `Wave.notes` and `Wave.tables` say how the files were read.

    Raises `InputError` listing all that is wrong; it is a `QuestionError` if a keyword would settle
    it. Raises `InfeasibleError` if the files are sound but an order is too large or the stock too
    small.
    """
    # Imported here, so that the use of one reader does not load them all.
    from pickwave._readers.formats import read_any
    from pickwave._readers.profiles import with_profile, write_profile
    from pickwave._readers.settings import Settings
    from pickwave._readers.tables.memory import origin_of

    keywords: dict[str, Any] = {
        "layout": layout if isinstance(layout, Mapping) else _path("layout", layout),
        "columns": columns or None,
        "only": _as_lists(only),
        "exclude": _as_lists(exclude),
        "ignore": ignore or None,
        "fill_down": fill_down or None,
        "units": units or None,
        "limit_units": limit_units or None,
        "kits": _path("kits", kits),
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "dates": dates,
        "urgent": urgent,
        "due_window": due_window,
        "day_starts": day_starts,
        "skip_bad_orders": skip_bad_orders or None,
        "split_orders": split_orders or None,
    }
    options = {name: value for name, value in keywords.items() if value is not None}
    if profile_path := _path("profile", profile):
        options = with_profile(profile_path, options)
    settings = Settings(**{name: value for name, value in options.items() if name != "layout"})
    stock_origin = None if stock is None else origin_of("stock", stock)
    wave = read_any(origin_of("orders", orders), options.get("layout"), stock_origin, settings)
    if new_profile_path := _path("save_profile", save_profile):
        write_profile(new_profile_path, options)
    return wave


def _path(name: str, value: object) -> Path | None:
    if value is None:
        return None
    if not isinstance(value, str | PathLike):
        allowed = "the path of a file or a mapping" if name == "layout" else "the path of a file"
        raise InputError(f"{name} must be {allowed}, not a {type(value).__name__}")
    return Path(value)


def _as_lists(cells_by_header: object) -> object:
    """One cell may be given without a list round it."""
    if not isinstance(cells_by_header, Mapping):
        return cells_by_header
    return {
        header: [cells] if isinstance(cells, str) else cells
        for header, cells in cells_by_header.items()
    } or None
