"""The ways in which a lane's takes change their bins. All are guided by sketches, not by routes."""

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths.bins.state import (
    BinChoices,
    add_to_sketch,
    change_source,
    clear_sketch,
)
from pickwave_workers.lengths.lanes import count_bits
from pickwave_workers.lengths.protocol import REGION_WORDS
from pickwave_workers.splitmix import below, random_bits

# What a bin is reckoned to add: for a region that is new to the trolley, for each new cell of the
# approach, at most by chance, and for the region that is being emptied.
_REGION_COST, _CELL_COST, _NOISE, _AVOIDED_COST = 64, 8, 15, 1_000
_NO_SOURCE = -1

# Of eight reworks, so many change one take alone; the others empty a region.
_SINGLE_TAKE_BELOW, _OPENS_A_REGION_FROM = 2, 6

_REDRAWS = 3
"""A trade draws again so often while it draws the bin that the take has already."""


@inline
def _share_a_region(bins: BinChoices, source: int, other: int) -> bool:
    shared = 0
    for word in range(REGION_WORDS):
        shared |= bins.sources[source].sketch[word] & bins.sources[other].sketch[word]
    return shared != 0


@inline
def _spare_left(bins: BinChoices, lane: int, source: int) -> float:
    """The source's spare stock, after what the lane's changes so far draw on it."""
    spare = bins.sources[source].spare
    for index in range(bins.num_changes[lane] if spare < np.inf else 0):
        change = bins.changes[lane, index]
        if change.source == source:
            spare -= bins.takes[change.take].quantity
    return spare


@inline
def _can_serve(bins: BinChoices, lane: int, take: int, source: int) -> bool:
    is_its_own = source == bins.drawn[take]
    return is_its_own or _spare_left(bins, lane, source) >= bins.takes[take].quantity


@inline
def _choose_nearest(bins: BinChoices, lane: int, take: int, avoided: int) -> None:
    """Serve a take from the bin that adds least to the sketch, outside the region `avoided`."""
    noise, least, nearest = random_bits(bins.seed), 1 << 30, np.uint32(bins.drawn[take])
    for choice in range(bins.takes[take].first_choice, bins.takes[take].end_choice):
        source = bins.choices[np.uintp(choice)]
        sketch, cost = bins.sources[source].sketch, noise & _NOISE
        noise = (noise >> 4) ^ (noise << 59)
        for word in range(REGION_WORDS):
            cost += _REGION_COST * count_bits(sketch[word] & ~bins.sketch[word])
            approach = REGION_WORDS + word
            cost += _CELL_COST * count_bits(sketch[approach] & ~bins.sketch[approach])
        if avoided != _NO_SOURCE and _share_a_region(bins, source, avoided):
            cost += _AVOIDED_COST
        if cost < least and _can_serve(bins, lane, take, source):
            least, nearest = cost, source
    change_source(bins, lane, take, nearest)
    add_to_sketch(bins.sketch, bins.sources[nearest].sketch)


@inline
def _has_choice(bins: BinChoices, take: int) -> bool:
    return bins.takes[take].end_choice - bins.takes[take].first_choice > 1


@inline
def _choose_for_listed(bins: BinChoices, lane: int, count: int, avoided: int) -> None:
    """From a random place on, as the first takes decide which regions the others find open."""
    first = np.intp(below(random_bits(bins.seed), count))
    for index in range(first, first + count):
        place = index - count if index >= count else index
        _choose_nearest(bins, lane, bins.listed[np.uintp(place)], avoided)


@inline
def choose_for_arrivals(bins: BinChoices, lane: int) -> None:
    """Give the orders that are new to the trolley the bins nearest its other picks."""
    queue, count = bins.queue, 0
    clear_sketch(bins.sketch)
    for place in range(queue.starts[lane], queue.starts[lane + 1]):
        number = queue.orders[np.uintp(place)]
        order = bins.orders[number]
        if order.trolley == queue.trolleys[lane]:
            add_to_sketch(bins.sketch, bins.order_sketches[number])
            continue
        for take in range(order.first_take, order.end_take):
            if _has_choice(bins, take):
                bins.listed[count] = take
                count += 1
            else:
                add_to_sketch(bins.sketch, bins.sources[bins.drawn[take]].sketch)
    _choose_for_listed(bins, lane, count, _NO_SOURCE)


