"""What the user says about the files, where they cannot speak for themselves."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path

from msgspec import Struct, field

from pickwave._readers.orders.headers import (
    ORDER_COLUMNS,
    ORDER_DETAILS,
    STOCK_COLUMNS,
    STOCK_DETAILS,
)
from pickwave._readers.problems import suggest
from pickwave._readers.units import find_unit
from pickwave_common.errors import InputError

STOCK_PREFIX = "stock."
"""A role or a header that starts with this is the stock's; any other is the orders'."""

ROLES = (
    *ORDER_COLUMNS,
    *ORDER_DETAILS,
    *(STOCK_PREFIX + role for role in (*STOCK_COLUMNS, *STOCK_DETAILS)),
)


class Settings(Struct, frozen=True, kw_only=True):
    """The keywords of `read_wave`, checked. Its docstring says what each means."""

    columns: Mapping[str, str | None] = field(default_factory=dict)
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    exclude: Mapping[str, Sequence[str]] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    fill_down: Sequence[str] = ()
    units: Mapping[str, float] = field(default_factory=dict)
    limit_units: Sequence[str] = ()
    kits: Path | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    dates: str | None = None
    urgent: str | None = None
    due_window: float | None = None
    day_starts: str | None = None
    skip_bad_orders: bool = False
    split_orders: bool = False

    def __post_init__(self) -> None:
        _check_columns(self.columns)
        for name in ("only", "exclude"):
            _check_cells(name, getattr(self, name))
        for name in ("ignore", "fill_down", "limit_units"):
            _check_texts(name, getattr(self, name))
        _check_units(self.units, self.limit_units)
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"decimal must be point or comma, not {self.decimal!r}")
        if self.dates not in (None, "day-first", "month-first"):
            raise InputError(f"dates must be day-first or month-first, not {self.dates!r}")
        for name in ("sheet", "encoding", "urgent", "day_starts"):
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{name} must be text, not {getattr(self, name)!r}")
        window = self.due_window
        if window is not None and not (isinstance(window, Real) and 1 <= window < math.inf):
            raise InputError(f"the due window must be one minute or more, not {window!r}")

    def given_columns(self, prefix: str) -> dict[str, str]:
        """One table's headers by role; an empty one turns the role off. See `STOCK_PREFIX`."""
        return {role: self.columns[prefix + role] or "" for role in own(self.columns, prefix)}

    def selecting_columns(self, prefix: str) -> list[str]:
        """The headers by which one table's rows are chosen."""
        return own([*self.only, *self.exclude], prefix)

    def named_columns(self, prefix: str) -> list[str]:
        """All of one table's headers that are named outside `columns`."""
        return own([*self.only, *self.exclude, *self.ignore, *self.fill_down], prefix)


def own(names: Iterable[str], prefix: str) -> list[str]:
    """Those of the names that are the stock's, without their prefix; or with "" the orders'."""
    return [
        name.removeprefix(prefix) for name in names if name.startswith(STOCK_PREFIX) == bool(prefix)
    ]


def _check_columns(columns: object) -> None:
    if not isinstance(columns, Mapping):
        raise InputError("columns must map a role to a header, such as {'order': 'Auftrag'}")
    for role, name in columns.items():
        if role not in ROLES:
            raise InputError(
                f"no column has the role {role!r}{suggest(str(role), ROLES)} "
                f"(the roles: {', '.join(ROLES)})"
            )
        if not isinstance(name, str | None):
            raise InputError(f"the column for {role} must be given by its header, not {name!r}")
        if not name and role in ("order", "stock.sku"):
            raise InputError(f"the {role} column cannot be left out")


def _check_cells(name: str, by_header: object) -> None:
    if not isinstance(by_header, Mapping) or not all(isinstance(key, str) for key in by_header):
        raise InputError(f"{name} must map a header to cells, such as {{'Status': ['Open']}}")
    for header, cells in by_header.items():
        _check_texts(f"{name}[{header!r}]", cells)


def _check_texts(name: str, texts: object) -> None:
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
        raise InputError(f"{name} must be a list of texts, not {texts!r}")


def _check_units(units: object, limit_units: Sequence[str]) -> None:
    if not isinstance(units, Mapping) or not all(isinstance(key, str) for key in units):
        raise InputError("units must map a unit to its size, such as {'Box': 12}")
    for unit, size in units.items():
        if not (isinstance(size, Real) and 1e-9 <= float(size) <= 1e9):
            raise InputError(f"the size of unit {unit!r} must be a number above zero, not {size!r}")
    for name in limit_units:
        if not find_unit(name):
            raise InputError(f"{name!r} is no known unit of weight or volume, such as kg, g or l")
