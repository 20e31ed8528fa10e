"""Set partitioning over trolleys that the search has seen."""

import numpy as np
from pyscipopt import LP, SCIP_PARAMSETTING, quicksum

from pickwave_common.problem import Batches, Problem
from pickwave_workers.budget import Budget
from pickwave_workers.routing.meter import Meter
from pickwave_workers.scip import new_model, optimize
from pickwave_workers.batching.search.annealer import P

_MOST_TROLLEYS = int(P("cols", 1000))
_MOST_NODES = int(P("nodes", 300))


def recombine(
    problem: Problem, meter: Meter, start: Batches, pool: Batches, budget: Budget
) -> tuple[Batches, int]:
    """The best plan found among the start's trolleys and the pool's, and the nodes it took."""
    trolleys = start + pool
    lengths = meter.lengths(trolleys)
    bound, reduced = _relax(problem, trolleys, lengths)
    # Only a trolley whose reduced cost lies within the gap can be part of a shorter plan.
    gap = lengths[: len(start)].sum() * (1 - 1e-7) - bound
    ranked = len(start) + np.argsort(reduced[len(start) :], kind="stable")[:_MOST_TROLLEYS]
    if gap <= 0 or budget.spent():
        return start, 0
    kept = [*range(len(start)), *ranked[reduced[ranked] < gap].tolist()]

    with new_model("recombine") as model:
        model.setParam("limits/nodes", _MOST_NODES)
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setParam("branching/pscost/priority", 100_000)
        used = {index: model.addVar(vtype="B", obj=lengths[index]) for index in kept}
        carriers: list[list[object]] = [[] for _ in problem.orders]
        for index, variable in used.items():
            for order in trolleys[index]:
                carriers[order].append(variable)
        for variables in carriers:
            model.addCons(quicksum(variables) == 1)
        model.addCons(problem.least_trolleys() <= (quicksum(used.values()) <= _most(problem)))
        solution = model.createSol()
        for index in range(len(start)):
            solution[used[index]] = 1
        model.addSol(solution)
        optimize(model, budget.share(0.9))
        if not model.getNSols():
            return start, 0
        best = model.getBestSol()
        return [trolleys[i] for i in kept if best[used[i]] > 0.5], model.getNNodes()


def _relax(problem: Problem, trolleys: Batches, lengths: np.ndarray) -> tuple[float, np.ndarray]:
    """The LP bound over these trolleys, and the reduced cost of each."""
    count = len(problem.orders)
    lp = LP()
    lp.addRows(
        [[]] * (count + 1), [1] * count + [problem.least_trolleys()], [1] * count + [_most(problem)]
    )
    columns = [[(row, 1) for row in (*trolley, count)] for trolley in trolleys]
    lp.addCols(columns, lengths.tolist())
    return lp.solve(), np.array(lp.getRedcost())


def _most(problem: Problem) -> int:
    return problem.rules.trolleys or len(problem.orders)
