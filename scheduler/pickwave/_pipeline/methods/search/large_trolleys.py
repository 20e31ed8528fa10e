"""Waves of small orders on large trolleys, where the search starts from savings.

There, moving one or two orders hardly changes a route, as the rest still need the same aisles. So
annealing alone can end above savings, which joins whole clusters of orders.
"""

import math

from pickwave._pipeline.methods.savings import GROUP_ORDERS, savings_batches
from pickwave._pipeline.methods.search.parameters import SAVINGS_START
from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.problem import Batches, Problem


def savings_start(problem: Problem, seed: int, clock: Clock) -> Steps[Batches | None]:
    """The plan of savings, if the wave is of that kind and there is time for it."""
    if not _has_small_orders_on_large_trolleys(problem) or problem.pickers:
        return None
    with clock.part(SAVINGS_START.time_share):
        if clock.left() < _expected_seconds(len(problem.orders), clock.width):
            return None
        return (yield from savings_batches(problem, seed, clock))


def _has_small_orders_on_large_trolleys(problem: Problem) -> bool:
    num_orders = len(problem.orders)
    stops_an_order = sum(len(order.spots) for order in problem.orders) / num_orders
    orders_a_trolley = num_orders / problem.least_trolleys()
    is_small = stops_an_order <= SAVINGS_START.most_stops
    return is_small and orders_a_trolley >= SAVINGS_START.fewest_orders


def _expected_seconds(num_orders: int, width: int) -> float:
    num_groups = math.ceil(num_orders / GROUP_ORDERS)
    pairs_a_group = (num_orders / num_groups) ** 2
    return math.ceil(num_groups / width) * pairs_a_group / SAVINGS_START.pairs_a_second
