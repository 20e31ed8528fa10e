"""The tuning of the paper's two methods. Shares are of the time that a job has left."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PaperParameters:
    """Limits on the work that goes into the steps around the MIP itself."""

    building_share: float = 0.4
    """For building a model. SCIP's presolving and clean-up, which a time limit cannot cut short,
    grow with the building time."""

    polish_share: float = 0.5
    """For improving the MIP's start, which is then often the optimum."""

    polish_group_sizes: tuple[int, ...] = (2, 3)
    """How many trolleys of the start are batched anew at a time, the quicker size first."""

    polish_nodes: int = 5_000
    """SCIP's node limit for one such group, so that polishing ends without a time limit too."""

    spread_share: float = 0.5
    """For finding the least spread of workloads, where that comes before the distance."""

    filling_nodes: int = 2_000
    """SCIP's node limit for PIO's step (a). With fractional loads that is a subset-sum problem,
    whose proof can take for ever."""

    stage_start_share: float = 0.2
    """For each of the two steps that make a PIO stage's start: filling, then grouping."""

    stage_solving_share: float = 0.9
    """For a stage's model. The rest is kept for packing the orders that it leaves."""

    stage_solutions_tried: int = 10
    """How many of a stage's best solutions are tried for one whose other orders still fit."""


PAPER = PaperParameters()
