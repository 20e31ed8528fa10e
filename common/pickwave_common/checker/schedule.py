"""A schedule: who walks each tour and when, and which orders are late."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from pickwave_common.checker.numbers import at_most, same, spell
from pickwave_common.errors import InputError
from pickwave_common.plan import SHIFT_FORMAT, Plan, Route
from pickwave_common.shift.clock import ShiftClock, working_windows
from pickwave_common.shift.pickers import Window
from pickwave_common.wave import Wave

SECONDS_ROUNDING = 1e-3


def check_schedule(plan: Plan, wave: Wave, tour_times: dict[int, float]) -> Iterator[str]:
    """`tour_times` holds the checker's own time for each trolley that has not started, by its id.

    Started trolleys keep the times they were given. They count only for overlaps and lateness.
    """
    pickers = plan.rules.pickers
    if pickers is None:
        timed = any((r.picker, r.start, r.end) != (None, None, None) for r in plan.trolleys)
        if timed or plan.late or plan.work_time is not None:
            yield "the plan has pickers, times or late orders, but its rules have no pickers"
        return
    if plan.format != SHIFT_FORMAT:
        yield f"a plan with a schedule must be of format {SHIFT_FORMAT}"
    if wave.time_question:
        yield f"the schedule cannot be checked: {wave.time_question}"
        return
    clock = ShiftClock(plan.rules.start)
    try:
        windows = working_windows(pickers, clock)
        release, deadline = cache(clock.release), cache(clock.deadline)
        releases = {order.id: release(order.release) for order in wave.orders if order.release}
        deadlines = {order.id: deadline(order.due) for order in wave.orders if order.due}
    except (InputError, ValueError, OverflowError) as error:
        yield f"the schedule cannot be checked: {error}"
        return
    for route in plan.trolleys:
        if route.id in tour_times:
            faults = _check_tour(route, tour_times[route.id], windows, releases)
            yield from (f"trolley {route.id}: {fault}" for fault in faults)
    yield from _check_overlaps(plan)
    yield from _check_late_orders(plan, deadlines)
    work_time = math.fsum(tour_times.get(route.id, route.tour_time) for route in plan.trolleys)
    slack = SECONDS_ROUNDING * (len(plan.trolleys) + 1)
    if plan.work_time is None or not same(plan.work_time, work_time, slack):
        yield f"it states a work time of {plan.work_time}, but its tours take {spell(work_time)}"


def _check_tour(
    route: Route, takes: float, windows: tuple[tuple[Window, ...], ...], releases: dict[str, float]
) -> Iterator[str]:
    picker, start, end = route.picker, route.start, route.end
    if picker is None or start is None or end is None:
        yield "it lacks a picker, a start or an end"
        return
    if not same(end - start, takes, SECONDS_ROUNDING):
        yield f"it is given {spell(end - start)} s from start to end, but takes {spell(takes)} s"
    if not 1 <= picker <= len(windows):
        yield f"picker {picker} is not among the pickers 1 to {len(windows)}"
    elif not any(_by(begin, start) and _by(end, until) for begin, until in windows[picker - 1]):
        yield (
            f"from {spell(start)} s to {spell(end)} s it runs into a break of picker {picker}, "
            "or lies outside the hours"
        )
    for order in route.orders:
        if order in releases and not _by(releases[order], start):
            yield (
                f"it starts at {spell(start)} s, before order {order!r} is released "
                f"at {spell(releases[order])} s"
            )


def _check_overlaps(plan: Plan) -> Iterator[str]:
    tours: dict[int, list[tuple[float, float, int]]] = defaultdict(list)
    for route in plan.trolleys:
        if route.picker is not None and route.start is not None and route.end is not None:
            tours[route.picker].append((route.start, route.end, route.id))
    for picker, own in tours.items():
        for (_, end, first), (start, _, second) in pairwise(sorted(own)):
            if not _by(end, start):
                yield f"the tours of trolleys {first} and {second} overlap, for picker {picker}"


def _check_late_orders(plan: Plan, deadlines: dict[str, float]) -> Iterator[str]:
    ready: dict[str, float] = {}
    for route in plan.trolleys:
        for order in route.orders if route.end is not None else ():
            ready[order] = max(ready.get(order, -math.inf), route.end or 0.0)
    overrun = {order: end - deadlines[order] for order, end in ready.items() if order in deadlines}
    stated = {entry.order: entry.seconds for entry in plan.late}
    if len(stated) < len(plan.late):
        yield "an order is listed as late more than once"
    for order, seconds in overrun.items():
        if order not in stated and seconds > SECONDS_ROUNDING:
            yield f"order {order!r} is {spell(seconds)} s late, but is not listed as late"
    for order, seconds in stated.items():
        if overrun.get(order, 0) <= 0:
            yield f"order {order!r} is listed as late, but is not"
        elif not same(seconds, overrun[order], SECONDS_ROUNDING):
            yield f"order {order!r} is {spell(overrun[order])} s late, not {spell(seconds)} s"


def _by(earlier: float, later: float) -> bool:
    return at_most(earlier, later, SECONDS_ROUNDING)
