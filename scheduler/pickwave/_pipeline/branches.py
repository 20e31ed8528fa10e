"""One-way floors whose walkways part, so that some two bins fit no single tour."""

from collections.abc import Iterable, Iterator, Sequence

from pickwave._pipeline.stock.allocation import Draw
from pickwave_common.errors import InfeasibleError
from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Batches
from pickwave_common.wave import Wave
from pickwave_workers.routing.floor_view import FloorView

_ORDERS_SHOWN = 10


def refuse_unwalkable_orders(wave: Wave, floor: FloorView, draws: Sequence[Sequence[Draw]]) -> None:
    """Raise `InfeasibleError`, naming each order whose own bins fit no tour."""
    if not floor.has_branches:
        return
    faults = []
    for order, drawn in zip(wave.orders, draws, strict=True):
        names = {wave.bins[draw.bin].spot: wave.bins[draw.bin].name for draw in drawn}
        if clash := floor.clash(names):
            faults.append(f"order {order.id} (bins {names[clash[0]]} and {names[clash[1]]})")
    if faults:
        shown = ", ".join(faults[:_ORDERS_SHOWN])
        if len(faults) > _ORDERS_SHOWN:
            shown += f" and {len(faults) - _ORDERS_SHOWN:,} more"
        raise InfeasibleError(f"the one-way walkways allow no tour that collects {shown}")


def split_at_branches(
    floor: FloorView, batches: Batches, spots: Sequence[Iterable[Spot]]
) -> Batches:
    """Start a new trolley wherever an order's `spots` fit no tour with those before it."""
    if not floor.has_branches:
        return batches
    return [part for batch in batches for part in _split(floor, batch, spots)]


def _split(
    floor: FloorView, batch: list[int], spots: Sequence[Iterable[Spot]]
) -> Iterator[list[int]]:
    part: list[int] = []
    stops: set[Spot] = set()
    for order in batch:
        stops.update(spots[order])
        if part and floor.clash(stops):
            yield part
            part, stops = [], set(spots[order])
        part.append(order)
    yield part
