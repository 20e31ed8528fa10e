"""A better start: solve the formulation anew for two trolleys at a time, then for three."""

from collections.abc import Iterator
from itertools import chain, combinations

from msgspec import structs

from pickwave_common.messages.mip import MipJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.paper.model import Formulation, MipSolution, OutOfTimeError
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.parameters import PAPER
from pickwave_workers.batching.paper.tuning import tune
from pickwave_workers.budget import Budget
from pickwave_workers.scip import new_model

_LEAST_GAIN = 1e-6
"""A smaller share of the objective may be rounding, and could make polishing go in circles."""

Group = tuple[tuple[int, ...], ...]
"""A few trolleys, each as its sorted orders."""


def polish(job: MipJob, budget: Budget) -> Batches:
    """The job's start, improved until no small group of its trolleys can be."""
    batches = [tuple(sorted(batch)) for batch in job.start]
    tried: set[Group] = set()
    while not budget.spent():
        group = next((group for group in _groups(batches) if group not in tried), None)
        if group is None:
            break
        tried.add(group)
        if better := _rebatch(job, group, budget):
            batches = [batch for batch in batches if batch not in group] + list(better)
            tried.add(better)
    return [list(batch) for batch in batches]


def _groups(batches: list[tuple[int, ...]]) -> Iterator[Group]:
    for size in PAPER.polish_group_sizes:
        if size < len(batches):
            yield from combinations(sorted(batches), size)


def _rebatch(job: MipJob, group: Group, budget: Budget) -> Group | None:
    """Better batches of the group's orders, if the formulation finds any."""
    orders = list(chain(*group))
    index = {order: o for o, order in enumerate(orders)}
    n = Notation(job.problem.subset(orders))
    start = MipSolution.of(n, n.indexed([[index[order] for order in batch] for batch in group]))
    # The start is the same whatever an ablation leaves out.
    in_full = structs.replace(job, constraint_39=True, constraints_40_47=True)
    with new_model("a few trolleys") as model:
        try:
            formulation = Formulation(model, n, in_full, budget, len(group))
        except OutOfTimeError:
            return None
        model.setParam("limits/nodes", PAPER.polish_nodes)
        tune(formulation, has_start=formulation.offer(start))
        formulation.minimise(formulation.distance, budget)
        best = next(formulation.solutions(), start)
    # Judged with the fast choice of bins, as the start will be.
    if MipSolution.of(n, best.batches).objective(n) > start.objective(n) * (1 - _LEAST_GAIN):
        return None
    batches = n.restored(best.batches)
    return tuple(sorted(tuple(sorted(orders[o] for o in batch)) for batch in batches))
