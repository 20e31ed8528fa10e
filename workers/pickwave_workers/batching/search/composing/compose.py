"""A new plan from prices rather than from moves: column generation, then a beam search.

On tightly packed trolleys annealing freezes a percent or two above the optimum, because better
plans differ from its own in nearly every trolley. This reaches them directly.
"""

import math

from pickwave_common.messages.batching import SearchJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.search.composing.beam import beam_search
from pickwave_workers.batching.search.composing.column_generation import (
    MOST_ORDERS,
    ColumnGenerator,
)
from pickwave_workers.batching.search.composing.parameters import BEAM, COLUMNS
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths


def compose(
    job: SearchJob, provider: RouteLengths, start: Batches, budget: Budget
) -> list[Batches]:
    """Plans of `job.compose` trolleys that keep the trolley's limits; perhaps none."""
    problem, by_clock = job.problem, budget.left() < math.inf
    if len(problem.orders) > MOST_ORDERS or max(map(len, start)) > COLUMNS.most_orders:
        return []
    temperature = job.softness * provider.units(start).sum() / len(problem.orders)
    generator = ColumnGenerator(problem, provider, start, job.compose, temperature, job.seed)
    routes = math.inf if by_clock else job.tries * COLUMNS.routes_per_try
    generator.run(routes, budget.share(COLUMNS.time_share))
    ranked = generator.ranked_columns()

    def plans_at(width: int) -> list[Batches]:
        plans = beam_search(generator, ranked, provider, job.compose, width, budget)
        return [plan for plan in plans if problem.holds(problem.load(plan[-1]))]

    if not by_clock:
        return plans_at(1 + job.tries // (BEAM.tries_per_relaxation * job.compose))
    # Each search shows how wide the next can be. One that runs out of time yields nothing.
    plans, width = [], BEAM.first_width
    while True:
        started = budget.now()
        plans += plans_at(width)
        affordable = 0.85 * width * budget.left() / (budget.now() - started + 1e-3)
        # A forecast from a far narrower search is not trusted.
        wider = int(min(affordable if affordable < 16 * width else 6 * width, BEAM.most_width))
        if wider <= width:
            return plans
        width = wider
