"""Reading a schedule out of a copy of a timetable's tours."""

from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.search.annealing.annealer import batches_by_trolley
from pickwave_workers.batching.search.annealing.state import TROLLEY
from pickwave_workers.batching.search.scheduling.setup import working_pickers
from pickwave_workers.batching.search.scheduling.timetable import Timetable
from pickwave_workers.batching.search.scheduling.timing import record_all, sum_up_tours


class TimedBatches(NamedTuple):
    """Each picker's batches in working order, and the lateness at each level of the timetable."""

    sequences: list[Batches]
    lateness: tuple[int, ...]


def read_schedule(
    problem: Problem, timetable: Timetable, tour_of_order: np.ndarray, tours: np.ndarray
) -> TimedBatches:
    batches, following = batches_by_trolley(tour_of_order), tours["next"].tolist()
    sequences: list[Batches] = [[] for _ in problem.pickers]
    for head, number in enumerate(working_pickers(problem), len(timetable.members)):
        tour = following[head]
        while tour != head:
            sequences[number].append(batches[tour])
            tour = following[tour]
    return TimedBatches(sequences, _lateness(timetable, batches, tours))


def _lateness(
    timetable: Timetable, batches: dict[int, list[int]], tours: np.ndarray
) -> tuple[int, ...]:
    """Timed anew, on a copy, at the pickers' true speed."""
    copy = Timetable(*(array.copy() for array in timetable._replace(tours=tours)))
    copy.terms["haste"] = 1
    for tour, batch in batches.items():
        copy.members[tour, : len(batch)] = batch
    sum_up_tours(copy)
    record_all(copy, np.zeros(len(copy.members), TROLLEY))
    return tuple(copy.levels["lateness"].tolist())
