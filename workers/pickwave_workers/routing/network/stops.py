"""One trolley's stops, required and optional, with the shortest walks between them."""

from typing import NamedTuple

from pickwave_common.messages.routing import PickList, RouteJob, Takes
from pickwave_workers.lengths.network.distances import distances_between
from pickwave_workers.routing.bin_choice import optional_spots, starting_stops, stops_of
from pickwave_workers.routing.network.ordering import length_of


class Itinerary(NamedTuple):
    """The numbers of the stops that a trolley makes, in walking order, and each need's takes."""

    order: list[int]
    takes: tuple[Takes, ...]


class Stops:
    """Stop k, from 1, is `spots[k - 1]`. In `distances`, 0 is the start and the finish."""

    def __init__(self, job: RouteJob, picks: PickList) -> None:
        self.job, self.picks = job, picks
        starting = starting_stops(job, picks)
        self.spots = [*starting, *sorted(optional_spots(job, picks).difference(starting))]
        self.number_of = {spot: number for number, spot in enumerate(self.spots, 1)}
        self.distances = distances_between(job.layout, self.spots)
        self.as_given = Itinerary(
            list(range(1, len(starting) + 1)), tuple(need.start for need in picks.needs)
        )

    def length(self, itinerary: Itinerary) -> float:
        return length_of(self.distances, itinerary.order)

    def needed_for(self, takes: tuple[Takes, ...]) -> set[int]:
        """The stops that must be made with these takes."""
        return {self.number_of[spot] for spot in stops_of(self.job, self.picks, takes)}

    def only_needed(self, order: list[int], takes: tuple[Takes, ...]) -> Itinerary:
        """This order without repeats, and without the stops at which nothing is picked."""
        needed = self.needed_for(takes)
        return Itinerary([stop for stop in dict.fromkeys(order) if stop in needed], takes)
