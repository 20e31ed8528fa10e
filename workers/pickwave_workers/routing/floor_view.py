"""What the pipeline needs to know of a floor, whatever its kind."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Protocol

from pickwave_common.floor.grid import Spot


class Detours(Protocol):
    """Quick estimates of what a pick adds to a walk, for choosing bins before there are routes."""

    def given(self, picked: Sequence[Spot]) -> Callable[[Spot], float]:
        """The estimated extra length, above zero, of a spot for an order that has these picks."""

    def count_pick(self, spot: Spot) -> None:
        """Take note that some order of the wave is picked at this spot."""


class FloorView(Protocol):
    """A floor without its geometry. Lengths are in the layout's unit."""

    @property
    def why_inexact(self) -> str | None:
        """None if the lengths that batching measures are shortest; else why not, as "in a ..."."""

    @property
    def route_seconds(self) -> float:
        """About what a trolley costs without SCIP: its job, its walk and its picks."""

    @property
    def is_costly_to_send(self) -> bool:
        """Whether the layout is so large that jobs should carry it as seldom as they can."""

    @property
    def has_branches(self) -> bool:
        """Whether one-way walkways part so that some two spots fit no single tour."""

    def clash(self, spots: Iterable[Spot]) -> tuple[Spot, Spot] | None:
        """Two of the spots that fit no single tour, or None if one tour can pass them all."""

    def baseline_lengths(self, trolleys: Sequence[Collection[Spot]], reversal: bool) -> list[float]:
        """The length of each trolley's walk if its list is merely sorted by bin."""

    def from_depot(self, spot: Spot) -> float:
        """About how far the spot is from the depot."""

    def detours(self, picked: Iterable[Spot]) -> Detours:
        """Estimates for a wave in which these picks are settled already."""
