"""Choosing the provider of route lengths that suits a problem's floor.

All but the plain grid's are imported on first use, so that a plain start does not wait for them.
"""

from functools import partial

from pickwave_common.problem import Problem
from pickwave_workers.lengths.grid.provider import GridLengths
from pickwave_workers.lengths.protocol import RouteLengths
from pickwave_workers.lengths.regions import is_swept


def lengths_for(problem: Problem, *, rough: bool = False) -> RouteLengths:
    """The best provider there is. With `rough`, speed counts for more than exact lengths."""
    if problem.rules.policy is not None:
        from pickwave_workers.lengths.policies.provider import PolicyLengths

        return PolicyLengths(problem, problem.rules.policy)
    if is_swept(problem.layout, problem.rules):
        return GridLengths(problem, rough)

    from pickwave_workers.lengths.network.choice import walkway_lengths

    return walkway_lengths(problem)


def lengths_choosing_bins(problem: Problem, *, rough: bool = False) -> RouteLengths:
    """The same, but if the orders have takes, the search's moves choose their bins too."""
    if not any(order.takes for order in problem.orders):
        return lengths_for(problem, rough=rough)

    from pickwave_workers.lengths.bins.provider import BinLengths

    return BinLengths(problem, partial(lengths_for, rough=rough))
