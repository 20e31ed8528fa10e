"""An estimate of how many pickers would do, by list scheduling with more of them."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pickwave._pipeline.shift.list_scheduling import quick_score
from pickwave._pipeline.shift.parameters import TIMETABLE
from pickwave._pipeline.shift.timetable import (
    GRACE_SECONDS,
    ShiftTour,
    Timetabling,
    earliest_start,
    tour_of,
)
from pickwave_common.problem import Batches, Problem
from pickwave_common.shift.pickers import Window
from pickwave_workers.routing.floors import FloorView


class Staffing(NamedTuple):
    """With `pickers`, all tours fit and only the `hopeless` orders are late.

    Those are late even alone with a picker of their own. `pickers` is None if more would not help.
    """

    pickers: int | None
    hopeless: int


def staffed_hours(pickers: Iterable[Iterable[Window]]) -> list[Window]:
    """The times at which at least one of the pickers works, earliest first."""
    staffed: list[Window] = []
    for begin, end in sorted(window for windows in pickers for window in windows):
        if staffed and begin <= staffed[-1][1]:
            staffed[-1] = staffed[-1][0], max(end, staffed[-1][1])
        else:
            staffed.append((begin, end))
    return staffed


def estimate_staffing(
    problem: Problem, tours: list[ShiftTour], hours: tuple[Window, ...], late: float
) -> Staffing:
    """Further pickers work these `hours`. `late` orders are late now; inf if tours do not fit."""

    def late_with(further: int) -> float:
        score = quick_score(Timetabling(tours, problem.pickers + (hours,) * further, "count"))
        return math.inf if score.unplaced else sum(count for _, count in score.lateness)

    hopeless = late_with(len(tours))
    if hopeless >= late:
        return Staffing(None, 0 if late == math.inf else int(late))
    too_few, enough = 0, math.ceil(len(problem.pickers) / 2)
    while enough < len(tours) and late_with(enough) > hopeless:
        too_few, enough = enough, 2 * enough
    enough = min(enough, len(tours))
    while enough - too_few > max(1, TIMETABLE.staffing_precision * (len(problem.pickers) + enough)):
        middle = (too_few + enough) // 2
        too_few, enough = (middle, enough) if late_with(middle) > hopeless else (too_few, middle)
    return Staffing(len(problem.pickers) + enough, int(hopeless))


def halved_to_be_in_time(
    problem: Problem,
    floor: FloorView,
    batches: Batches,
    tours: list[ShiftTour],
    hours: tuple[Window, ...],
) -> Iterator[ShiftTour]:
    """The tours, halved until a picker of their own could finish each in time."""
    rules, orders = problem.rules, problem.orders
    while batches:
        halves: Batches = []
        for batch, tour in zip(batches, tours, strict=True):
            if len(batch) == 1 or not _gains_by_halving(tour, hours, rules.setup_time):
                yield tour
                continue
            by_deadline = sorted(batch, key=lambda o: (orders[o].deadline, orders[o].release))
            halves += by_deadline[: len(batch) // 2], by_deadline[len(batch) // 2 :]
        # The baseline's walks are quick to measure on any floor, and never too short.
        spots = [{spot for order in half for spot in orders[order].spots} for half in halves]
        batches, tours = halves, []
        for half, length in zip(halves, floor.baseline_lengths(spots, rules.reversal), strict=True):
            picking = sum(orders[order].pick_seconds for order in half)
            duration = rules.setup_time + length / rules.speed + picking
            tours.append(tour_of([orders[order] for order in half], duration))


def _gains_by_halving(tour: ShiftTour, hours: tuple[Window, ...], setup_time: float) -> bool:
    """Whether it fits no window, or misses a deadline that a shorter tour might meet."""
    start = earliest_start(hours, tour.release, tour.duration)
    if start is None:
        return True
    end = start + tour.duration - GRACE_SECONDS
    return any(setup_time < deadline < end for deadline, _ in tour.deadlines)
