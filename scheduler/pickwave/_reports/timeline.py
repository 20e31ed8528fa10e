"""The report's timeline: each picker's tours and time off, with the deadlines across them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from pickwave_common.plan import Plan, Route
from pickwave_common.shift.clock import ShiftClock, working_windows
from pickwave_common.shift.pickers import Window
from pickwave_common.shift.wording import picker_name
from pickwave_common.wave import Wave

_TICK_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
_MOST_TICKS = 8
_MOST_DEADLINE_LINES = 8
"""With more deadlines than this, each is only a mark above the pickers."""
_LABEL_WIDTH = 9
"""What a deadline's label needs, in percent of the timeline."""
_DIGIT_WIDTH = 1.2
"""What a digit of a trolley's id needs on its bar, likewise."""


class Stretch(NamedTuple):
    """A part of the timeline, in percent of its width."""

    left: float
    width: float


class TourBar(NamedTuple):
    """`state` is "late" if an order on it is, "started", or empty."""

    route: Route
    at: Stretch
    state: str
    labelled: bool


class PickerRow(NamedTuple):
    name: str
    tours: list[TourBar]
    time_off: list[Stretch]


class TimeMark(NamedTuple):
    """A tick of the axis, or the deadline of so many `orders`."""

    left: float
    label: str
    orders: int = 0
    labelled: bool = True


class Timeline:
    """It runs from the first tour to the last, and on to deadlines that are not far beyond."""

    def __init__(self, plan: Plan, wave: Wave) -> None:
        self.plan, self.clock = plan, ShiftClock(plan.rules.start)
        dues = Counter({order.id: order.due for order in wave.orders if order.due}.values())
        self._orders_due: Counter[float] = Counter()
        for due, orders in dues.items():
            self._orders_due[self.clock.deadline(due)] += orders
        self._begin = min([0.0, *(route.start or 0.0 for route in plan.trolleys)])
        last_end = max([self._begin + 60, *(route.end or 0.0 for route in plan.trolleys)])
        within_reach = (due for due in self._orders_due if due <= 2 * last_end - self._begin)
        self._end = max([last_end, *within_reach])
        self._end += (self._end - self._begin) * 0.04
        self.due_later = sum(n for due, n in self._orders_due.items() if due > self._end)
        self.deadlines = list(self._deadlines())
        self.draws_deadline_lines = len(self.deadlines) <= _MOST_DEADLINE_LINES

    def rows(self) -> Iterator[PickerRow]:
        """The pickers who have tours, each with them in working order."""
        plan, pickers = self.plan, self.plan.rules.pickers or 0
        windows = working_windows(pickers, self.clock)
        late = {entry.order for entry in plan.late}
        started = set(plan.replan.started if plan.replan else ())
        tours: dict[int, list[TourBar]] = defaultdict(list)
        for route in in_picker_order(plan):
            if route.picker and route.start is not None and route.end is not None:
                at = self._stretch(route.start, route.end)
                state = "started" if route.id in started else ""
                labelled = at.width >= _DIGIT_WIDTH * len(str(route.id))
                state = state if late.isdisjoint(route.orders) else "late"
                tours[route.picker].append(TourBar(route, at, state, labelled))
        for picker, own in tours.items():
            time_off = self._time_off(windows[picker - 1] if picker <= len(windows) else ())
            yield PickerRow(picker_name(pickers, picker), own, list(time_off))

    def ticks(self) -> Iterator[TimeMark]:
        """At round times of the clock."""
        least = (self._end - self._begin) / _MOST_TICKS
        steps = (60 * minutes for minutes in _TICK_MINUTES if 60 * minutes >= least)
        step = next(steps, 86_400 * math.ceil(least / 86_400))
        start = self.clock.start
        since_midnight = 3600 * start.hour + 60 * start.minute + start.second
        seconds = math.ceil((self._begin + since_midnight) / step) * step - since_midnight
        while seconds <= self._end:
            yield TimeMark(self._left(seconds), self.clock.show(seconds))
            seconds += step

    def _deadlines(self) -> Iterator[TimeMark]:
        """Those that fall within a thousandth of the width are drawn as one."""
        marks: dict[float, TimeMark] = {}
        for due, orders in sorted(self._orders_due.items()):
            if self._begin <= due <= self._end:
                left = round(self._left(due), 1)
                mark = marks.get(left) or TimeMark(left, self.clock.show(due))
                marks[left] = mark._replace(orders=mark.orders + orders)
        last_labelled = -math.inf
        for left, mark in marks.items():
            labelled = left - last_labelled >= _LABEL_WIDTH
            last_labelled = left if labelled else last_labelled
            yield mark._replace(labelled=labelled)

    def _time_off(self, windows: tuple[Window, ...]) -> Iterator[Stretch]:
        off_from = 0.0
        for begin, end in (*windows, (math.inf, math.inf)):
            if off_from < min(begin, self._end):
                yield self._stretch(off_from, min(begin, self._end))
            off_from = end

    def _stretch(self, begin: float, end: float) -> Stretch:
        return Stretch(self._left(begin), round(self._left(end) - self._left(begin), 3))

    def _left(self, seconds: float) -> float:
        return round(100 * (seconds - self._begin) / (self._end - self._begin), 3)


def in_picker_order(plan: Plan) -> list[Route]:
    """Each picker's trolleys together, by their start. With no schedule, as they are numbered."""
    return sorted(plan.trolleys, key=lambda route: (route.picker or 0, route.start or 0.0))
