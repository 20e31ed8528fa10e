"""The routers' tuning constants."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DetourParams:
    """The estimates behind the fast choice of bins."""

    compared_picks: int = 8
    """A bin is held against this many of its order's latest picks, which keeps the time linear."""

    entered_picks: int = 32
    """The subaisles of this many of the order's latest picks count as entered, for that reason."""

    entered_share: float = 0.25
    """The share of its distance that a bin costs in a subaisle that is entered anyway."""

    busy_discount: float = 0.5
    """Entering the busiest subaisle costs this share less: another order may go there anyway."""

    stops_per_block: float = 10
    """So many stops cost as much as a block's length, so that a fuller bin wins among near ones."""


@dataclass(frozen=True)
class GridRoutingParams:
    """Routing on a plain grid. A model's size is its intersections plus its optional spots."""

    trolley_seconds: float = 8e-4
    """Seconds for a trolley's job, walk and picks without SCIP, on the smallest floor."""

    subaisle_seconds: float = 1.5e-5
    """The seconds that each subaisle of the floor adds to that."""

    max_size: int = 5_000
    """The largest model that is built."""

    build_seconds: float = 4e-4
    """Seconds to build a model, for each unit of size. No time limit can cut that short."""

    node_work: int = 30_000_000
    """Without a time limit, the tree has at most this many nodes over the size squared."""

    largest_moat: int = 150
    """The most nodes in a moat that the model starts with."""

    bin_rounds: int = 3
    """How often the local search for nearer bins goes through a trolley's needs."""

    max_needs: int = 500
    """That search is left out for more needs, since each move routes the whole trolley again."""


@dataclass(frozen=True)
class TwoOptParams:
    """The local search for a walk on a grid of many blocks."""

    max_tasks: int = 600
    """The most picks or subaisles: its matrix of distances grows with their square."""

    max_intersections: int = 60_000
    """The most subaisles with a pick times blocks, which bounds the graph that is built."""

    max_sweeps: int = 30
    """The most passes over the walk in one descent."""

    kicks: int = 8
    """How often the walk is perturbed and improved again."""

    longest_moved: int = 3
    """The most tasks that an Or-opt move shifts together."""


DETOURS = DetourParams()
GRID_ROUTING = GridRoutingParams()
TWO_OPT = TwoOptParams()
