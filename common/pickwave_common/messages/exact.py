"""The jobs of the exact method.

A *cost* is a length on the proof's own scale, which `first_units` sets. What is held as bytes is
written and read by workers alone.
"""

import math

from msgspec import Struct, field

from pickwave_common.messages.base import Job, Result
from pickwave_common.problem import Batches, Problem


class PricingPass(Struct):
    """A search of all trolleys for the `most` of lowest value at some `duals`, under way.

    Every trolley with a value below `limit` is among those `found`, or grows from one of the sets
    of orders in `stack`. `sample` has one value for every `most / SAMPLE_SIZE` trolleys found.
    """

    duals: bytes
    limit: float
    most: int
    stack: list[bytes]
    found: list[bytes] = field(default_factory=list)
    sample: list[float] = field(default_factory=list)


SAMPLE_SIZE = 500


class OpenNode(Struct):
    """A part of the plans that is still to be examined. None of them costs less than `bound`.

    `listing` names the list of trolleys or routes that it draws on. It may wait for a `pricing`.
    """

    bound: float
    state: bytes
    listing: str
    pricing: PricingPass | None = None


class ExactJob(Job, tag="exact"):
    """Prove the `start` shortest, or find the plan that is. Without one, only bound all plans.

    The start keeps every rule, and `pool` lists other promising trolleys. The job examines all
    plans, or else those of `nodes`, which come by rising bound and name their `listings`.

    With a `turn`, it hands back what is open after about so many seconds. Without a time limit
    these are reckoned from the work done, so that the result is always the same.
    """

    problem: Problem
    start: Batches = field(default_factory=list)
    pool: Batches = field(default_factory=list)
    turn: float | None = None
    nodes: list[OpenNode] | None = None
    listings: dict[str, bytes] = field(default_factory=dict)
    first_units: int | None = None
    """The length of the proof's first start, in whole units."""
    ceiling: float = math.inf
    """Plans of this cost or more are left unexamined."""
    visits: int = 0
    """The nodes that the proof has visited so far."""
    spare_nodes: int = 10_000
    """With so many more nodes open than it was given, the job turns depth first."""


class ExactResult(Result, tag="exact"):
    """The best plan, and the nodes that take the place of the first `taken` of the job's.

    `bound` and `proven` speak of the job's own nodes, and of plans from `ceiling` up. `units` is
    the plan's length in whole units, and a node whose bound reaches `cutoff` has no shorter plan.
    `listings` has those that the job was not given.
    """

    batches: Batches
    length: float = math.inf
    bound: float = 0.0
    proven: bool = False
    units: int = 0
    first_units: int = 0
    cutoff: float = math.inf
    ceiling: float = math.inf
    taken: int = 0
    open_nodes: list[OpenNode] = field(default_factory=list)
    listings: dict[str, bytes] = field(default_factory=dict)


class PricingJob(Job, tag="pricing"):
    """Go on with a share of a pass for a `turn`, which is timed as that of an `ExactJob`."""

    problem: Problem
    share: PricingPass
    turn: float


class PricingResult(Result, tag="pricing"):
    share: PricingPass
