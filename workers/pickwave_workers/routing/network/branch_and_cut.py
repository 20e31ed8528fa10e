"""The `scip` router on any floor: the shortest tours, and the best bins, by branch-and-cut."""

from typing import NamedTuple

from pickwave_common.messages.routing import RouteJob
from pickwave_workers.budget import Budget
from pickwave_workers.routing.bin_choice import read_takes, share_stock
from pickwave_workers.routing.connectivity import solve_connected
from pickwave_workers.routing.network.arc_model import ArcModel, direct_arcs
from pickwave_workers.routing.network.cuts import ArcSeparator
from pickwave_workers.routing.network.stops import Itinerary, Stops
from pickwave_workers.routing.parameters import NETWORK_ROUTING
from pickwave_workers.routing.program import Program
from pickwave_workers.scip import new_model


class Itineraries(NamedTuple):
    """One for each of a job's lists, whether their total length is least, and what SCIP did."""

    each: list[Itinerary]
    proven: bool = False
    nodes: int = 0
    cuts: int = 0
    gap: float | None = None


def branch_and_cut(
    job: RouteJob, trolleys: list[Stops], start: Itineraries, budget: Budget
) -> Itineraries:
    """The shortest itineraries found, which are those of `start` unless there are shorter ones."""
    length = _total_length(trolleys, start.each)
    if length == 0:
        return Itineraries(start.each, proven=True)
    if sum(len(stops.spots) for stops in trolleys) > NETWORK_ROUTING.max_stops:
        return start
    arcs = [direct_arcs(stops.distances) for stops in trolleys]
    size = sum(int(direct.sum()) for direct in arcs)
    if size > NETWORK_ROUTING.max_arcs or budget.left() < 2 * size * NETWORK_ROUTING.build_seconds:
        return start

    with new_model("route") as scip:
        program = Program(scip, length)
        models = [ArcModel(program, *pair) for pair in zip(trolleys, arcs, strict=True)]
        passes = [model.passes for model in models]
        share_stock(program, job, passes)
        separators = [ArcSeparator(model) for model in models]
        for separator in separators:
            for cut in separator.cluster_cuts():
                program.row(cut.terms, cut.least)
        max_nodes = NETWORK_ROUTING.node_work // size if job.seconds is None else None
        search = solve_connected(program, separators, budget, max_nodes)

    best, proven = start.each, search.finished
    if search.values is not None:
        takes = read_takes(job, passes, search.values)
        if takes is None:
            proven = False
        else:
            best = [
                model.stops.only_needed(model.order(search.values), taken)
                for model, taken in zip(models, takes, strict=True)
            ]
    gap = 0.0 if proven else search.gap_of(_total_length(trolleys, best))
    return Itineraries(best, proven, search.nodes, search.cuts, gap)


def _total_length(trolleys: list[Stops], itineraries: list[Itinerary]) -> float:
    return sum(stops.length(one) for stops, one in zip(trolleys, itineraries, strict=True))
