"""A plan: which orders ride on which trolley, and each picker's walk."""

from typing import Literal, Self

import msgspec
from msgspec import Struct, field

from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Point
from pickwave_common.options import Rules
from pickwave_common.wave import Unplanned

PLAN_FORMAT = 1


class Pick(Struct, frozen=True, gc=False, omit_defaults=True):
    """Take `quantity` of `sku` from `bin` and put it in `basket`.

    `part` is as in `Order`; `name`, `unit`, `lot` and `size` are those of the order's `Line`.
    """

    bin: str
    sku: str
    quantity: int | float
    order: str
    basket: int
    part: int = 0
    name: str = ""
    unit: str = ""
    lot: str = ""
    size: str = ""


class Route(Struct, frozen=True, kw_only=True):
    """One trolley of a plan.

    `path` runs from the depot back to it through every turn, and `picks` are in walking order.
    `proven` says that no shorter walk collects these orders. `tour_time` is in seconds.
    """

    id: int
    orders: tuple[str, ...]
    distance: float
    proven: bool = False
    baskets: int = 0
    tour_time: float = 0.0
    path: tuple[Point, ...]
    picks: tuple[Pick, ...]


class Batching(Struct, frozen=True, kw_only=True):
    """The method's own objective, whether that is proven least, and its bound and gap."""

    method: str
    objective: float
    proven: bool = False
    bound: float | None = None
    gap: float | None = None


class Baseline(Struct, frozen=True):
    """The walk with orders in file order and bins in snake order."""

    distance: float
    trolleys: int = 0


class Plan(Struct, frozen=True, kw_only=True):
    """The answer to a wave.

    `status` is "optimal" only when `distance` is proven least under `rules`, and `lower_bound`
    is a proven bound on that least distance. `notes` hold what a reader should know besides.
    `source` is the name of the orders file.
    """

    format: int = PLAN_FORMAT
    status: Literal["optimal", "feasible"]
    distance: float
    lower_bound: float | None = None
    seconds: float
    batching: Batching
    baseline: Baseline
    rules: Rules = field(default_factory=Rules)
    notes: tuple[str, ...] = ()
    trolleys: tuple[Route, ...]
    unplanned: tuple[Unplanned, ...] = ()
    source: str = ""

    def to_json(self) -> str:
        """The text of a plan file."""
        return msgspec.json.encode(self).decode()

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Read the text of a plan file. Raises `InputError` if it is none."""
        try:
            version = msgspec.json.decode(text, type=_Versioned).format
            if version != PLAN_FORMAT:
                raise InputError(f"plan format {version} is unknown to this release of Pickwave")
            return msgspec.json.decode(text, type=cls)
        except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
            raise InputError(f"not a Pickwave plan: {error}") from None


class _Versioned(Struct):
    format: int
