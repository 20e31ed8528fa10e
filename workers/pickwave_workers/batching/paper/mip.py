"""The distance-approximation MIP as one job."""

import math

from pickwave_common.messages.mip import MipJob, MipResult
from pickwave_workers.batching.paper.model import Formulation, MipSolution, OutOfTimeError
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.parameters import PAPER
from pickwave_workers.batching.paper.polish import polish
from pickwave_workers.batching.paper.tuning import tune
from pickwave_workers.budget import Budget
from pickwave_workers.scip import new_model

_CLOSED_GAP = 1e-6
"""The relative difference up to which an objective and its bound count as equal."""


def solve_mip(job: MipJob, budget: Budget) -> MipResult:
    """The best batches found under objective (36), or the start if the model gives none."""
    n = Notation(job.problem)
    side_limits = job.problem.rules.has_side_limits
    batches = job.start if side_limits else polish(job, budget.share(PAPER.polish_share))
    start = MipSolution.of(n, n.indexed(batches))
    unsolved = MipResult(batches=batches, objective=start.objective(n))
    with new_model("distance approximation") as model:
        try:
            formulation = Formulation(model, n, job, budget, _trolleys(job))
        except OutOfTimeError:
            return unsolved
        tune(formulation, has_start=formulation.offer(start))
        spread_is_least = formulation.settle_spread(budget.share(PAPER.spread_share))
        finished = formulation.minimise(formulation.distance, budget)
        best = next(formulation.solutions(), None)
        if best is None:
            return unsolved
        objective, bound = best.objective(n), max(model.getDualbound(), 0)
        closed = math.isclose(objective, bound, rel_tol=_CLOSED_GAP)
        # The bound passes the objective only if the model lengthened a walk to balance it.
        bound_holds = spread_is_least and (closed or bound < objective)
        return MipResult(
            batches=n.restored(best.batches),
            objective=objective,
            solved=True,
            proven=bound_holds and finished and closed,
            bound=(objective if finished and closed else bound) if bound_holds else None,
            nodes=formulation.nodes,
            gap=max(0, 1 - bound / objective) if bound_holds else None,
        )


def linear_bound(job: MipJob) -> float:
    """The value of the linear programming relaxation, free of SCIP's presolving and cuts."""
    with new_model("relaxation") as model:
        n, budget = Notation(job.problem), Budget()
        formulation = Formulation(model, n, job, budget, 0, (1,) * _trolleys(job))
        formulation.minimise(formulation.distance, budget)
        return float(model.getObjVal())


def _trolleys(job: MipJob) -> int:
    """The paper's T."""
    return min(job.problem.rules.trolleys or len(job.start), len(job.problem.orders))
