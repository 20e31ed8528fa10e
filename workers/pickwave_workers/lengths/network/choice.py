"""The best provider for a floor that the plain grid's DP does not serve."""

from pickwave_common.problem import Problem
from pickwave_workers.lengths.network.acyclic import AcyclicLengths, only_order
from pickwave_workers.lengths.network.legs import legs_between
from pickwave_workers.lengths.network.provider import WalkLengths
from pickwave_workers.lengths.protocol import RouteLengths
from pickwave_workers.lengths.stops import stops_of
from pickwave_workers.lengths.thin.floor import thin_floor
from pickwave_workers.lengths.thin.provider import ThinLengths


def walkway_lengths(problem: Problem) -> RouteLengths:
    """Exact lengths where the floor is thin or acyclic, and otherwise stored walks."""
    stops = stops_of(problem)
    if (thin := thin_floor(problem.layout, stops.spots)) is not None:
        return ThinLengths(problem.layout, stops, thin)
    legs = legs_between(problem.layout, stops.spots)
    if (order := only_order(legs)) is not None:
        return AcyclicLengths(problem, stops, legs, order)
    return WalkLengths(problem, stops, legs)
