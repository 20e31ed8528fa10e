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

    stops_per_floor: float = 100
    """The same on a floor without blocks, of the walk to its farthest point."""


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


@dataclass(frozen=True)
class StateGraphParams:
    """The model on the DP's state graph. Its size is its number of variables."""

    max_blocks: int = 1
    """The graph grows fivefold with each block; from two on, branch-and-cut was the quicker."""

    max_size: int = 100_000
    """The largest model that is built."""

    build_seconds: float = 3e-5
    """Seconds to build a model, for each variable. No time limit can cut that short."""

    node_work: int = 30_000_000
    """Without a time limit, the tree has at most this many nodes over the size."""


@dataclass(frozen=True)
class NetworkRoutingParams:
    """Routing on any floor but a plain grid."""

    trolley_seconds: float = 2e-3
    """Seconds for a trolley's job, walk and picks without SCIP, on the smallest floor."""

    node_seconds: float = 4e-5
    """The seconds that are added to that, times the square root of the floor's nodes."""

    most_nodes_sent_singly: int = 2_000
    """On a larger floor, trolleys that need no SCIP share jobs, as each job carries the floor."""

    most_exact_stops: int = 12
    """The most stops that are ordered exactly without SCIP. Each further one doubles the work."""

    most_optional_spots: int = 1_500
    """The most spots that a trolley chooses among: its matrix grows with their square."""

    max_stops: int = 500
    """The most stops, required or optional, in a model. Finding its arcs takes their cube."""

    max_arcs: int = 20_000
    """The most arcs in a model."""

    build_seconds: float = 3e-5
    """Seconds to build a model, for each arc. No time limit can cut that short."""

    node_work: int = 300_000
    """Without a time limit, the tree has at most this many nodes over the number of arcs."""


@dataclass(frozen=True)
class BinSearchParams:
    """The local search for one trolley's nearer bins."""

    rounds: int = 3
    """How often it goes through the trolley's needs."""

    max_needs: int = 500
    """It is left out for more needs, since each move measures the whole trolley again."""

    most_whole_bins: int = 8
    """For a need that is split, so many bins that hold all of it are tried for an equal walk."""


@dataclass(frozen=True)
class TwoOptParams:
    """The local search for a walk without reversal on a grid of many blocks."""

    max_tasks: int = 600
    """The most subaisles with a pick: its matrix of distances grows with their square."""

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
STATE_GRAPH = StateGraphParams()
NETWORK_ROUTING = NetworkRoutingParams()
BIN_SEARCH = BinSearchParams()
TWO_OPT = TwoOptParams()
