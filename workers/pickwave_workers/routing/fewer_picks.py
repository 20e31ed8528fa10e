"""Among equal walks, the one with fewer picks."""

from collections.abc import Callable, Iterator

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import Need, RouteJob, Takes
from pickwave_workers.budget import Budget
from pickwave_workers.routing.bin_choice import share_of, takes_from
from pickwave_workers.routing.parameters import BIN_SEARCH

AllTakes = tuple[Takes, ...]
"""The takes for each of a trolley's needs."""


def fewer_picks(
    job: RouteJob,
    takes: AllTakes,
    is_passed: Callable[[Spot], bool],
    is_no_longer: Callable[[AllTakes], bool],
    budget: Budget,
) -> AllTakes:
    """A lone trolley's takes, with each split need met from fewer bins where that costs nothing.

    `is_passed` tells the spots along its walk, and `is_no_longer` whether other takes can be
    collected in no more than that walk's length.
    """
    (picks,) = job.lists
    along_the_walk = []
    for need, taken in zip(picks.needs, takes, strict=True):
        if len(taken) > 1:
            passed = (bin for bin in need.bins if is_passed(job.bins[bin].spot))
            taken = min(taken, takes_from(job, need, passed) or taken, key=len)
        along_the_walk.append(taken)
    takes = tuple(along_the_walk)

    for index, need in enumerate(picks.needs):
        if len(takes[index]) > 1 and not budget.spent():
            trials = ((*takes[:index], one, *takes[index + 1 :]) for one in _whole_takes(job, need))
            takes = next(filter(is_no_longer, trials), takes)
    return takes


def _whole_takes(job: RouteJob, need: Need) -> Iterator[Takes]:
    """Some ways to meet the need with one pick. Bins are offered nearest the depot first."""
    full_bins = [bin for bin in need.bins if share_of(job, need, bin) == 1]
    for bin in full_bins[: BIN_SEARCH.most_whole_bins]:
        yield ((bin, need.quantity),)
