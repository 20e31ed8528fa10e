"""One job of the search: improve the start if asked to, anneal, and report the best plan."""

import math

import numpy as np

from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.search.annealing.annealer import Annealer, batches_by_trolley
from pickwave_workers.batching.search.annealing.cooling import cool
from pickwave_workers.batching.search.composing.compose import compose
from pickwave_workers.batching.search.patterns import by_patterns
from pickwave_workers.batching.search.placements import placements_of
from pickwave_workers.batching.search.recombine import recombine
from pickwave_workers.batching.search.scheduling.annealer import ScheduledAnnealer
from pickwave_workers.batching.search.start import are_too_slow, first_plan, split_slow
from pickwave_workers.budget import Budget
from pickwave_workers.lengths import providers
from pickwave_workers.lengths.protocol import RouteLengths

_OTHER_PLANS = 60

# The most of a job's time that each way to improve the start may take. Annealing gets the rest.
_RECOMBINE_SHARE, _PATTERNS_SHARE, _COMPOSE_SHARE = 0.6, 0.9, 0.92
_TRIES_DIVISOR_AFTER_COMPOSING = 10


def search(job: SearchJob, budget: Budget) -> SearchResult:
    problem = job.problem
    # An estimate would mislead the search about what is balanced, or too slow.
    rough = job.rough and not problem.rules.has_side_limits
    lengths = providers.lengths_choosing_bins(problem, rough=rough)
    start = job.start or first_plan(problem, lengths)
    if job.hot or job.split:
        start = split_slow(problem, lengths, start)
    (start, *other_plans), nodes = _improved_starts(job, lengths, start, budget)

    if any(problem.pickers):
        annealer: Annealer = ScheduledAnnealer(job, lengths, start)
    elif job.opens_trolleys:
        annealer = Annealer(problem, lengths, start, job.seed)
    else:
        annealer = Annealer(problem.with_rules(trolleys=len(start)), lengths, start, job.seed)
    other_plans += _run_coolings(job, annealer, budget)
    best = annealer.best()
    found = best.length < math.inf
    result = SearchResult(
        batches=list(batches_by_trolley(best.trolleys).values()) if found else start,
        sound=annealer.keeps_limits(best),
        length=best.length / lengths.scale,
        spread=best.spread / lengths.scale,
        placements=placements_of(problem, lengths, best) if found else [],
        nodes=nodes,
    )
    if isinstance(annealer, ScheduledAnnealer):
        result.sequences, result.lateness = annealer.best_schedule()

    if found and rough and not lengths.exact and not len(best.walk_memory):
        placed = problem.placed(result.placements)
        result.length = _length_of(result.batches, placed, providers.lengths_for(placed))
    if not result.sound:
        alone = [[order] for order in range(len(problem.orders))]
        result.too_slow = np.flatnonzero(are_too_slow(problem, lengths, alone)).tolist()
    elif not job.segment:
        others = [(_length_of(plan, problem, lengths), plan) for plan in other_plans]
        result.others = sorted(others)[:_OTHER_PLANS]
    return result


def _length_of(plan: Batches, problem: Problem, lengths: RouteLengths) -> float:
    return float(lengths.lengths(plan).sum()) + len(plan) * problem.rules.setup_length


def _improved_starts(
    job: SearchJob, lengths: RouteLengths, start: Batches, budget: Budget
) -> tuple[list[Batches], int]:
    """Plans to go on from, the shortest first, and the nodes that SCIP took to find them."""
    problem, nodes = job.problem, 0
    plans = [start]
    if job.recombine and not budget.spent():
        share = budget.share(_RECOMBINE_SHARE)
        plans[0], nodes = recombine(problem, lengths, start, job.recombine, share)
    if job.pattern_rounds and not budget.spent():
        share = budget.share(_PATTERNS_SHARE)
        plans[0] = by_patterns(problem, lengths, start, job.pattern_rounds, share)
    if job.compose and not budget.spent():
        plans += compose(job, lengths, start, budget.share(_COMPOSE_SHARE))
        setup = problem.rules.setup_length * lengths.scale
        plans.sort(key=lambda plan: lengths.units(plan).sum() + setup * len(plan))
    return plans, nodes


def _run_coolings(job: SearchJob, annealer: Annealer, budget: Budget) -> list[Batches]:
    """Returns the feasible plans that the coolings ended in."""
    tries = job.tries // job.cycles
    if job.compose:
        tries //= _TRIES_DIVISOR_AFTER_COMPOSING
    plans = []
    for cycle in range(job.cycles if job.hot else 0):
        if cycle and budget.spent():
            break
        cool(annealer, job, cycle, tries, budget.share(1 / (job.cycles - cycle)))
        if plan := annealer.present():
            plans.append(plan)
    return plans
