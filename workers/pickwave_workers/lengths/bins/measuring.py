"""The kernels of `BinLengths`: choose each lane's bins, and have the floor measure their stops."""

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths.bins.moves import choose_for_arrivals, rework, trade
from pickwave_workers.lengths.bins.state import BinChoices, add_to_sketch, clear_sketch
from pickwave_workers.lengths.queue import (
    NO_LANE,
    NO_REWORK,
    NO_TROLLEY,
    REWORK_ALONE,
    REWORK_WITH_NEXT,
    close_lane,
    keep,
    measure,
    open_lane,
    refine,
    stores_routes,
    write_order,
)
from pickwave_workers.lengths.scatter import new_tally, scatter_of_tally, tally_order

_ROUNDING = 1e-9


@inline
def _write_stops(bins: BinChoices, place: int, written: int) -> tuple[int, int]:
    """Pass on the stops of one of the queue's orders, unless the lane has them already.

    Returns where the next stop goes, and the order's regions with both words in one.
    """
    order, regions, mark = bins.orders[bins.queue.orders[np.uintp(place)]], 0, bins.last_mark[0]
    for take in range(order.first_take, order.end_take):
        source = bins.sources[np.uintp(bins.trial[take])]
        stop = np.uintp(source.stop)
        is_new = bins.marks[stop] != mark
        bins.marks[stop] = mark
        written = write_order(bins.floor.queue, written, stop, is_new)
        regions |= source.sketch[0] | source.sketch[1]
    return written, regions


@inline
def _fill_floor_lane(bins: BinChoices, lane: int) -> None:
    queue, tally = bins.queue, new_tally()
    bins.last_mark[0] += 1
    written = np.intp(open_lane(bins.floor.queue, lane, queue.trolleys[lane]))
    for place in range(queue.starts[0]):
        written, _ = _write_stops(bins, place, written)
    for place in range(queue.starts[lane], queue.starts[lane + 1]):
        written, regions = _write_stops(bins, place, written)
        tally = tally_order(tally, regions)
    close_lane(bins.floor.queue, lane, written)
    queue.scatters[lane] = scatter_of_tally(tally)
    # With no other bins to try, a rework is left to the floor's own walks.
    is_unchanged = queue.reworks[lane] != NO_REWORK and bins.num_changes[lane] == 0
    bins.floor.queue.reworks[lane] = REWORK_ALONE if is_unchanged else NO_REWORK
    for index in range(bins.num_changes[lane]):
        take = bins.changes[lane, index].take
        bins.trial[take] = bins.drawn[take]


@inline
def measure_lanes(bins: BinChoices, count: int, _: int) -> int:
    queue = bins.queue
    for lane in range(count):
        bins.num_changes[lane] = 0
    for lane in range(count):
        if queue.trolleys[lane] == NO_TROLLEY:
            pass
        elif queue.reworks[lane] == NO_REWORK:
            choose_for_arrivals(bins, lane)
        elif queue.reworks[lane] == REWORK_ALONE:
            rework(bins, lane)
        elif queue.reworks[lane] == REWORK_WITH_NEXT:
            trade(bins, lane, lane + 1)
        _fill_floor_lane(bins, lane)
    measure(bins.floor, count)
    for lane in range(count):
        queue.lengths[lane] = bins.floor.queue.lengths[lane]
    return 0


@inline
def refine_lane(bins: BinChoices, lane: int, _: int) -> int:
    return refine(bins.floor, lane) if stores_routes(bins.floor) else bins.queue.lengths[lane]


@inline
def _swap_changes(bins: BinChoices, lane: int) -> None:
    """Make a lane's changes and note the bins they replace, so that a second call undoes them."""
    for index in range(bins.num_changes[lane] if lane != NO_LANE else 0):
        change = bins.changes[lane, index]
        before, after = bins.drawn[change.take], change.source
        bins.sources[before].spare += bins.takes[change.take].quantity
        bins.sources[after].spare -= bins.takes[change.take].quantity
        bins.drawn[change.take] = bins.trial[change.take] = after
        change.source = before


@inline
def _overdraws(bins: BinChoices, lane: int) -> bool:
    overdrawn = False
    for index in range(bins.num_changes[lane] if lane != NO_LANE else 0):
        take = bins.changes[lane, index].take
        overdrawn |= bins.sources[bins.drawn[take]].spare < -_ROUNDING * bins.takes[take].quantity
    return overdrawn


@inline
def _update_orders(bins: BinChoices, lane: int) -> None:
    queue = bins.queue
    for place in range(queue.starts[lane], queue.starts[lane + 1]):
        number = queue.orders[np.uintp(place)]
        order, sketch = bins.orders[number], bins.order_sketches[number]
        order.trolley = queue.trolleys[lane]
        clear_sketch(sketch)
        for take in range(order.first_take, order.end_take):
            add_to_sketch(sketch, bins.sources[np.uintp(bins.drawn[take])].sketch)


@inline
def keep_lanes(bins: BinChoices, lane: int, other_lane: int) -> int:
    """Refuses lanes whose bins no longer have the stock, as another move may have taken it."""
    for changed in (lane, other_lane):
        _swap_changes(bins, changed)
    if _overdraws(bins, lane) or _overdraws(bins, other_lane):
        for changed in (lane, other_lane):
            _swap_changes(bins, changed)
        return 0
    for kept in (lane, other_lane):
        if kept != NO_LANE:
            _update_orders(bins, kept)
    if stores_routes(bins.floor):
        keep(bins.floor, lane, other_lane)
    return 1
