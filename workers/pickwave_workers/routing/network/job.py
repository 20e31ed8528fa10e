"""The route job on any floor but a plain grid."""

from itertools import chain

from msgspec import structs

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import PickList, RouteJob, RouteResult
from pickwave_workers.budget import Budget
from pickwave_workers.routing.bin_choice import optional_spots, stops_in_order
from pickwave_workers.routing.fewer_picks import AllTakes, fewer_picks
from pickwave_workers.routing.network.branch_and_cut import Itineraries, branch_and_cut
from pickwave_workers.routing.network.floor import WalkwayFloor
from pickwave_workers.routing.network.nearer_bins import nearer_bins
from pickwave_workers.routing.network.ordering import NoWalkError, good_order, ordered_stops
from pickwave_workers.routing.network.stops import Itinerary, Stops
from pickwave_workers.routing.parameters import NETWORK_ROUTING
from pickwave_workers.routing.tree_search import EQUAL


def route_on_network(job: RouteJob, budget: Budget) -> RouteResult:
    """A good order of each trolley's stops, which SCIP improves or proves if it is the router."""
    takes = [tuple(need.start for need in picks.needs) for picks in job.lists]
    orders, exact = [], []
    for picks, taken in zip(job.lists, takes, strict=True):
        order, is_shortest = stops_in_order(job, picks, taken), False
        if not job.keep_order:
            order, is_shortest = ordered_stops(job.layout, order)
        orders.append(order)
        exact.append(is_shortest and not picks.needs)

    if job.router == "scip" and not job.keep_order and not budget.spent():
        result = _improved(job, orders, budget)
        return structs.replace(result, proven=result.proven or all(exact), exact=tuple(exact))
    floor = WalkwayFloor(job.layout, chain.from_iterable(orders))
    walks = tuple(map(floor.walk, orders, takes))
    return RouteResult(walks=walks, proven=all(exact), exact=tuple(exact))


def _improved(whole_job: RouteJob, orders: list[list[Spot]], budget: Budget) -> RouteResult:
    lists = tuple(_with_few_enough_bins(whole_job, picks) for picks in whole_job.lists)
    job = structs.replace(whole_job, lists=lists)
    trolleys = [Stops(job, picks, order) for picks, order in zip(lists, orders, strict=True)]
    floor = WalkwayFloor(job.layout, (spot for stops in trolleys for spot in stops.spots))
    chooses_alone = len(lists) == 1 and bool(lists[0].needs)

    start = [stops.start for stops in trolleys]
    if chooses_alone:
        start = [nearer_bins(trolleys[0], start[0], budget.share(0.5))]
    best = branch_and_cut(job, trolleys, Itineraries(start), budget)
    itineraries = best.each
    if chooses_alone:
        itineraries = [_with_fewer_picks(floor, trolleys[0], itineraries[0], budget)]
    walks = tuple(
        floor.walk(stops.spots_of(itinerary), itinerary.takes)
        for stops, itinerary in zip(trolleys, itineraries, strict=True)
    )
    proven = best.proven and lists == whole_job.lists
    return RouteResult(walks=walks, proven=proven, nodes=best.nodes, cuts=best.cuts, gap=best.gap)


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


def _with_fewer_picks(
    floor: WalkwayFloor, stops: Stops, best: Itinerary, budget: Budget
) -> Itinerary:
    passed = floor.passed(floor.nodes_along(stops.spots_of(best)), stops.spots)
    along_the_walk = [stops.number_of[spot] for spot in passed]
    # For each of the other takes that are accepted: an itinerary that collects them.
    accepted: dict[AllTakes, Itinerary] = {}

    def is_no_longer(takes: AllTakes) -> bool:
        other = stops.only_needed([*along_the_walk, *sorted(stops.needed_for(takes))], takes)
        try:
            other = Itinerary(good_order(stops.distances, other.order)[0], takes)
        except NoWalkError:
            return False
        if stops.length(other) <= stops.length(best) * (1 + EQUAL):
            accepted[takes] = other
        return takes in accepted

    takes = fewer_picks(stops.job, best.takes, set(passed).__contains__, is_no_longer, budget)
    return accepted.get(takes) or stops.only_needed(along_the_walk, takes)
