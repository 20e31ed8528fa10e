"""Timing a picker's tours, each as early as it can start, and pricing what is then late."""

from typing import Any

import numpy as np

from pickwave_workers.batching.search.scheduling.timetable import (
    OVERTIME,
    TICKS_A_SECOND,
    Timetable,
)
from pickwave_workers.jit import inline, kernel

_INSTANT = 1e-6
"""A tour that ends no more than this after its time is not late."""


@inline
def head_of(timetable: Timetable, picker: int) -> int:
    return len(timetable.members) + picker


@inline
def sum_up_tour(timetable: Timetable, index: int) -> None:
    """Set a tour's duration, release and deadline from its members and its route's length."""
    tour, terms = timetable.tours[index], timetable.terms[0]
    duration = terms.setup_seconds + tour.length / (terms.units_a_second * terms.haste)
    release, deadline = 0.0, np.inf
    for place in range(tour.size):
        order = timetable.orders[timetable.members[index, place]]
        duration += order.pick_seconds
        release, deadline = max(release, order.release), min(deadline, order.deadline)
    tour.duration, tour.release, tour.deadline = duration, release, deadline
    tour.recount = True


@kernel
def sum_up_tours(timetable: Timetable) -> None:
    for index in range(len(timetable.members)):
        sum_up_tour(timetable, index)


@inline
def end_of(
    timetable: Timetable, picker: Any, tour: Any, free_at: float, window: int
) -> tuple[float, int]:
    """When the tour ends, and in which window from this one on. The last window can overflow."""
    ready = max(free_at, tour.release)
    while True:
        end = max(ready, timetable.windows[window, 0]) + tour.duration
        if window == picker.last_window or end <= timetable.windows[window, 1] + _INSTANT:
            return end, window
        window += 1


@inline
def overtime_of(timetable: Timetable, picker: Any, end: float) -> float:
    overtime = end - timetable.windows[picker.last_window, 1]
    return overtime if overtime > _INSTANT else 0.0


@inline
def _lateness_cost(timetable: Timetable, index: int, end: float) -> float:
    """The price of a tour's late orders."""
    terms, cost = timetable.terms[0], 0.0
    for place in range(timetable.tours[index].size):
        order = timetable.orders[timetable.members[index, place]]
        late = end - order.deadline
        if late > _INSTANT:
            priced_seconds = terms.step + late / (1 + late / terms.horizon)
            cost += timetable.levels[order.level].penalty * priced_seconds
    return cost


@inline
def cost_change(timetable: Timetable, number: int) -> float:
    """What a picker's sequence, as it now stands, costs more than when it was last recorded."""
    picker, head = timetable.pickers[number], head_of(timetable, number)
    end, window, cost = 0.0, picker.first_window, 0.0
    index = timetable.tours[head].next
    while index != head:
        tour = timetable.tours[index]
        if tour.size:
            end, window = end_of(timetable, picker, tour, end, window)
            if end > tour.deadline:
                cost += _lateness_cost(timetable, index, end)
        index = tour.next
    cost += timetable.levels[OVERTIME].penalty * overtime_of(timetable, picker, end)
    return cost - picker.cost


@inline
def _ticks(seconds: float) -> int:
    return max(1, round(seconds * TICKS_A_SECOND)) if seconds > _INSTANT else 0


@inline
def _recount_orders(timetable: Timetable, index: int) -> None:
    tour = timetable.tours[index]
    for place in range(tour.size):
        order = timetable.orders[timetable.members[index, place]]
        lateness = _ticks(tour.end - order.deadline)
        if timetable.terms[0].counts_orders:
            lateness = min(lateness, 1)
        timetable.levels[order.level].lateness += lateness - order.lateness
        order.lateness, order.tour = lateness, index
    tour.recount = tour.end > tour.deadline


@inline
def record(timetable: Timetable, trolleys: np.ndarray, number: int) -> None:
    """Note a picker's times, lateness and cost, and each of its trolleys' `recovery`.

    A change to a tour can at best save its own cost, and that of all that follows it.
    """
    picker, head = timetable.pickers[number], head_of(timetable, number)
    terms = timetable.terms[0]
    recovery_rate = terms.units_a_second * (terms.recovery_draw < terms.recovery_share)
    own_recovery_rate = terms.units_a_second * (terms.recovery_draw < terms.own_recovery_share)
    end, window, cost = 0.0, picker.first_window, 0.0
    index = timetable.tours[head].next
    while index != head:
        tour = timetable.tours[index]
        end, window = end_of(timetable, picker, tour, end, window)
        tour.end = end
        trolleys[index].recovery = -cost * recovery_rate
        if tour.recount or end > tour.deadline:
            _recount_orders(timetable, index)
            own_cost = _lateness_cost(timetable, index, end)
            cost += own_cost
            if not recovery_rate:
                trolleys[index].recovery = own_cost * own_recovery_rate
        index = tour.next

    overtime, level = overtime_of(timetable, picker, end), timetable.levels[OVERTIME]
    level.lateness += _ticks(overtime) - picker.overtime
    picker.overtime = _ticks(overtime)
    picker.cost = cost + level.penalty * overtime
    index = timetable.tours[head].next
    while picker.cost * recovery_rate > 0 and index != head:
        trolleys[index].recovery += picker.cost * recovery_rate
        index = timetable.tours[index].next


@kernel
def record_all(timetable: Timetable, trolleys: np.ndarray) -> None:
    for picker in range(len(timetable.pickers)):
        record(timetable, trolleys, picker)
