"""When tours start and end, given each picker's sequence, and how good that is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pickwave_common.problem import Demand
from pickwave_common.shift.pickers import Window

GRACE_SECONDS = 1e-6
"""By so much, rounding alone may carry a tour past a deadline or the end of a window."""

Sequences = list[list[int]]
"""For each picker, the indices of its tours in working order."""


class ShiftTour(NamedTuple):
    """A routed batch. `deadlines` pairs each order's deadline with its priority, earliest first.

    `priority` is that of its most urgent order. Times are in seconds.
    """

    duration: float
    release: float
    deadlines: tuple[tuple[float, int], ...]
    priority: int

    @property
    def deadline(self) -> float:
        return self.deadlines[0][0] if self.deadlines else math.inf


def tour_of(orders: Sequence[Demand], duration: float) -> ShiftTour:
    deadlines = [(order.deadline, order.priority) for order in orders if order.deadline < math.inf]
    return ShiftTour(
        duration=duration,
        release=max(order.release for order in orders),
        deadlines=tuple(sorted(deadlines)),
        priority=min(order.priority for order in orders),
    )


class Score(NamedTuple):
    """A timetable's objectives in their order, so that the lesser score is the better one.

    `lateness` pairs minus each priority that has late orders with their count or total lateness,
    most urgent first. `urgent_ends` adds up the ends of tours above the lowest priority.
    `squared_ends` is least when pickers finish together, and leads to an earlier `last_end`.
    """

    unplaced: int
    lateness: tuple[tuple[int, float], ...]
    work_time: float
    other_lateness: float
    minus_least_slack: float
    urgent_ends: float
    last_end: float
    squared_ends: float


class PickerTally(NamedTuple):
    """One picker's part of a score. `late` holds each late order's priority and seconds."""

    unplaced: int
    late: list[tuple[int, float]]
    least_slack: float
    urgent_ends: float
    end: float


class Timetabling:
    """Tours to be shared among pickers with these windows. `lateness` is as in `Rules`."""

    def __init__(
        self, tours: list[ShiftTour], pickers: Sequence[Sequence[Window]], lateness: str
    ) -> None:
        self.tours, self.pickers, self.lateness = tours, pickers, lateness
        self.shortest_tour = min((tour.duration for tour in tours), default=0.0)
        self._work_time = round(math.fsum(tour.duration for tour in tours), 4)
        self._lowest_priority = max((tour.priority for tour in tours), default=0)

    def starts(self, picker: int, sequence: Iterable[int]) -> Iterator[tuple[int, float | None]]:
        """Each tour with its earliest start, or None if it fits in no window that is left."""
        windows, free = self.pickers[picker], 0.0
        for index in sequence:
            tour = self.tours[index]
            start = earliest_start(windows, max(free, tour.release), tour.duration)
            if start is not None:
                free = start + tour.duration
            yield index, start

    def tally(self, picker: int, sequence: Iterable[int]) -> PickerTally:
        unplaced, least_slack, urgent_ends, end = 0, math.inf, 0.0, 0.0
        late = []
        for index, start in self.starts(picker, sequence):
            if start is None:
                unplaced += 1
                continue
            tour = self.tours[index]
            end = start + tour.duration
            if tour.priority < self._lowest_priority:
                urgent_ends += end * (self._lowest_priority - tour.priority)
            for deadline, priority in tour.deadlines:
                if end <= deadline + GRACE_SECONDS:
                    least_slack = min(least_slack, deadline - end)
                    break
                late.append((priority, end - deadline))
        return PickerTally(unplaced, late, least_slack, urgent_ends, end)

    def total(self, tallies: list[PickerTally]) -> Score:
        """Sums are rounded, so that the order of adding them decides no tie."""
        unplaced, late_lists, slacks, urgent_ends, ends = zip(*tallies, strict=True)
        late = [entry for entries in late_lists for entry in entries]
        by_count = self.lateness == "count"
        by_priority: dict[int, float] = defaultdict(float)
        for priority, seconds in late:
            by_priority[priority] += 1 if by_count else seconds
        return Score(
            unplaced=sum(unplaced),
            lateness=tuple((-level, round(by_priority[level], 4)) for level in sorted(by_priority)),
            work_time=self._work_time,
            other_lateness=round(sum(seconds for _, seconds in late), 4) if by_count else len(late),
            minus_least_slack=-round(min(slacks), 4),
            urgent_ends=round(sum(urgent_ends), 4),
            last_end=round(max(ends), 4),
            squared_ends=round(sum(end * end for end in ends)),
        )

    def tallies(self, sequences: Sequences) -> list[PickerTally]:
        return [self.tally(picker, sequence) for picker, sequence in enumerate(sequences)]

    def score(self, sequences: Sequences) -> Score:
        return self.total(self.tallies(sequences))


def earliest_start(windows: Iterable[Window], ready: float, duration: float) -> float | None:
    """The first time from `ready` on at which a whole tour fits in one window."""
    for begin, end in windows:
        start = max(begin, ready)
        if start + duration <= end + GRACE_SECONDS:
            return start
    return None
