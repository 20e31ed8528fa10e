"""Having SCIP look for something shorter than a walk that is known."""

from typing import NamedTuple

from pickwave_workers.budget import Budget
from pickwave_workers.routing.program import Program
from pickwave_workers.scip import optimize

EQUAL = 1e-12
"""Two lengths that differ by less than this share differ by rounding alone."""

_LEAST_GAIN = 1e-8
"""A tour counts as shorter only by more than this share."""


class TreeSearch(NamedTuple):
    """What SCIP found. `values` is None if nothing was shorter than the known length.

    If the search `finished`, nothing is shorter still. `bound` is a lower bound on the length.
    """

    values: list[float] | None
    finished: bool
    bound: float
    nodes: int
    cuts: int = 0

    def gap_of(self, length: float) -> float:
        """The share of this length that might still be saved."""
        return max(0.0, 1 - self.bound / length) if length else 0.0


def solve_below_known(program: Program, budget: Budget, max_nodes: int | None) -> TreeSearch:
    """The known length enters as a bound: if nothing lies below it, it is proven."""
    model = program.model
    if max_nodes is not None:
        model.setParam("limits/totalnodes", max_nodes)
    model.setObjlimit(program.known_length * program.scale * (1 - _LEAST_GAIN))
    optimize(model, budget)

    values = None
    if model.getNSols() and model.getSolObjVal(model.getBestSol()) < model.getObjlimit():
        values = program.values(model.getBestSol())
    finished = model.getStatus() in ("optimal", "infeasible")
    bound = max(0.0, model.getDualbound() / program.scale)
    return TreeSearch(values, finished, bound, model.getNTotalNodes())
