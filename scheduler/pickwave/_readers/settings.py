"""What the user says about the files, where they cannot speak for themselves."""

import math
from collections.abc import Mapping
from numbers import Real

from msgspec import Struct, field

from pickwave._readers.orders.headers import ORDER_COLUMNS, STOCK_COLUMNS
from pickwave._readers.problems import suggest
from pickwave_common.errors import InputError

_STOCK = "stock."
ROLES = (*ORDER_COLUMNS, *(_STOCK + role for role in STOCK_COLUMNS))


class Settings(Struct, frozen=True, kw_only=True):
    """The keywords of `read_wave`, checked."""

    columns: Mapping[str, str | None] = field(default_factory=dict)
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

    def order_columns(self) -> dict[str, str]:
        """The headers named for the orders, by role; an empty one turns the role off."""
        return {role: name or "" for role, name in self.columns.items() if role in ORDER_COLUMNS}

    def stock_columns(self) -> dict[str, str]:
        return {
            role.removeprefix(_STOCK): name or ""
            for role, name in self.columns.items()
            if role.startswith(_STOCK)
        }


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
