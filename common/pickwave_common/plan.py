"""A plan: which orders ride on which trolley, and each picker's walk."""

from typing import Literal, Self

import msgspec
from msgspec import Struct, field, structs

from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Point
from pickwave_common.options import Rules
from pickwave_common.pick_list import Cell, columns_of, rows_of
from pickwave_common.wave import Unplanned

PLAN_FORMAT = 1
SHIFT_FORMAT = 2
"""A plan with a schedule or started trolleys, which a reader of format 1 would overlook."""

_SHIFT_FIELDS = frozenset(
    ("work_time", "late", "pickers_needed", "replan", "picker", "start", "end")
) | {"pickers", "setup_time", "lateness"}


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

    `path` runs from the floor's start to its finish: on a grid through every turn, and on a network
    through every point passed, whose names are then in `points`. `picks` are in walking order.
    `proven` says that no shorter walk collects these orders. `tour_time` is in seconds.
    In a schedule, `picker` counts from 1, and `start` and `end` are seconds from the shift's start.
    """

    id: int
    orders: tuple[str, ...]
    distance: float
    proven: bool = False
    baskets: int = 0
    tour_time: float = 0.0
    picker: int | None = None
    start: float | None = None
    end: float | None = None
    path: tuple[Point, ...]
    points: tuple[str, ...] = ()
    picks: tuple[Pick, ...]


class Batching(Struct, frozen=True, kw_only=True):
    """The method's own objective, whether that is proven least, and its bound and gap."""

    method: str
    objective: float
    proven: bool = False
    bound: float | None = None
    gap: float | None = None


class Baseline(Struct, frozen=True):
    """The walk with bins in snake order, and orders in file order or in the site's own batches."""

    distance: float
    trolleys: int = 0


class Late(Struct, frozen=True):
    """An order whose tour ends so many seconds after its deadline."""

    order: str
    seconds: float


class Change(Struct, frozen=True):
    """An order on a started trolley that is no longer as it was printed, and how it differs."""

    trolley: int
    order: str
    cause: str


class Replan(Struct, frozen=True, kw_only=True):
    """What became of an earlier plan's trolleys, by their ids.

    The lists in `reprint` are new or altered, and those in `withdrawn` are void.
    """

    started: tuple[int, ...] = ()
    reprint: tuple[int, ...] = ()
    withdrawn: tuple[int, ...] = ()
    changed: tuple[Change, ...] = ()


class Plan(Struct, frozen=True, kw_only=True):
    """The answer to a wave.

    `status` is "optimal" only when `distance` is proven least under `rules`, and `lower_bound`
    is a proven bound on that least distance. `notes` hold what a reader should know besides.
    In a schedule, `work_time` is the seconds of all tours, and `pickers_needed` estimates how many
    pickers would leave no order `late` that more pickers can save.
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
    work_time: float | None = None
    late: tuple[Late, ...] = ()
    pickers_needed: int | None = None
    replan: Replan | None = None
    trolleys: tuple[Route, ...]
    unplanned: tuple[Unplanned, ...] = ()
    source: str = ""

    def __repr__(self) -> str:
        late = f", late: {len(self.late):,}" if self.late else ""
        left_out = f", left out: {len(self.unplanned):,}" if self.unplanned else ""
        return (
            f"<Plan, {self.status}, distance: {self.distance:,.2f}, baseline: "
            f"{self.baseline.distance:,.2f}, trolleys: {len(self.trolleys):,}{late}{left_out}>"
        )

    def rows(self) -> list[dict[str, Cell]]:
        """The pick lists, as a dict for each pick with the columns of picklists.csv."""
        rows = (row for route in self.trolleys for row in rows_of(self, route))
        columns = columns_of(self)
        return [dict(zip(columns, row, strict=True)) for row in rows]

    def to_json(self) -> str:
        """The text of a plan file."""
        if self.format != PLAN_FORMAT:
            return msgspec.json.encode(self).decode()
        fields = _without_shift(self)
        fields["rules"] = _without_shift(self.rules)
        fields["trolleys"] = [_without_shift(route) for route in self.trolleys]
        return msgspec.json.encode(fields).decode()

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Read the text of a plan file. Raises `InputError` if it is none."""
        try:
            version = msgspec.json.decode(text, type=_Versioned).format
            if version not in (PLAN_FORMAT, SHIFT_FORMAT):
                raise InputError(f"plan format {version} is unknown to this release of Pickwave")
            return msgspec.json.decode(text, type=cls)
        except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
            raise InputError(f"not a Pickwave plan: {error}") from None


def _without_shift(part: Struct) -> dict[str, object]:
    fields = structs.asdict(part)
    return {name: value for name, value in fields.items() if name not in _SHIFT_FIELDS}


class _Versioned(Struct):
    format: int
