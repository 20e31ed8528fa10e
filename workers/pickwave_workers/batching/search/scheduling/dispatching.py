"""The first sequences: of the tours that are released, the one due first goes next."""

import heapq

import numpy as np

from pickwave_workers.batching.search.scheduling.sequences import link_after
from pickwave_workers.batching.search.scheduling.timetable import NO_PICKER, Timetable
from pickwave_workers.batching.search.scheduling.timing import (
    end_of,
    head_of,
    overtime_of,
)
from pickwave_workers.jit import inline, kernel


def dispatch_order(timetable: Timetable, num_tours: int) -> list[int]:
    """The first so many tours, as one picker would take them who is as fast as all together."""
    tours = timetable.tours[:num_tours]
    releases, deadlines = tours["release"].tolist(), tours["deadline"].tolist()
    shared_durations = (tours["duration"] / len(timetable.pickers)).tolist()
    unreleased = sorted(range(num_tours), key=releases.__getitem__, reverse=True)
    released: list[tuple[float, int]] = []
    now, order = float(timetable.windows[:, 0].min()), []
    while unreleased or released:
        if not released:
            now = max(now, releases[unreleased[-1]])
        while unreleased and releases[unreleased[-1]] <= now:
            tour = unreleased.pop()
            heapq.heappush(released, (deadlines[tour], tour))
        _, tour = heapq.heappop(released)
        order.append(tour)
        now += shared_durations[tour]
    return order


@inline
def _end_if_last(timetable: Timetable, index: int, number: int) -> float:
    picker, head = timetable.pickers[number], timetable.tours[head_of(timetable, number)]
    free_at = timetable.tours[head.previous].end
    return end_of(timetable, picker, timetable.tours[index], free_at, picker.first_window)[0]


@inline
def _soonest_picker(timetable: Timetable, index: int) -> int:
    """Who would end this tour with the least overtime, and then first."""
    soonest, least = 0, (np.inf, np.inf)
    for number in range(len(timetable.pickers)):
        end = _end_if_last(timetable, index, number)
        overtime = overtime_of(timetable, timetable.pickers[number], end)
        if (overtime, end) < least:
            soonest, least = number, (overtime, end)
    return soonest


@kernel
def append_tours(timetable: Timetable, rows: np.ndarray) -> None:
    """Each row is a tour and the picker who walks it next; `NO_PICKER` stands for the soonest."""
    for row in range(len(rows)):
        index, picker = rows[row, 0], rows[row, 1]
        if picker == NO_PICKER:
            picker = _soonest_picker(timetable, index)
        timetable.tours[index].end = _end_if_last(timetable, index, picker)
        link_after(timetable, index, timetable.tours[head_of(timetable, picker)].previous)
