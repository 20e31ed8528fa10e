"""Sharing the orders among given routes."""

import numpy as np
from pyscipopt import quicksum

from pickwave_common.problem import Batches
from pickwave_workers.batching.exact.parameters import PATTERNS
from pickwave_workers.budget import Budget
from pickwave_workers.scip import new_model, optimize


def assign(riders: Batches, sizes: np.ndarray, room: int, budget: Budget) -> tuple[Batches, bool]:
    """Batches, each of orders that one route passes; or none. And whether that answer is sure."""
    with new_model("assignment") as model:
        model.setParam("limits/nodes", PATTERNS.assignment_nodes)
        routes = [{order: model.addVar(vtype="B") for order in orders} for orders in riders]
        for rides in routes:
            model.addCons(quicksum(int(sizes[order]) * rides[order] for order in rides) <= room)
        for order in range(len(sizes)):
            model.addCons(quicksum(rides[order] for rides in routes if order in rides) == 1)
        optimize(model, budget)
        if not model.getNSols():
            return [], model.getStatus() == "infeasible"
        solution = model.getBestSol()
        return [
            [order for order in rides if solution[rides[order]] > 0.5] for rides in routes
        ], True
