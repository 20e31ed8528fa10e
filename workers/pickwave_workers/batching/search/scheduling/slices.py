"""A queue of orders for first batches that suit a schedule."""

from pickwave_common.problem import Problem
from pickwave_workers.lengths.regions import far_first

_TOURS_A_PICKER = 2
"""A slice is at least so many tours for every picker, so that it has orders that lie together."""


def by_time_then_place(problem: Problem) -> list[int]:
    """Slices of orders that are due and released at like times, each a sweep across the floor.

    Without pickers there is one slice.
    """
    if not problem.pickers:
        return far_first(problem)
    times = [(order.deadline, order.release) for order in problem.orders]
    orders_a_trolley = len(times) / problem.least_trolleys()
    least_size = orders_a_trolley * len(problem.pickers) * _TOURS_A_PICKER

    slice_of: dict[tuple[float, float], int] = {}
    slice_start = 0
    for place, time in enumerate(sorted(times)):
        if time not in slice_of:
            if place - slice_start >= least_size:
                slice_start = place
            slice_of[time] = slice_start
    return sorted(far_first(problem), key=lambda order: slice_of[times[order]])
