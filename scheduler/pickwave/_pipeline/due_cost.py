"""What due times cost in walking, where they were read without the user's asking.

A sample of the orders is batched twice by time savings, with the due times and without. That
follows the plan, so it changes nothing in it and takes none of the search's time.
"""

import math
from dataclasses import dataclass
from random import Random

from pickwave._pipeline.methods.limits import judge
from pickwave._pipeline.priorities import batch_by_rank
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.messages.batching import SavingsJob
from pickwave_common.options import Options, Rules
from pickwave_common.problem import Problem
from pickwave_common.wave import Wave
from pickwave_workers.routing.floor_view import FloorView


@dataclass(frozen=True)
class DueCostParams:
    """How much work the estimate may take."""

    sample_orders: int = 300
    """Savings weighs every pair, so its work grows with the square of this."""

    sample_orders_off_grid: int = 60
    """The same on other floors than a plain grid, where a length takes far longer to find."""

    overtime_seconds: float = 1.0
    """How long it may run past a time limit: half of the two seconds that a plan may be late."""


DUE_COST = DueCostParams()

_LEAST_SHOWN = 0.005
"""A smaller share would print as 0%."""


class _OutOfTimeError(Exception):
    pass


def has_unasked_due_times(wave: Wave, options: Options) -> bool:
    """Whether such due times set the order of release. With pickers, they are asked for."""
    if not wave.unasked_due_column or options.pickers is not None or options.method == "given":
        return False
    ranks = {order.rank for order in wave.orders}
    return len(ranks) > len({order.priority for order in wave.orders})


def due_cost_note(
    wave: Wave, problem: Problem, options: Options, clock: Clock, floor: FloorView
) -> Steps[str]:
    """The plan's note on its unasked due times."""
    most = DUE_COST.sample_orders if wave.layout.is_plain_grid else DUE_COST.sample_orders_off_grid
    num_orders = len(wave.orders)
    sample = sorted(Random(0).sample(range(num_orders), min(most, num_orders)))
    orders = [wave.orders[order] for order in sample]
    rules = Rules(routing=options.routing)
    sampled = Problem(problem.layout, rules, problem.capacity, problem.subset(sample).orders)
    end = (options.time_limit or math.inf) + DUE_COST.overtime_seconds
    try:
        with_due = yield from _length(sampled, [o.rank for o in orders], clock, end, floor)
        without = yield from _length(sampled, [o.priority for o in orders], clock, end, floor)
        cost = _describe(with_due, without, len(sample), num_orders)
    except _OutOfTimeError:
        cost = "There was no time left to estimate what that costs in walking."
    return (
        f"Due times were read from {wave.unasked_due_column!r} without being asked for, so no "
        f"order rides after one that is due later. {cost} To ignore them, add --column due="
    )


def _length(
    problem: Problem, ranks: list[int], clock: Clock, end: float, floor: FloorView
) -> Steps[float]:
    """The walk of a savings batching that keeps the ranks, if that is done by the time `end`."""

    def seconds_left() -> float | None:
        # A job that was cut short would make its side look worse than it is.
        if clock.interrupted or clock.elapsed >= end:
            raise _OutOfTimeError
        return None if end == math.inf else end - clock.elapsed

    def savings(one_rank: Problem) -> Steps[Outcome]:
        (result,) = yield [SavingsJob(problem=one_rank, seconds=seconds_left())]
        return Outcome(result.batches)

    outcome = yield from batch_by_rank(problem, ranks, savings, Clock(clock.width), floor)
    seconds_left()
    return (yield from judge(problem, outcome.batches)).length


def _describe(with_due: float, without: float, num_sampled: int, num_orders: int) -> str:
    which = "the orders" if num_sampled == num_orders else f"a sample of {num_sampled} orders"
    evidence = (
        f"a quick batching of {which} walks {with_due:,.0f} with them and {without:,.0f} without"
    )
    share = with_due / without - 1 if without > 0 else 0
    if share < _LEAST_SHOWN:
        return f"That seems to cost no walking: {evidence}."
    return f"That costs an estimated {share:.0%} more walking: {evidence}."
