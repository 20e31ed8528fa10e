"""A wave: the orders to pick, the bins and stock they come from, and the trolley."""

import math

from msgspec import Struct, field

from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.reading import TableReading

TOLERANCE = 1e-9
"""The share by which a sum of fractional amounts may pass a limit through rounding alone."""


class Line(Struct, frozen=True, gc=False, omit_defaults=True):
    """So much of one product.

    `bin` indexes `Wave.bins`; None leaves the choice among the product's `Wave.stock` to the
    solver. `weight` and `volume` are those of the whole line. The product's `name`, the `unit` that
    `quantity` counts, `lot` and `size` are text for the picker's list, and empty where unknown.
    """

    sku: str
    quantity: float
    bin: int | None = None
    weight: float = 0.0
    volume: float = 0.0
    name: str = ""
    unit: str = ""
    lot: str = ""
    size: str = ""


class Order(Struct, frozen=True, gc=False, omit_defaults=True):
    """Lines that ride on one trolley.

    `baskets` overrides the count that follows from the units. No order rides on a later trolley
    than one of a higher `rank`. The pieces of a split order share an id and have `part` 1, 2, ...

    `rank` follows from `priority` (0 is the most urgent) and then `due`; a schedule uses those two
    in its place. `due` and `release` are ISO 8601 text, or empty: a time of day, a date, or both,
    with or without an offset. `batch` names the batch that the site itself put the order in.
    """

    id: str
    lines: tuple[Line, ...]
    baskets: int | None = None
    rank: int = 0
    part: int = 0
    priority: int = 0
    due: str = ""
    release: str = ""
    batch: str = ""


class Stock(Struct, frozen=True, gc=False):
    """A bin that holds a product, and how much of it; None means enough."""

    bin: int
    quantity: float | None = None


class Trolley(Struct, frozen=True, kw_only=True):
    """What one trolley carries. Every limit is optional, and a basket holds one order only.

    `basket_units` is the quantity that fits one basket. The others limit sums over the trolley's
    orders: of their `baskets`, `weight`, `volume` and number of `lines`, and with `units` of the
    lines' quantities. Weight and volume are in the same unit as the lines'.
    """

    baskets: int | None = None
    basket_units: float | None = None
    weight: float | None = None
    volume: float | None = None
    lines: int | None = None
    units: float | None = None

    def __post_init__(self) -> None:
        for name in self.__struct_fields__:
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"the trolley's {name} must be a number above zero, not {value}")

    def limits(self) -> dict[str, float]:
        """The limits that are set, by name."""
        names = ("baskets", "weight", "volume", "lines", "units")
        return {name: limit for name in names if (limit := getattr(self, name)) is not None}

    def baskets_for(self, order: Order) -> int:
        """The number of baskets that the order takes."""
        if order.baskets is not None:
            return order.baskets
        if self.basket_units is None:
            return 1
        units = sum(line.quantity for line in order.lines)
        return max(1, math.ceil(units / self.basket_units * (1 - TOLERANCE)))

    def load_of(self, order: Order) -> dict[str, float]:
        """What the order takes of each limit, whether that is set or not."""
        return {
            "baskets": self.baskets_for(order),
            "weight": sum(line.weight for line in order.lines),
            "volume": sum(line.volume for line in order.lines),
            "lines": len(order.lines),
            "units": sum(line.quantity for line in order.lines),
        }


class Unplanned(Struct, frozen=True):
    """An order left out at the user's request, and why."""

    order: str
    reason: str


class Wave(Struct, frozen=True, kw_only=True):
    """Everything a plan is made from.

    `notes` say how the files were read. `source` is the orders file's name, without its folder.
    `tables` record what was read of the orders and then of the stock.
    `time_question` says what must be settled before the orders' times can serve a schedule.
    `unasked_due_column` is the header of due times that were read without the user's asking.
    """

    layout: Layout
    trolley: Trolley
    bins: tuple[Bin, ...]
    orders: tuple[Order, ...]
    stock: dict[str, tuple[Stock, ...]] = field(default_factory=dict)
    unplanned: tuple[Unplanned, ...] = ()
    notes: tuple[str, ...] = ()
    source: str = ""
    tables: tuple[TableReading, ...] = ()
    time_question: str = ""
    unasked_due_column: str = ""

    def __repr__(self) -> str:
        num_lines = sum(len(order.lines) for order in self.orders)
        source = f" from {self.source!r}" if self.source else ""
        left_out = f", left out: {len(self.unplanned):,}" if self.unplanned else ""
        return (
            f"<Wave{source}, orders: {len({order.id for order in self.orders}):,}, "
            f"lines: {num_lines:,}, bins: {len(self.bins):,}{left_out}>"
        )
