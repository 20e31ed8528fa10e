"""From a user's files to a wave."""

from collections.abc import Iterable, Mapping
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
) -> Wave:
    """Read a wave from a table of order lines (a file or rows), a Foodmart or a Mainz file.

    Rows, for `orders` or `stock`, are a list of dicts or a pandas, Polars or Arrow table. `layout`
    may be a mapping with the layout file's keys, and rows in place of its tables' paths.
    `columns` maps a role ("order", "stock.bin", ...) to a header, or to None to read no column in
    it. `sheet`, `encoding`, `decimal` and `dates` settle what a file leaves open. `urgent` is
    "low" or "high" for the priority numbers that come first, or lists the priorities, as in
    "gold,silver"; orders due within one `due_window` (minutes) are equally urgent.
    `skip_bad_orders` moves faulty orders to `Wave.unplanned`, and `split_orders` cuts those that
    are too large for a trolley into parts. `Wave.notes` say how the files were read.

    Raises `InputError` listing all that is wrong, or `InfeasibleError` if the files are sound but
    an order is too large or the stock too small.
    """
    # Imported here, so that the use of one reader does not load them all.
    from pickwave._readers.formats import read_any
    from pickwave._readers.settings import Settings
    from pickwave._readers.tables.memory import origin_of

    settings = Settings(
        columns=columns or {},
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        dates=dates,
        urgent=urgent,
        due_window=due_window,
        day_starts=day_starts,
        skip_bad_orders=skip_bad_orders,
        split_orders=split_orders,
    )
    return read_any(
        origin_of("orders", orders),
        _layout_source(layout),
        None if stock is None else origin_of("stock", stock),
        settings,
    )


def _layout_source(layout: object) -> Path | Mapping[str, Any] | None:
    if layout is None or isinstance(layout, Mapping):
        return layout
    if not isinstance(layout, str | PathLike):
        kind = type(layout).__name__
        raise InputError(f"layout must be the path of a file or a mapping, not a {kind}")
    return Path(layout)