@inline
def _random_take(bins: BinChoices, lane: int) -> int:
    queue, bits = bins.queue, random_bits(bins.seed)
    num_orders = np.intp(queue.starts[lane + 1] - queue.starts[lane])
    order = bins.orders[queue.orders[queue.starts[lane] + below(bits, num_orders)]]
    return order.first_take + below(bits >> 20, np.intp(order.end_take - order.first_take))


@inline
def _random_source(bins: BinChoices, take: int) -> int:
    first, end = bins.takes[take].first_choice, bins.takes[take].end_choice
    return bins.choices[first + below(random_bits(bins.seed), np.intp(end - first))]


@inline
def _list_takes_beside(bins: BinChoices, lane: int, pivot: int) -> int:
    """List the lane's other takes that can leave the pivot's region, and sketch all the rest."""
    queue, count = bins.queue, 0
    clear_sketch(bins.sketch)
    for place in range(queue.starts[lane], queue.starts[lane + 1]):
        order = bins.orders[queue.orders[np.uintp(place)]]
        for take in range(order.first_take, order.end_take):
            source = np.uintp(bins.drawn[take])
            if take == pivot:
                continue
            if _share_a_region(bins, source, bins.drawn[pivot]) and _has_choice(bins, take):
                bins.listed[count] = take
                count += 1
            else:
                add_to_sketch(bins.sketch, bins.sources[source].sketch)
    return count


@inline
def rework(bins: BinChoices, lane: int) -> None:
    """Send a random take to a random bin, or empty its region: to near bins, or round a new one."""
    pivot, kind = _random_take(bins, lane), random_bits(bins.seed) & 7
    source = _random_source(bins, pivot)
    if kind < _SINGLE_TAKE_BELOW:
        if _can_serve(bins, lane, pivot, source):
            change_source(bins, lane, pivot, source)
        return
    count = _list_takes_beside(bins, lane, pivot)
    if kind >= _OPENS_A_REGION_FROM and _can_serve(bins, lane, pivot, source):
        change_source(bins, lane, pivot, source)
        add_to_sketch(bins.sketch, bins.sources[source].sketch)
    else:
        bins.listed[count] = pivot
        count += 1
    _choose_for_listed(bins, lane, count, bins.drawn[pivot])


@inline
def _may_draw_on(bins: BinChoices, take: int, source: int) -> bool:
    allowed = False
    for choice in range(bins.takes[take].first_choice, bins.takes[take].end_choice):
        allowed |= bins.choices[choice] == source
    return allowed


@inline
def _trade_take(bins: BinChoices, lane: int, other_lane: int, take: int) -> None:
    """Give the take another bin. What that lacks, the other trolley draws from the take's own."""
    queue, given, wanted = bins.queue, np.uint32(bins.drawn[take]), _random_source(bins, take)
    for _ in range(_REDRAWS):
        if wanted == given:
            wanted = _random_source(bins, take)
    if wanted == given:
        return
    lacking = bins.takes[take].quantity - max(0.0, _spare_left(bins, lane, wanted))
    change_source(bins, lane, take, wanted)
    for place in range(queue.starts[other_lane], queue.starts[other_lane + 1]):
        order = bins.orders[queue.orders[np.uintp(place)]]
        for other in range(order.first_take, order.end_take):
            still_draws = bins.drawn[other] == wanted and bins.trial[other] == wanted
            if lacking > 0 and still_draws and _may_draw_on(bins, other, given):
                change_source(bins, other_lane, other, given)
                lacking -= bins.takes[other].quantity


@inline
def trade(bins: BinChoices, lane: int, other_lane: int) -> None:
    """Trade bins with another trolley, for a random take or for all the takes in its region.

    Where stock has none to spare, that is the only way for either to change.
    """
    pivot, leaves_region = _random_take(bins, lane), random_bits(bins.seed) & 1
    count = _list_takes_beside(bins, lane, pivot) if leaves_region else 0
    bins.listed[count] = pivot
    for index in range(count + 1):
        _trade_take(bins, lane, other_lane, bins.listed[index])
