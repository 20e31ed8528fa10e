"""The job of the exact method."""

import math

from msgspec import field

from pickwave_common.messages.base import Job, Result
from pickwave_common.problem import Batches, Problem


class ExactJob(Job, tag="exact"):
    """Prove the `start` shortest, or find the plan that is. Without one, only bound all plans.

    The start keeps every rule, and `pool` lists other promising trolleys. A `trial` ends after a
    small, fixed amount of work.
    """

    problem: Problem
    start: Batches = field(default_factory=list)
    pool: Batches = field(default_factory=list)
    trial: bool = False


class ExactResult(Result, tag="exact"):
    """No plan is shorter than `bound`. `pool` lists the trolleys that the relaxations used."""

    batches: Batches
    length: float = math.inf
    bound: float = 0.0
    proven: bool = False
    pool: Batches = field(default_factory=list)
