"""SCIP's settings for the formulation."""

from pyscipopt import SCIP_PARAMSETTING

from pickwave_workers.batching.paper.model import Formulation


def tune(formulation: Formulation, has_start: bool) -> None:
    """Spend the time on branching: cuts and heuristics cost more here than they save."""
    model = formulation.model
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    if has_start:
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
    if all(t.integer for t in formulation.fleet):
        # Barring an edge bars all its orders at once.
        for t in formulation.fleet:
            for x in t.x.values():
                model.chgVarBranchPriority(x, 1)
