"""What paces a search: the clock or a count of moves, and how hot it starts."""

import math

from pickwave._pipeline.methods.search.parameters import PACING
from pickwave._pipeline.steps import Clock
from pickwave_common.problem import Problem

_SLOW_MACHINE = 3
"""Work is reckoned to fit only if it would on a machine so many times slower."""


def cost_of_a_try(problem: Problem) -> float:
    """How long a move takes, in usual moves."""
    orders_a_trolley = len(problem.orders) / problem.least_trolleys()
    return max(1, orders_a_trolley / PACING.cheap_move_orders)


def heat_factor(problem: Problem) -> float:
    """How many times hotter than usual a cooling starts."""
    return float(min(cost_of_a_try(problem) ** PACING.heat_exponent, PACING.most_heat_factor))


def is_paced_by_clock(clock: Clock, tries: float, effort: float | None) -> bool:
    """With a set effort, the clock matters only if that much work might not fit."""
    if effort is None:
        return clock.left() < math.inf
    return clock.left() < _SLOW_MACHINE * tries / PACING.tries_a_second
