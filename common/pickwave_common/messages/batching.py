"""The jobs of the search, the savings heuristic and packing."""

from msgspec import field

from pickwave_common.messages.base import Job, Result
from pickwave_common.placement import Placement
from pickwave_common.problem import Batches, Problem


class SearchJob(Job, tag="search"):
    """Cool from `hot` to `cold`, `cycles` times over: for `seconds`, or else for `tries` moves.

    Heats, and `softness`, are shares of the mean length per order. The start may be improved
    first: SCIP can `recombine` it with other trolleys, or a beam search can `compose` a plan of
    that many trolleys, or without reversal SCIP can choose subaisle patterns in `pattern_rounds`.
    A `segment` of a longer cooling returns where it ended rather than the best
    it passed. A `rough` job may steer by the fast estimate of route lengths. A job with no heat
    only judges its start, after halving the trolleys that are too slow if told to `split`.
    With pickers, `sequences` holds each one's batches of the start in working order, if known.
    Without pickers, a job uses more trolleys than its start does only if it `opens_trolleys`.
    """

    problem: Problem
    start: Batches | None = None
    seed: int = 0
    tries: int = 0
    cycles: int = 1
    hot: float = 0.0
    cold: float = 0.0
    recombine: Batches = field(default_factory=list)
    compose: int = 0
    softness: float = 0.0
    pattern_rounds: int = 0
    segment: bool = False
    rough: bool = False
    split: bool = False
    sequences: list[Batches] | None = None
    opens_trolleys: bool = True


class SearchResult(Result, tag="search"):
    """`sound` says that the batches keep every rule.

    `spread` ranks plans of one problem: lower is better balanced, down to the cap. `others` are
    further good plans, each with its length. `too_slow` lists the orders that break the tour time
    on their own. A length includes each tour's set-up time, as the length walked in it.
    With pickers, `sequences` holds each one's batches in working order. `lateness` then ranks
    plans before their length: it has the overtime, and the lateness of each priority in turn.
    If the search chose bins or stored walks, `placements` has them for each order.
    """

    batches: Batches
    sound: bool
    length: float
    spread: float = 0.0
    others: list[tuple[float, Batches]] = field(default_factory=list)
    too_slow: list[int] = field(default_factory=list)
    sequences: list[Batches] | None = None
    lateness: tuple[int, ...] = ()
    placements: list[Placement] = field(default_factory=list)


class SavingsJob(Job, tag="savings"):
    problem: Problem


class PackJob(Job, tag="pack"):
    """Put the orders on the problem's number of trolleys, or on the fewest if it has none."""

    problem: Problem


class BatchesResult(Result, tag="batches"):
    """`fewest` is a proven bound on the number of trolleys that any plan needs."""

    batches: Batches
    fewest: int = 0
