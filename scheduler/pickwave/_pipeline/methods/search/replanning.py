"""Searching on from an earlier plan's batches, which new orders have joined and others left."""

from pickwave._pipeline.methods.search.parameters import GROUPS
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import first_fit
from pickwave_workers.batching.search.scheduling.slices import by_time_then_place


def earlier_batches(problem: Problem) -> Batches | None:
    """The earlier batches, if there are any, and the new orders on trolleys of their own."""
    batches = problem.start_batches()
    if not batches:
        return None
    queue = by_time_then_place(problem)
    new = [order for order in queue if problem.orders[order].start_batch is None]
    return batches + (first_fit(problem, new, open_trolleys=1) if new else [])


def first_heat(problem: Problem) -> float:
    """Where a large wave's cooling starts: the fewer orders are new, the more of the plan holds."""
    new_share = sum(order.start_batch is None for order in problem.orders) / len(problem.orders)
    return float(GROUPS.warm * (GROUPS.hot / GROUPS.warm) ** new_share)
