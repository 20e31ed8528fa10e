"""Choosing the provider of route lengths that suits a problem's floor."""

from pickwave_common.problem import Problem
from pickwave_workers.lengths.grid.provider import GridLengths
from pickwave_workers.lengths.protocol import RouteLengths


def lengths_for(problem: Problem, *, rough: bool = False) -> RouteLengths:
    """The best provider there is. With `rough`, speed counts for more than exact lengths."""
    if problem.rules.policy is not None:
        # Imported here, so that a plain start does not wait for it.
        from pickwave_workers.lengths.policies.provider import PolicyLengths

        return PolicyLengths(problem, problem.rules.policy)
    return GridLengths(problem, rough)
