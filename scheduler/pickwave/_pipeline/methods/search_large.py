"""Searching a large wave: one long cooling, in groups of trolleys that change every round."""

import math
import random
from itertools import count, islice, pairwise

from pickwave._pipeline.methods.groups import Likeness, in_wave_numbers, job_seconds
from pickwave._pipeline.methods.search_small import (
    LONGEST_JOB_SECONDS,
    TRIES_PER_SECOND,
    Found,
    cost_of_a_try,
    is_paced_by_clock,
)
from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.batching import SearchJob
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import far_first

_HOT, _COLD = 0.18, 0.022
_TRIES_PER_ORDER = 30_000
_MOST_GROUP_ORDERS, _LEAST_GROUP_ORDERS = 2_500, 100
_LEAST_GROUP_TROLLEYS = 10
_ROUNDS = 24
_LEAST_JOB_TRIES_PER_ORDER = 1_500
"""A shorter job would spend too much of its time on setting up."""

_MOST_ROUNDS, _LEAST_ROUND_SECONDS = 300, 0.2
_LEAST_JOB_TRIES_PER_PAIR = 8
"""Setting up a job compares up to every pair of its orders."""

_ROUGH_UNTIL = 0.7


def cool_in_groups(
    problem: Problem, seed: int, clock: Clock, effort: float | None, start: Batches | None
) -> Steps[Found]:
    orders, rng = len(problem.orders), random.Random(seed)
    work = (effort or 1) * _TRIES_PER_ORDER * max(orders, 1_000) / cost_of_a_try(problem)
    by_clock = is_paced_by_clock(clock, work, effort)
    if by_clock:
        work = clock.left() * clock.width * TRIES_PER_SECOND
    num_groups = _num_groups(problem, clock.width if by_clock else 2 if orders < 1_000 else 4)
    rounds = max(1, min(_ROUNDS, int(work / orders / _LEAST_JOB_TRIES_PER_ORDER)))
    if by_clock:
        fewest = math.ceil((job_seconds(clock, num_groups) or 0) / LONGEST_JOB_SECONDS)
        rounds = max(rounds, fewest, _regroupings(orders, num_groups, work, clock.left()))
    likeness = Likeness(problem, seed)

    batches = start or [[order] for order in far_first(problem)]
    best = Found(batches, math.inf)
    for done in range(rounds):
        groups = (likeness.split if start or done else _slices)(batches, num_groups)
        seconds = job_seconds(clock, len(groups), 1 / (rounds - done)) if by_clock else None
        members = [[order for batch in group for order in batch] for group in groups]
        results = yield [
            SearchJob(
                problem=problem.subset(its_orders).with_rules(trolleys=most),
                start=_numbered(group) if start or done else None,
                seed=rng.getrandbits(63),
                seconds=seconds,
                tries=int(min(work / rounds / len(groups), 1e18)),
                hot=_heat(done / rounds),
                cold=_heat((done + 1) / rounds),
                segment=done + 1 < rounds,
                rough=(done + 1) / rounds <= _ROUGH_UNTIL or done == 0,
            )
            for group, its_orders, most in zip(groups, members, _caps(problem, groups), strict=True)
        ]
        batches = [
            batch
            for its_orders, result in zip(members, results, strict=True)
            for batch in in_wave_numbers(result.batches, its_orders)
        ]
        length = sum(result.length for result in results)
        if length <= best.length:
            best = Found(batches, length)
            clock.best = length if length < math.inf else None
        if clock.left() == 0 or any(result.too_slow for result in results):
            break
    return best


def _num_groups(problem: Problem, width: int) -> int:
    """A multiple of the cores, unless the groups would get too small."""
    orders = len(problem.orders)
    full_rounds = math.ceil(orders / _MOST_GROUP_ORDERS / width)
    most = min(orders // _LEAST_GROUP_ORDERS, problem.least_trolleys() // _LEAST_GROUP_TROLLEYS)
    return max(1, min(full_rounds * width, most))


def _regroupings(orders: int, groups: int, work: float, seconds: float) -> int:
    """Small groups lack good exchanges, and are cheap to set up, so they are cut anew often."""
    if groups == 1:
        return 1
    affordable = work / (orders**2 / groups) / _LEAST_JOB_TRIES_PER_PAIR
    return int(min(_MOST_ROUNDS, affordable, seconds / _LEAST_ROUND_SECONDS))


def _slices(batches: Batches, count: int) -> list[Batches]:
    cuts = [len(batches) * number // count for number in range(count + 1)]
    return [batches[first:last] for first, last in pairwise(cuts)]


def _heat(progress: float) -> float:
    return _HOT * (_COLD / _HOT) ** progress


def _caps(problem: Problem, groups: list[Batches]) -> list[int | None]:
    """Each group keeps its trolleys, and gets its share of those still free."""
    if problem.rules.trolleys is None:
        return [None] * len(groups)
    each, odd = divmod(problem.rules.trolleys - sum(map(len, groups)), len(groups))
    return [len(group) + each + (number < odd) for number, group in enumerate(groups)]


def _numbered(group: Batches) -> Batches:
    """The group's trolleys in the numbering of its own problem."""
    numbers = count()
    return [list(islice(numbers, len(batch))) for batch in group]
