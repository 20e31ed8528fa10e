"""One job of the search."""

import math

import numpy as np

from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.batching.search.annealer import Annealer
from pickwave_workers.batching.search.compose import compose
from pickwave_workers.batching.search.cooling import cool
from pickwave_workers.batching.search.patterns import by_patterns
from pickwave_workers.batching.search.recombine import recombine
from pickwave_workers.budget import Budget
from pickwave_workers.routing.meter import Meter

_OTHER_PLANS = 60


def search(job: SearchJob, budget: Budget) -> SearchResult:
    problem = job.problem
    meter = Meter(problem, rough=job.rough)
    start = job.start or _split_slow(problem, meter, first_fit(problem, largest_first(problem), 32))
    plans, nodes = [start], 0
    if job.recombine and not budget.spent():
        plans[0], nodes = recombine(problem, meter, start, job.recombine, budget.share(0.6))
    if job.pattern_rounds and not budget.spent():
        plans[0] = by_patterns(problem, meter, start, job.pattern_rounds, budget.share(0.9))
    if job.compose and not budget.spent():
        plans += compose(job, meter, start, budget.share(0.92))
        plans.sort(key=lambda plan: meter.units(plan).sum())

    annealer = Annealer(problem, meter, plans[0], job.seed)
    tries = job.tries // job.cycles // (10 if job.compose else 1)
    for cycle in range(job.cycles if job.hot else 0):
        if not (cycle and budget.spent()):
            cool(annealer, job, cycle, tries, budget.share(1 / (job.cycles - cycle)))
            plans += filter(None, [annealer.present()])

    batches = annealer.best() or plans[0]
    spread, length = annealer.best_score
    result = SearchResult(
        batches=batches, sound=annealer.keeps_limits(), length=length, spread=spread, nodes=nodes
    )
    if not meter.floor.exact and job.rough and length < math.inf:
        result.length = float(Meter(problem).lengths(batches).sum())
    if not result.sound:
        alone = [[order] for order in range(len(problem.orders))]
        result.too_slow = np.flatnonzero(_are_too_slow(problem, meter, alone)).tolist()
    elif not job.segment:
        others = [(float(meter.lengths(plan).sum()), plan) for plan in plans[1:]]
        result.others = sorted(others)[:_OTHER_PLANS]
    return result


def _are_too_slow(problem: Problem, meter: Meter, batches: Batches) -> np.ndarray:
    rules = problem.rules
    picking = [sum(problem.orders[order].pick_seconds for order in batch) for batch in batches]
    return meter.lengths(batches) / rules.speed + picking > (rules.max_tour_time or math.inf)


def _split_slow(problem: Problem, meter: Meter, batches: Batches) -> Batches:
    """Halve the trolleys that break the tour time, so that the search starts from a sound plan."""
    done: Batches = []
    while batches:
        halves = []
        for batch, slow in zip(batches, _are_too_slow(problem, meter, batches), strict=True):
            if slow and len(batch) > 1:
                halves += [batch[::2], batch[1::2]]
            else:
                done.append(batch)
        batches = halves
    return done
