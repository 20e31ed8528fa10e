"""One stage of partial integer optimisation: the paper's steps (a) to (c)."""

from itertools import chain, islice

from pyscipopt import quicksum

from pickwave_common.messages.mip import RELAXED_TROLLEYS, StageJob, StageResult
from pickwave_common.problem import Batches
from pickwave_workers.batching.paper.filling import fill_first, gather_alike, pack_rest
from pickwave_workers.batching.paper.model import Formulation, MipSolution, OutOfTimeError
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.parameters import PAPER
from pickwave_workers.batching.paper.tuning import tune
from pickwave_workers.budget import Budget
from pickwave_workers.scip import new_model


def solve_stage(job: StageJob, budget: Budget) -> StageResult:
    """Settle the first tau trolleys, and pack the other orders on the trolleys that are left."""
    n = Notation(job.problem)
    trolleys = min(job.problem.rules.trolleys or len(job.start), len(n.orders))
    tau = min(job.tau, trolleys)
    packing = n.indexed(job.start)
    if not n.problem.rules.has_side_limits:
        packing = fill_first(n, packing, tau, trolleys, budget.share(PAPER.stage_start_share))
        packing = gather_alike(n, packing, tau, budget.share(PAPER.stage_start_share))
    start = MipSolution.of(n, packing)
    first_trolleys = MipSolution(start.batches[:tau], start.walks[:tau])
    kept = _result(n, job, first_trolleys, start.batches[tau:])

    with new_model("partial integer optimisation") as model:
        relaxed = _copies(trolleys - tau)
        try:
            formulation = Formulation(model, n, job, budget, tau, relaxed, job.workloads)
        except OutOfTimeError:
            return kept
        tune(formulation, has_start=formulation.offer(start))
        proven = _optimise(
            formulation, start.batches[:tau], budget.share(PAPER.stage_solving_share)
        )
        best_solutions = islice(formulation.solutions(), PAPER.stage_solutions_tried)
        for rank, found in enumerate(best_solutions):
            rest = pack_rest(n, found.batches, trolleys - tau, start.batches, budget.share(0.5))
            if rest is not None:
                kept = _result(n, job, found, rest)
                kept.proven = proven and rank == 0
                break
        kept.nodes = formulation.nodes
        return kept


def _optimise(formulation: Formulation, filled: Batches, budget: Budget) -> bool:
    """Step (b), with the integer trolleys as full as step (a) found they can be."""
    n = formulation.n
    baskets = quicksum(t.carried(n.b) for t in formulation.fleet if t.integer)
    proven = formulation.settle_spread(budget.share(0.3))
    if n.problem.rules.has_side_limits:
        # A tour time or a balance may forbid a full trolley, so step (a) needs the whole model.
        proven &= formulation.settle(-baskets, budget.share(0.4))
    elif any(n.b):
        formulation.model.addCons(baskets == sum(n.b[o] for o in chain(*filled)))
    return formulation.minimise(formulation.distance, budget) and proven


def _copies(relaxed: int) -> tuple[int, ...]:
    """How many trolleys each relaxed trolley of the model stands for."""
    apart = min(relaxed, RELAXED_TROLLEYS) - 1
    return (1,) * apart + (relaxed - apart,) if relaxed else ()


def _result(n: Notation, job: StageJob, settled: MipSolution, rest: Batches) -> StageResult:
    workloads = [*job.workloads, *settled.workloads(n)]
    return StageResult(
        settled=n.restored(settled.batches),
        rest=n.restored(rest),
        objective=settled.objective(n),
        workloads=(min(workloads), max(workloads)),
    )
