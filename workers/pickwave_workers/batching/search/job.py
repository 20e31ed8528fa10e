"""One job of the search."""

import math

import numpy as np

from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_workers.batching.search.annealing.annealer import Annealer
from pickwave_workers.batching.search.annealing.cooling import cool
from pickwave_workers.batching.search.composing.compose import compose
from pickwave_workers.batching.search.patterns import by_patterns
from pickwave_workers.batching.search.recombine import recombine
from pickwave_workers.batching.search.start import are_too_slow, first_plan, split_slow
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.provider import Meter

_OTHER_PLANS = 60


def search(job: SearchJob, budget: Budget) -> SearchResult:
    problem = job.problem
    # An estimate would mislead the search about what is balanced, or too slow.
    rough = job.rough and not problem.rules.has_side_limits
    meter = Meter(problem, rough)
    start = job.start or first_plan(problem, meter)
    if job.hot or job.split:
        start = split_slow(problem, meter, start)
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
    if not meter.floor.exact and rough and length < math.inf:
        result.length = float(Meter(problem).lengths(batches).sum())
    if not result.sound:
        alone = [[order] for order in range(len(problem.orders))]
        result.too_slow = np.flatnonzero(are_too_slow(problem, meter, alone)).tolist()
    elif not job.segment:
        others = [(float(meter.lengths(plan).sum()), plan) for plan in plans[1:]]
        result.others = sorted(others)[:_OTHER_PLANS]
    return result
