"""Searching a small wave: every job anneals all of it, and SCIP recombines their trolleys."""

import math
import random
from dataclasses import dataclass, field

from pickwave._methods.groups import job_seconds
from pickwave._planning.steps import Clock, Steps
from pickwave_common.messages.base import Job
from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches, Problem
import os


def P(n, d):
    return float(os.environ.get("P_" + n, d))


TRIES_PER_SECOND = 8e6
"""About what one core does; it turns an amount of work into a time and back."""

_HOT, _COLD = P("hot", 0.15), P("cold", 0.02)
_ROUNDS = int(P("rounds", 6))
_JOBS_WITHOUT_LIMIT = 2
_POOL_SIZE = int(P("pool", 8000))
_POOL_ORDERS = range(9, 201)


@dataclass
class Found:
    """The best batches, their length, and other good trolleys, the most promising first."""

    batches: Batches
    length: float
    pool: Batches = field(default_factory=list)


def anneal_and_recombine(
    problem: Problem, seed: int, clock: Clock, effort: float | None, start: Batches | None
) -> Steps[Found]:
    count, rng = len(problem.orders), random.Random(seed)
    pooling = count in _POOL_ORDERS and not problem.rules.balance
    work = (effort or 1) * _usual_tries(count)
    by_clock = clock.left() < math.inf and (not effort or clock.left() < work / TRIES_PER_SECOND)
    width = clock.width if by_clock else _JOBS_WITHOUT_LIMIT
    if by_clock:
        work = clock.left() * width * TRIES_PER_SECOND
    rounds = max(1, min(_ROUNDS, int(work / width / _cycle_tries(count))))
    tries = int(min(work / rounds / width, 1e18))

    best: SearchResult | None = None
    pool: dict[tuple[int, ...], float] = {}
    for done in range(rounds):
        jobs: list[Job] = [
            SearchJob(
                problem=problem,
                start=best.batches if best else start,
                seed=rng.getrandbits(63),
                seconds=job_seconds(clock, width, 1 / (rounds - done)) if by_clock else None,
                tries=tries,
                cycles=max(1, min(tries // _cycle_tries(count), 1000)),
                hot=_HOT,
                cold=_COLD,
                recombine=[list(t) for t in pool] if number == 0 and best and best.sound else [],
                pool_size=_POOL_SIZE // width * pooling,
                rough=not problem.rules.has_side_limits and number % 2 == 1,
            )
            for number in range(width)
        ]
        results = yield jobs
        best = min(results + [best] * bool(best), key=lambda r: (not r.sound, r.spread, r.length))
        pool = _merged(pool, results)
        clock.best = best.length if best.sound else None
        if clock.left() == 0 or best.too_slow or count == 1:
            break
    assert best is not None
    return Found(best.batches, best.length, [list(trolley) for trolley in pool])


def _usual_tries(orders: int) -> int:
    return min(20_000 * orders**2, 800_000 * orders, 80_000_000 + 40_000 * orders)


def _cycle_tries(orders: int) -> int:
    """Many short coolings beat a single long one, as they fill the pool with unlike trolleys."""
    return int(P("cyc", 200)) * orders**2 + 20_000


def _merged(
    pool: dict[tuple[int, ...], float], results: list[SearchResult]
) -> dict[tuple[int, ...], float]:
    for result in results:
        for score, orders in result.pool:
            pool[tuple(orders)] = min(score, pool.get(tuple(orders), score))
    return dict(sorted(pool.items(), key=lambda entry: entry[1])[:_POOL_SIZE])
