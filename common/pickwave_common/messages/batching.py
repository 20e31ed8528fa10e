"""The jobs of the search, the savings heuristic and packing."""

from pickwave_common.messages.base import Job, Result
from pickwave_common.problem import Batches, Problem


class SearchJob(Job, tag="search"):
    """Cool from `hot` to `cold`, `cycles` times over: for `seconds`, or else for `tries` moves.

    Heats are shares of the mean length per order. `recombine` lists trolleys from which SCIP
    first composes a better start, and `pool_size` is how many of its own the job gives back. A
    `segment` of a longer cooling returns where it ended rather than the best it passed. A `rough`
    job may steer by the fast estimate of route lengths.
    """

    problem: Problem
    start: Batches | None = None
    seed: int = 0
    tries: int = 0
    cycles: int = 1
    hot: float = 0.0
    cold: float = 0.0
    recombine: Batches = []
    pool_size: int = 0
    segment: bool = False
    rough: bool = False


class SearchResult(Result, tag="search"):
    """`sound` says that the batches keep every rule.

    `spread` ranks plans of one problem: lower is better balanced, down to the cap. `pool` pairs
    trolleys with the shortest plan they were seen in. `too_slow` lists the orders that break the
    tour time on their own.
    """

    batches: Batches
    sound: bool
    length: float
    spread: float = 0.0
    pool: list[tuple[float, list[int]]] = []
    too_slow: list[int] = []


class SavingsJob(Job, tag="savings"):
    problem: Problem


class PackJob(Job, tag="pack"):
    """Put the orders on the problem's number of trolleys, or on the fewest if it has none."""

    problem: Problem


class BatchesResult(Result, tag="batches"):
    """`fewest` is a proven bound on the number of trolleys that any plan needs."""

    batches: Batches
    fewest: int = 0
