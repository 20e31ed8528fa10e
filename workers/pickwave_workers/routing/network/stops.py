"""One trolley's stops, required and optional, with the shortest walks between them."""

from collections.abc import Sequence
from typing import NamedTuple

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import PickList, RouteJob, Takes
from pickwave_workers.lengths.network.distances import distances_between
from pickwave_workers.routing.bin_choice import optional_spots, stops_of
from pickwave_workers.routing.network.ordering import length_of


class Itinerary(NamedTuple):
    """The numbers of the stops that a trolley makes, in walking order, and each need's takes."""

    order: list[int]
    takes: tuple[Takes, ...]


class Stops:
    """Stop k, from 1, is `spots[k - 1]`. In `distances`, 0 is the start and the finish."""

    def __init__(self, job: RouteJob, picks: PickList, start: Sequence[Spot]) -> None:
        """`start` are the stops of the needs' starting takes and all others, in walking order."""
        self.job, self.picks = job, picks
        self.spots = [*start, *sorted(optional_spots(job, picks).difference(start))]
        self.number_of = {spot: number for number, spot in enumerate(self.spots, 1)}
        self.distances = distances_between(job.layout, self.spots)
        self.start = Itinerary(
            list(range(1, len(start) + 1)), tuple(need.start for need in picks.needs)
        )

    def spots_of(self, itinerary: Itinerary) -> list[Spot]:
        return [self.spots[stop - 1] for stop in itinerary.order]

    def length(self, itinerary: Itinerary) -> float:
        return length_of(self.distances, itinerary.order)

    def needed_for(self, takes: tuple[Takes, ...]) -> set[int]:
        """The stops that must be made with these takes."""
        return {self.number_of[spot] for spot in stops_of(self.job, self.picks, takes)}

    def only_needed(self, order: list[int], takes: tuple[Takes, ...]) -> Itinerary:
        """This order without repeats, and without the stops at which nothing is picked."""
        needed = self.needed_for(takes)
        return Itinerary([stop for stop in dict.fromkeys(order) if stop in needed], takes)
