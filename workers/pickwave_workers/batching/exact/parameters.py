"""The tuning of the exact method. No value here can make a bound or a proof wrong."""

from dataclasses import dataclass


@dataclass
class MasterParameters:
    """The size of the LP, which is kept small because it is solved very often."""

    cost_per_order: float = 100
    """Lengths are scaled to about this cost an order, which suits the LP solver's tolerances."""

    most_columns: int = 700
    """Beyond so many columns outside the basis, the less promising half is dropped."""

    spare_columns: int = 150
    """The columns outside the basis that a node hands on to its children."""

    new_columns: int = 60
    """The most columns added between two solves."""

    shortlist: int = 5000
    """A scan of a large pool keeps so many columns, and the next solves look only at those."""


@dataclass
class PricingParameters:
    """The effort of looking for columns."""

    most_room: int = 128
    """The pricing knapsack's size. Larger or fractional loads are rounded down to fit it."""

    routes_per_call: int = 10_000
    """A kernel call returns after about so many routes, so that the budget is polled."""

    nearby_routes: int = 1_000_000
    """The routes that one heuristic pricing may measure."""

    most_seeds: int = 2048
    """The most columns that one heuristic pricing starts from."""

    most_dropped: int = 3
    """Heuristic pricing replaces two orders of a column, and when that fails up to so many."""

    passes: tuple[float, ...] = (0.7, 0.85, 0.93, 0.97, 1, 30_000, 1, 300_000, 1, 4_000_000)
    """A node's passes over all columns. Up to 1: price with this share of the duals. Lowered duals
    are far quicker to test, and prove that share of the LP's cost. Above 1: enumerate at most so
    many columns. The last of those bounds the memory."""

    seconds_alone: float = 0.1
    """A pass that takes longer is handed back, to be shared among jobs."""

    columns_per_pass: int = 5000
    """The most columns that a pricing pass keeps."""

    converged_share: float = 0.02
    """Column generation has converged when its bound is within this share of the gap of the LP."""

    @property
    def first_enumeration(self) -> int:
        """The index of the first pass that enumerates."""
        return self.passes.index(1) + 1


@dataclass
class CutParameters:
    """The separation of subset-row cuts. Every cut slows the LP and pricing down."""

    least_violation: float = 0.05
    """By how much a cut must be broken to be added."""

    per_round: int = 40
    """The most cuts added between two solves."""

    per_order: int = 4
    """The most cuts of one round that share an order, which spreads them over the wave."""

    most_binding: int = 200
    """With so many binding cuts, no more are added."""

    least_gain_at_root: float = 0.02
    """The share of the gap that a round must close for another to follow."""

    least_gain_below: float = 0.1
    """The same below the root, where a cut serves fewer nodes."""


@dataclass
class TreeParameters:
    """Branching, and the heuristics that look for shorter plans."""

    least_gain_by_length: float = 0.15
    """The share of the gap that branching on long routes must promise, to be preferred."""

    pairs_tried: int = 6
    """The pairs of orders that strong branching compares."""

    trial_pivots: int = 20
    """The simplex steps that strong branching spends on each child."""

    dives: int = 6
    """The dives after an enumeration that did not reach across the gap."""

    heuristic_columns: int = 100_000
    """Dives and the exact cover search use only so many of a pool's cheapest columns."""

    cover_work: int = 3_000_000
    """About how many columns one exact cover search may look at."""

    hints_kept: int = 50_000
    """The columns that a node keeps from job to job, of a pool that is no complete list."""


@dataclass
class PatternProofParameters:
    """The proof by patterns, for lengths that depend only on the regions entered."""

    most_regions: int = 16
    """Every set of regions is measured."""

    most_room: int = 32
    least_single_share: float = 0.5
    """A trolley holds few units, and this share of the orders take one each. Orders then fit the
    routes almost whenever they would if they could be split."""

    new_columns: int = 60
    spare_columns: int = 200
    """As for the master problem of columns."""

    most_solves: int = 1000
    """A node that has not converged by then is split all the same."""

    counts_tried: int = 10
    """The counts of routes that strong branching compares, besides those never tried before."""

    trial_pivots: int = 60
    """The simplex steps that it spends on each child."""

    visits_per_dive: int = 8
    """Lowest bound first, the tree itself comes upon plans only at its very end."""

    assignment_nodes: int = 2000
    """SCIP's node limit for sharing the orders among given routes."""


@dataclass
class WorkParameters:
    """The seconds that pieces of work are reckoned to take, where no clock may be read."""

    per_route: float = 2e-7
    per_column: float = 3e-8
    """To measure a route in pricing, and to value a column or pattern."""

    per_entry: float = 2e-10
    per_solve: float = 3e-4
    """For each entry of the matrix in a simplex step, and for all that goes with a solve."""

    overtime: float = 4
    """A visit that goes on so long after the end of its job's turn is cut short."""


MASTER = MasterParameters()
PRICING = PricingParameters()
CUTS = CutParameters()
TREE = TreeParameters()
PATTERNS = PatternProofParameters()
WORK = WorkParameters()
