"""Set partitioning over the trolleys of the best plans seen."""

from pyscipopt import SCIP_PARAMSETTING, quicksum

from pickwave_common.problem import Batches, Problem
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths
from pickwave_workers.scip import new_model, optimize

_MOST_NODES = 50
"""SCIP's node limit, which ends the step in a repeatable way where there is no time limit."""


def recombine(
    problem: Problem, provider: RouteLengths, start: Batches, pool: Batches, budget: Budget
) -> tuple[Batches, int]:
    """The best plan found among the start's trolleys and the pool's, and the nodes it took."""
    trolleys = start + pool
    with new_model("recombine") as model:
        model.setParam("limits/nodes", _MOST_NODES)
        # Cuts and strong branching cost far more than they save on these degenerate LPs.
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setParam("branching/pscost/priority", 100_000)
        costs = provider.best_units(trolleys) / provider.scale + problem.rules.setup_length
        used = [model.addVar(vtype="B", obj=cost) for cost in costs.tolist()]
        carriers: list[list[object]] = [[] for _ in problem.orders]
        for trolley, use in zip(trolleys, used, strict=True):
            for order in trolley:
                carriers[order].append(use)
        for uses in carriers:
            model.addCons(quicksum(uses) == 1)
        model.addCons(quicksum(used) >= problem.least_trolleys())
        model.addCons(quicksum(used) <= (problem.rules.trolleys or len(problem.orders)))

        solution = model.createSol()
        for use in used[: len(start)]:
            solution[use] = 1
        model.addSol(solution)
        optimize(model, budget)
        if not model.getNSols():
            return start, 0
        best = model.getBestSol()
        chosen = [trolley for trolley, use in zip(trolleys, used, strict=True) if best[use] > 0.5]
        return chosen, model.getNNodes()
