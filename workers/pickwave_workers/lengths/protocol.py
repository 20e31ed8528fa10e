"""What the batching methods know of a floor: the length of a set of orders, and which are alike."""

from abc import abstractmethod
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Protocol

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_workers.lengths.queue import Measurer, measure_batches

SKETCH_WORDS = 4
"""A sketch is two 64-bit words of regions, followed by two of the approach."""

REGION_WORDS = SKETCH_WORDS // 2
REGION_BITS = 64 * REGION_WORDS

OrderSets = Sequence[Sequence[int]]

WalkHints = Sequence[Sequence[Spot]]
"""For each batch, its spots in a good order, or none."""


class Sketches(NamedTuple):
    """For each order a row of `bits` that tells roughly where its picks lie.

    The first half marks the regions of the floor that hold a pick, such as subaisles. The second
    marks the approach: the pieces of walkway, of about equal length, that lead there. Where a
    route's length depends on nothing but its regions, `deciding_regions` is how many there are;
    otherwise it is zero.
    """

    bits: np.ndarray
    deciding_regions: int = 0


class Resolution(NamedTuple):
    """Every length is a multiple of `step` units, and rounding puts it `error` off at most."""

    step: int
    error: int


class RouteLengths(Protocol):
    """A provider of route lengths for one problem's orders, for one thread at a time.

    Kernels count in whole units, `scale` of them to one unit of the layout. Every length is that
    of a walk that the picker may take; it is the shortest if the provider is `exact`. `depth` is a
    typical distance on the floor, in the layout's units. `measurer` is the compiled side.

    A provider derives from this class and supplies those four and `sketches`. One that stores
    routes (see `Measurer`) also overrides the last four methods. It sets `rework_share`, the share
    of the search's moves that change no batch, and `trades` if some should have two trolleys.
    """

    scale: float
    exact: bool
    depth: float
    measurer: Measurer
    rework_share: float = 0.0
    trades: bool = False
    chooses_bins: bool = False

    scatter_weight: float = 0.0
    """What a unit of scatter (see `scatter.py`) costs the search, in temperatures, so that it fades
    as the plan cools. It pays where most moves leave a length as it is."""

    impassable: float = np.inf
    """From this many units on, a length means that no one walk passes all the stops."""

    @abstractmethod
    def sketches(self) -> Sketches: ...

    def resolution(self) -> Resolution | None:
        """What a proof may rest on. None unless lengths are exact, and no order shortens one."""
        return None

    def units(self, batches: OrderSets) -> np.ndarray:
        """The route length of each batch in whole units; an empty batch has none."""
        sizes = np.fromiter(map(len, batches), np.int64, len(batches))
        orders = np.fromiter(chain.from_iterable(batches), np.int64)
        lengths = np.zeros(len(batches), np.int64)
        measure_batches(self.measurer, np.append(0, sizes.cumsum()), orders, lengths)
        return lengths * (sizes > 0)

    def lengths(self, batches: OrderSets) -> np.ndarray:
        """The route length of each batch in the layout's units."""
        return self.units(batches) / self.scale

    def best_units(self, batches: OrderSets, hints: WalkHints | None = None) -> np.ndarray:
        """As `units`, taking more time if that gives shorter walks.

        The hints are by default the walks that the problem knows.
        """
        return self.units(batches)

    def store_routes(
        self, trolleys: OrderSets, most_orders: int, hints: WalkHints | None = None
    ) -> np.ndarray:
        """As `best_units`, for a search that starts from these trolleys. May replace `measurer`.

        A trolley will hold `most_orders` at most.
        """
        return self.units(trolleys)

    def stored_walk(self, memory: np.ndarray, trolley: int) -> list[Spot]:
        """A trolley's stops in walking order, by a copy of `walk_memory`; or none."""
        return []

    def stored_sources(self, memory: np.ndarray) -> list[tuple[int, ...]]:
        """For each order the sources of its takes, by a copy of `bin_memory`; or none at all."""
        return []
