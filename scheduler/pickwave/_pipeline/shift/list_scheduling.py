"""List scheduling: tours are taken in some order, and each goes to whoever can start it first."""

import math
from bisect import insort
from collections.abc import Callable

from pickwave._pipeline.shift.parameters import TIMETABLE
from pickwave._pipeline.shift.timetable import (
    GRACE_SECONDS,
    Score,
    Sequences,
    ShiftTour,
    Timetabling,
)

Ordering = Callable[[ShiftTour], tuple[float, ...]]


def by_deadline(tour: ShiftTour) -> tuple[float, ...]:
    return tour.deadline, tour.priority, tour.release, -tour.duration


def by_priority(tour: ShiftTour) -> tuple[float, ...]:
    return tour.priority, tour.deadline, tour.release, -tour.duration


def by_release(tour: ShiftTour) -> tuple[float, ...]:
    return tour.release, tour.deadline, tour.priority, -tour.duration


def longest_first(tour: ShiftTour) -> tuple[float, ...]:
    return (-tour.duration,)


def list_schedule(timetabling: Timetabling) -> Sequences:
    """The best timetable that the usual orderings give."""
    queues = _queues(timetabling, by_deadline, by_priority, by_release, longest_first)
    found = [_assign(timetabling, queue, defer_late=False) for queue in queues]
    best = min(found, key=timetabling.score)
    if not timetabling.score(best).lateness:
        return best
    found = [_assign(timetabling, queue, defer_late=True) for queue in queues]
    return min([best, *found, _sacrifice_tours(timetabling)], key=timetabling.score)


def quick_score(timetabling: Timetabling) -> Score:
    """The score of a list schedule that tries few orderings, for estimates that need many."""
    queues = _queues(timetabling, by_deadline, by_release)
    return min(timetabling.score(_assign(timetabling, queue, defer_late=True)) for queue in queues)


def _queues(timetabling: Timetabling, *orderings: Ordering) -> list[tuple[int, ...]]:
    """The tours' indices in each ordering, without repeats."""
    queues = []
    for ordering in orderings:
        keys = list(map(ordering, timetabling.tours))
        queues.append(tuple(sorted(range(len(keys)), key=keys.__getitem__)))
    return list(dict.fromkeys(queues))


def _sacrifice_tours(timetabling: Timetabling) -> Sequences:
    """Moore and Hodgson's rule, for several pickers and tours that hold several orders.

    Tours go by their deadlines. When one is late, that tour so far which saves the fewest orders
    for its time is put off to the end, those of the lowest priority first.
    """
    tours = timetabling.tours
    queue = sorted(range(len(tours)), key=lambda index: by_deadline(tours[index]))
    put_off: list[int] = []
    work_left = TIMETABLE.most_placements
    while work_left > 0 and (first_late := _first_late(timetabling, queue)) is not None:
        work_left -= first_late + 1 + len(timetabling.pickers)
        alone = _first_late(timetabling, [queue[first_late]]) is not None
        suspects = [queue[first_late]] if alone else queue[: first_late + 1]
        put_off.append(max(suspects, key=lambda index: _dispensability(tours[index])))
        queue.remove(put_off[-1])
    # A tour that is late for its first order may still be in time for its last.
    put_off.sort(key=lambda index: (tours[index].priority, tours[index].deadlines[-1:]))
    return _assign(timetabling, (*queue, *put_off), defer_late=True)


def _first_late(timetabling: Timetabling, queue: list[int]) -> int | None:
    windows, tours = _OpenWindows(timetabling), timetabling.tours
    for position, index in enumerate(queue):
        if tours[index].deadlines and not windows.place(index, tours[index].deadline):
            return position
    return None


def _dispensability(tour: ShiftTour) -> tuple[int, float]:
    """Its most urgent priority that has a deadline, and its seconds for each order of that."""
    priorities = [priority for _, priority in tour.deadlines]
    return min(priorities), tour.duration / priorities.count(min(priorities))


def _assign(timetabling: Timetabling, queue: tuple[int, ...], *, defer_late: bool) -> Sequences:
    """With `defer_late`, a tour that would save no order goes last, and delays no other."""
    windows = _OpenWindows(timetabling)
    deferred = []
    for index in queue:
        deadlines = timetabling.tours[index].deadlines
        end_by = deadlines[-1][0] if defer_late and deadlines else math.inf
        if not windows.place(index, end_by):
            deferred.append(index)
    unplaced = [index for index in deferred if not windows.place(index, math.inf)]
    sequences = [[index for _, index in sorted(starts)] for starts in windows.starts]
    sequences[0] += unplaced
    return sequences


class _OpenWindows:
    """Every picker's every window, filled from its beginning: short tours use up a gap."""

    def __init__(self, timetabling: Timetabling) -> None:
        self._tours = timetabling.tours
        self._shortest = timetabling.shortest_tour
        self._by_free_time = sorted(
            (begin, picker, end)
            for picker, windows in enumerate(timetabling.pickers)
            for begin, end in windows
        )
        self.starts: list[list[tuple[float, int]]] = [[] for _ in timetabling.pickers]

    def place(self, index: int, end_by: float) -> bool:
        """Give the tour its earliest start, unless it then ends after `end_by` or fits nowhere."""
        tour = self._tours[index]
        for position, (free, picker, end) in enumerate(self._by_free_time):
            start = max(free, tour.release)
            finish = start + tour.duration
            if finish > end_by + GRACE_SECONDS:
                return False
            if finish <= end + GRACE_SECONDS:
                del self._by_free_time[position]
                if finish + self._shortest <= end + GRACE_SECONDS:
                    insort(self._by_free_time, (finish, picker, end))
                self.starts[picker].append((start, index))
                return True
        return False
