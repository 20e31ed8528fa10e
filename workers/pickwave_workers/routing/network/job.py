"""The route job on any floor but a plain grid."""

from msgspec import structs

from pickwave_common.messages.routing import PickList, RouteJob, RouteResult, Walk
from pickwave_workers.budget import Budget
from pickwave_workers.routing.bin_choice import fewest_picks, optional_spots
from pickwave_workers.routing.network.branch_and_cut import Itineraries, branch_and_cut
from pickwave_workers.routing.network.floor import WalkwayFloor
from pickwave_workers.routing.network.nearer_bins import nearer_bins
from pickwave_workers.routing.network.ordering import good_order
from pickwave_workers.routing.network.stops import Itinerary, Stops
from pickwave_workers.routing.parameters import NETWORK_ROUTING


def route_on_network(job: RouteJob, budget: Budget) -> RouteResult:
    """A good order of each trolley's stops, which SCIP improves or proves if it is the router."""
    lists = [_with_few_enough_bins(job, picks) for picks in job.lists]
    trolleys = [Stops(job, picks) for picks in lists]
    itineraries, exact = [], []
    for stops in trolleys:
        order, is_shortest = good_order(stops.distances, stops.as_given.order)
        itineraries.append(Itinerary(order, stops.as_given.takes))
        exact.append(is_shortest and not stops.picks.needs)

    best = Itineraries(itineraries)
    if job.router == "scip" and not budget.spent():
        if len(trolleys) == 1:
            best = Itineraries([nearer_bins(trolleys[0], itineraries[0], budget.share(0.5))])
        best = branch_and_cut(structs.replace(job, lists=tuple(lists)), trolleys, best, budget)

    floor = WalkwayFloor(job.layout, (spot for stops in trolleys for spot in stops.spots))
    walks = tuple(_walk(floor, *pair) for pair in zip(trolleys, best.each, strict=True))
    had_all_bins = tuple(lists) == job.lists
    return RouteResult(
        walks=walks,
        proven=all(exact) or (best.proven and had_all_bins),
        exact=tuple(exact),
        nodes=best.nodes,
        cuts=best.cuts,
        gap=best.gap,
    )


def _with_few_enough_bins(job: RouteJob, picks: PickList) -> PickList:
    """The list, with each need cut down to its first bins if the matrix would be too large."""
    if len(optional_spots(job, picks)) <= NETWORK_ROUTING.most_optional_spots:
        return picks
    most = NETWORK_ROUTING.most_optional_spots // len(picks.needs)
    needs = []
    for need in picks.needs:
        kept = dict.fromkeys([*need.bins[:most], *(bin for bin, _ in need.start)])
        needs.append(structs.replace(need, bins=tuple(kept)))
    return structs.replace(picks, needs=tuple(needs))


def _walk(floor: WalkwayFloor, stops: Stops, itinerary: Itinerary) -> Walk:
    """The itinerary's walk. A lone trolley takes from as few of the bins along it as it can."""
    if len(stops.job.lists) == 1 and any(len(taken) > 1 for taken in itinerary.takes):
        nodes = floor.nodes_along([stops.spots[stop - 1] for stop in itinerary.order])
        passed = floor.passed(nodes, stops.spots)
        takes = fewest_picks(stops.job, stops.picks, itinerary.takes, set(passed).__contains__)
        itinerary = stops.only_needed([stops.number_of[spot] for spot in passed], takes)
    return floor.walk([stops.spots[stop - 1] for stop in itinerary.order], itinerary.takes)
