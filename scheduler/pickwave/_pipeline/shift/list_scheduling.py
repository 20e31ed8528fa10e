"""List scheduling: tours are taken in some order, and each goes to whoever can start it first."""

import math
from bisect import insort
from collections.abc import Callable

from pickwave._pipeline.shift.timetable import GRACE_SECONDS, Sequences, Timetabling, Tour

_ORDERINGS: tuple[Callable[[Tour], tuple[float, ...]], ...] = (
    # Earliest due date; the most urgent; the first released; and longest processing time.
    lambda tour: (tour.deadline, tour.priority, tour.release, -tour.duration),
    lambda tour: (tour.priority, tour.deadline, tour.release, -tour.duration),
    lambda tour: (tour.release, tour.deadline, tour.priority, -tour.duration),
    lambda tour: (-tour.duration,),
)


def list_schedule(timetabling: Timetabling) -> Sequences:
    """The best timetable that the usual orderings give."""
    tours = timetabling.tours
    queues = {
        tuple(sorted(range(len(tours)), key=lambda index: key(tours[index]))): None
        for key in _ORDERINGS
    }
    found = [_assign(timetabling, queue, defer_late=False) for queue in queues]
    best = min(found, key=timetabling.score)
    if not timetabling.score(best).lateness:
        return best
    found = [_assign(timetabling, queue, defer_late=True) for queue in queues]
    return min([best, *found], key=timetabling.score)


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
        self._shortest = min((tour.duration for tour in self._tours), default=0.0)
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
