"""The plan that a search starts from."""

import math

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import OPEN_TROLLEYS, first_fit, largest_first
from pickwave_workers.batching.loads import FULL, load_shares
from pickwave_workers.batching.search.scheduling.slices import by_time_then_place
from pickwave_workers.lengths.protocol import RouteLengths

_MOST_SPLIT_WORK = 2_000_000
"""Orders in all the runs that the split may measure; with more, trolleys are simply filled."""


def first_plan(problem: Problem, lengths: RouteLengths) -> Batches:
    """The shorter of a tight packing and a sweep across the floor.

    Where many small orders share a trolley, hardly any one move shortens a route. Annealing
    would not sort such orders by region, so the sweep does.
    """
    swept = _split(problem, lengths, by_time_then_place(problem))
    if problem.pickers:
        # A tight packing would mix the orders of all deadlines.
        return split_slow(problem, lengths, swept)
    packed = first_fit(problem, largest_first(problem), OPEN_TROLLEYS)
    plans = (split_slow(problem, lengths, plan) for plan in (packed, swept))
    return min(plans, key=lambda plan: lengths.units(plan).sum())


def _split(problem: Problem, lengths: RouteLengths, queue: list[int]) -> Batches:
    """Cut the queue into the trolleys that are shortest in all: Beasley's (1983) split."""
    longest_runs = _longest_runs(load_shares(problem)[queue])
    if (longest_runs**2).sum() / 2 > _MOST_SPLIT_WORK:
        return first_fit(problem, queue, open_trolleys=1)
    runs = [
        queue[first : first + size]
        for first, longest in enumerate(longest_runs.tolist())
        for size in range(1, longest + 1)
    ]
    run_lengths = np.split(lengths.units(runs), longest_runs.cumsum()[:-1])

    least_from = np.zeros(len(queue) + 1)
    next_cut = [0] * len(queue)
    for first in reversed(range(len(queue))):
        totals = run_lengths[first] + least_from[first + 1 : first + 1 + longest_runs[first]]
        least_from[first] = totals.min()
        next_cut[first] = first + 1 + int(totals.argmin())

    batches, first = [], 0
    while first < len(queue):
        batches.append(queue[first : next_cut[first]])
        first = next_cut[first]
    return batches


def _longest_runs(shares: np.ndarray) -> np.ndarray:
    """For each place in a queue, how many orders from there on fit one trolley."""
    totals = np.pad(shares.cumsum(axis=0), ((1, 0), (0, 0)))
    ends = [np.searchsorted(total, total[:-1] + FULL, side="right") - 1 for total in totals.T]
    return np.maximum(np.min(ends, axis=0) - np.arange(len(shares)), 1)


def split_slow(problem: Problem, lengths: RouteLengths, batches: Batches) -> Batches:
    """Halve the trolleys that are too slow, as long as there are trolleys to spare."""
    if problem.rules.max_tour_time is None and lengths.impassable == math.inf:
        return batches
    spare = (problem.rules.trolleys or math.inf) - len(batches)
    done: Batches = []
    while batches:
        halves = []
        for batch, slow in zip(batches, are_too_slow(problem, lengths, batches), strict=True):
            if slow and len(batch) > 1 and spare > 0:
                middle = len(batch) // 2
                halves += [batch[:middle], batch[middle:]]
                spare -= 1
            else:
                done.append(batch)
        batches = halves
    return done


def are_too_slow(problem: Problem, lengths: RouteLengths, batches: Batches) -> np.ndarray:
    """Which batches break the tour time, or have no walk at all."""
    rules, units = problem.rules, lengths.best_units(batches)
    picking = [sum(problem.orders[order].pick_seconds for order in batch) for batch in batches]
    seconds = units / lengths.scale / rules.speed + picking
    return (seconds > (rules.max_tour_time or math.inf)) | (units >= lengths.impassable)
