"""What a search settles besides the batches: an order's bins, and their places in the walk."""

from msgspec import Struct

from pickwave_common.floor.grid import Spot


class Source(Struct, frozen=True, gc=False, array_like=True):
    """One product in one bin. `bin` indexes `Wave.bins`."""

    bin: int
    spot: Spot


class Take(Struct, frozen=True, gc=False, array_like=True):
    """So much of an order's line, drawn from one `source`. Any other of its `choices` would do.

    Both index `Problem.sources`.
    """

    line: int
    quantity: float
    source: int
    choices: tuple[int, ...]


class Placement(Struct, frozen=True, gc=False, array_like=True):
    """The source of each of an order's takes, and its `Demand.steps`. Either may be empty."""

    sources: tuple[int, ...] = ()
    steps: tuple[int, ...] = ()
