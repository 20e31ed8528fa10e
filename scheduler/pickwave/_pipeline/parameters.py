"""The pipeline's tuning constants. Each method keeps its own."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TimeParams:
    """How a time limit is divided among the stages."""

    line_seconds: float = 15e-6
    """Seconds to assemble and check one order line."""

    proof_seconds: float = 0.1
    """Seconds for SCIP to prove a route that is already shortest."""

    proof_share: float = 0.04
    """The most of the limit that is kept back for such proofs, which shorten nothing."""

    improving_seconds: float = 3.0
    """Seconds kept back for each trolley whose route SCIP may shorten."""

    improving_share: float = 0.4
    """The most of the limit that is kept back for those."""

    repair_share: float = 0.25
    """The share of batching's time kept to repair the batches of a method that ignores limits."""

    few_ranks: int = 20
    """When time has run out, up to this many priority classes are still batched one by one."""


@dataclass(frozen=True)
class RouteTimeParams:
    """How the routing stage's time is divided among its jobs."""

    useful_seconds: float = 0.25
    """What a job gets when time is short. Less is seldom worth giving to SCIP."""

    least_seconds: float = 0.05
    """With less than this to spare, no more jobs get any time."""

    ample_seconds: float = 2.0
    """Only with this much for every job do those that can gain share with those that cannot."""

    step_share: float = 0.75
    """The share of the spare time that one step hands out when time is short."""

    max_steps: int = 24
    """The most steps in which time is handed out."""

    bundles_a_worker: int = 2
    """Where trolleys share jobs, the jobs for each worker: more than one evens out their ends."""


@dataclass(frozen=True)
class StockParams:
    """Bounds on the work of choosing bins."""

    compared_bins: int = 32
    """The fast choice compares this many bins for a line, which keeps its time linear."""

    offered_bins_a_wave: int = 500_000
    """All route jobs together are offered about this many bins at most, so that they stay small."""

    fewest_offered_bins: int = 8
    """However large the wave, a job may choose among this many bins of a product."""

    most_offered_bins: int = 400
    """However small the wave, it is offered no more bins of a product than this."""

    most_joint_trolleys: int = 8
    """The most trolleys that compete for stock in one model."""


TIMES = TimeParams()
ROUTE_TIMES = RouteTimeParams()
STOCK = StockParams()
