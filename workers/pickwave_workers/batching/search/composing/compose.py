"""A new plan from prices rather than from moves: grow a catalogue, then partition by beam search.

On tightly packed trolleys annealing freezes a percent or two above the optimum, because better
plans differ from its own in nearly every trolley. This reaches them directly.
"""

import math
import time

from pickwave_common.messages.batching import SearchJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.search.composing.beam import beam_search
from pickwave_workers.batching.search.composing.column_generation import (
    MOST_ORDERS_A_TROLLEY,
    Grower,
)
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths

_FIRST_WIDTH, _MOST_WIDTH = 12, 20_000
_GROWING_SHARE = 0.45
_ROUTES_PER_TRY = 0.15
_TRIES_PER_RELAXATION = 4_000


def compose(job: SearchJob, meter: RouteLengths, start: Batches, budget: Budget) -> list[Batches]:
    """Plans of `job.compose` trolleys that keep the trolley's limits; perhaps none."""
    problem, by_clock = job.problem, budget.left() < math.inf
    if max(map(len, start)) > MOST_ORDERS_A_TROLLEY:
        return []
    softness = job.softness * meter.units(start).sum() / len(problem.orders)
    grower = Grower(problem, meter, start, job.compose, softness, job.seed)
    grower.run(math.inf if by_clock else job.tries * _ROUTES_PER_TRY, budget.share(_GROWING_SHARE))
    shelf = grower.shelf()

    def plans_at(width: int) -> list[Batches]:
        plans = beam_search(grower, shelf, meter, job.compose, width, budget)
        return [plan for plan in plans if problem.holds(problem.load(plan[-1]))]

    if not by_clock:
        return plans_at(1 + job.tries // (_TRIES_PER_RELAXATION * job.compose))
    # Each search shows how wide the next can be. One that runs out of time yields nothing.
    plans, width = [], _FIRST_WIDTH
    while True:
        started = time.monotonic()
        plans += plans_at(width)
        affordable = 0.85 * width * budget.left() / (time.monotonic() - started + 1e-3)
        wider = int(min(affordable if affordable < 16 * width else 6 * width, _MOST_WIDTH))
        if wider <= width:
            return plans
        width = wider
