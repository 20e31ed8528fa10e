"""A better start: solve the formulation anew for two trolleys at a time, then for three."""

from collections.abc import Iterator
from itertools import chain, combinations

from msgspec import structs

from pickwave_common.messages.mip import MipJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.paper.model import Formulation, OutOfTimeError, Solution
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.tuning import tune
from pickwave_workers.budget import Budget
from pickwave_workers.scip import new_model

_GROUP_SIZES = (2, 3)
_MOST_NODES = 5_000
_LEAST_GAIN = 1e-6

Group = tuple[tuple[int, ...], ...]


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
    for size in _GROUP_SIZES:
        if size < len(batches):
            yield from combinations(sorted(batches), size)


def _rebatch(job: MipJob, group: Group, budget: Budget) -> Group | None:
    orders = list(chain(*group))
    index = {order: o for o, order in enumerate(orders)}
    n = Notation(job.problem.subset(orders))
    start = Solution.of(n, n.indexed([[index[order] for order in batch] for batch in group]))
    # The start is the same whatever an ablation leaves out.
    in_full = structs.replace(job, constraint_39=True, constraints_40_47=True)
    with new_model("a few trolleys") as model:
        try:
            formulation = Formulation(model, n, in_full, budget, len(group))
        except OutOfTimeError:
            return None
        model.setParam("limits/nodes", _MOST_NODES)
        tune(formulation, has_start=formulation.offer(start))
        formulation.minimise(formulation.distance, budget)
        best = next(formulation.solutions(), start)
    # Judged with the fast choice of bins, as the start will be.
    if Solution.of(n, best.batches).objective(n) > start.objective(n) * (1 - _LEAST_GAIN):
        return None
    batches = n.restored(best.batches)
    return tuple(sorted(tuple(sorted(orders[o] for o in batch)) for batch in batches))
