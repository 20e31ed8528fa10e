"""Better bins for one trolley by local search, which needs far less time than a model."""

import numpy as np

from pickwave_workers.budget import Budget
from pickwave_workers.routing.bin_choice import share_of, takes_from_first
from pickwave_workers.routing.network.ordering import good_order
from pickwave_workers.routing.network.stops import Itinerary, Stops
from pickwave_workers.routing.parameters import BIN_SEARCH


def nearer_bins(stops: Stops, start: Itinerary, budget: Budget) -> Itinerary:
    """Move each need in turn to the bins that are cheapest to insert, unless that is longer."""
    best = start
    if len(start.takes) > BIN_SEARCH.max_needs:
        return best
    for _ in range(BIN_SEARCH.rounds):
        before = best.takes
        for index in range(len(before)):
            if budget.spent():
                return best
            trial = _with_cheapest_bins(stops, best, index)
            # A move that gains nothing may still clear a corner of the floor for the next.
            if trial is not None and stops.length(trial) <= stops.length(best):
                best = trial
        if best.takes == before:
            break
        best = Itinerary(good_order(stops.distances, best.order)[0], best.takes)
    return best


def _with_cheapest_bins(stops: Stops, itinerary: Itinerary, index: int) -> Itinerary | None:
    """Choose need number `index` anew. None if the bins chosen fit no walk."""
    job, need = stops.job, stops.picks.needs[index]
    before, after = itinerary.takes[:index], itinerary.takes[index + 1 :]
    order = stops.only_needed(itinerary.order, before + after).order
    stop_of = {bin: stops.number_of[job.bins[bin].spot] for bin in need.bins}
    costs = _insertion_costs(stops.distances, order, list(stop_of.values())).min(axis=1)
    cost_of = dict(zip(stop_of, costs.tolist(), strict=True))

    def cost_per_share(bin: int) -> tuple[float, float]:
        share = share_of(job, need, bin)
        return cost_of[bin] / share if share else np.inf, -share

    taken = takes_from_first(job, need, sorted(need.bins, key=cost_per_share))
    for bin, _ in taken:
        if stop_of[bin] not in order:
            (by_place,) = _insertion_costs(stops.distances, order, [stop_of[bin]])
            if by_place.min() == np.inf:
                return None
            order.insert(int(by_place.argmin()), stop_of[bin])
    return Itinerary(order, (*before, taken, *after)) if taken else None


def _insertion_costs(distances: np.ndarray, order: list[int], stops: list[int]) -> np.ndarray:
    """What each of the stops (rows) adds at each place in the order (columns)."""
    tails, heads = [0, *order], [*order, 0]
    there, onwards = distances[np.ix_(tails, stops)].T, distances[np.ix_(stops, heads)]
    return there + onwards - distances[tails, heads]
