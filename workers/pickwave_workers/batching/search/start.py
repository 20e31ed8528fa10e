"""The plan that a search starts from."""

import math

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import far_first, first_fit, largest_first
from pickwave_workers.batching.search.annealing.state import FULL
from pickwave_workers.lengths.grid.provider import Meter

_MOST_CUTTING_WORK = 2_000_000


def first_plan(problem: Problem, meter: Meter) -> Batches:
    """The shorter of a tight packing and a sweep across the floor.

    Where many small orders share a trolley, hardly any one move shortens a route. Annealing
    would not sort such orders by aisle, so the sweep does.
    """
    packed = first_fit(problem, largest_first(problem), 32)
    swept = _best_cuts(problem, meter, far_first(problem))
    plans = (split_slow(problem, meter, plan) for plan in (packed, swept))
    return min(plans, key=lambda plan: meter.units(plan).sum())


def _best_cuts(problem: Problem, meter: Meter, queue: list[int]) -> Batches:
    """Cut the queue into trolleys so that their routes are shortest in all."""
    count = len(queue)
    loads = np.array([problem.orders[order].load for order in queue]) / problem.capacity
    totals = np.vstack([np.zeros(loads.shape[1]), loads.cumsum(axis=0)]).T
    ends = np.min([np.searchsorted(t, t[:-1] + FULL, side="right") - 1 for t in totals], axis=0)
    sizes = np.maximum(ends - np.arange(count), 1)
    if (sizes**2).sum() / 2 > _MOST_CUTTING_WORK:
        return first_fit(problem, queue, 1)

    runs = [queue[at : at + n + 1] for at, size in enumerate(sizes.tolist()) for n in range(size)]
    lengths = np.split(meter.units(runs), sizes.cumsum()[:-1])
    least, cut = np.zeros(count + 1), [0] * count
    for at in reversed(range(count)):
        choices = lengths[at] + least[at + 1 : at + 1 + sizes[at]]
        least[at], cut[at] = choices.min(), at + 1 + int(choices.argmin())
    batches, at = [], 0
    while at < count:
        batches.append(queue[at : cut[at]])
        at = cut[at]
    return batches


def split_slow(problem: Problem, meter: Meter, batches: Batches) -> Batches:
    """Halve the trolleys that break the tour time, as long as there are trolleys to spare."""
    if problem.rules.max_tour_time is None:
        return batches
    spare = (problem.rules.trolleys or math.inf) - len(batches)
    done: Batches = []
    while batches:
        halves = []
        for batch, slow in zip(batches, are_too_slow(problem, meter, batches), strict=True):
            if slow and len(batch) > 1 and spare > 0:
                halves += [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
                spare -= 1
            else:
                done.append(batch)
        batches = halves
    return done


def are_too_slow(problem: Problem, meter: Meter, batches: Batches) -> np.ndarray:
    rules = problem.rules
    picking = [sum(problem.orders[order].pick_seconds for order in batch) for batch in batches]
    return meter.lengths(batches) / rules.speed + picking > (rules.max_tour_time or math.inf)
