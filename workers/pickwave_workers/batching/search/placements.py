"""Reading the bins and walks of the annealer's best plan, for the jobs that go on from it."""

from msgspec import structs

from pickwave_common.placement import Placement
from pickwave_common.problem import Problem
from pickwave_workers.batching.search.annealing.annealer import BestPlan, batches_by_trolley
from pickwave_workers.lengths.protocol import RouteLengths


def placements_of(problem: Problem, lengths: RouteLengths, best: BestPlan) -> list[Placement]:
    """One for each order, or none if the provider stores neither bins nor walks."""
    sources = lengths.stored_sources(best.bin_memory)
    placements = [Placement(its_sources) for its_sources in sources]
    if not len(best.walk_memory):
        return placements

    orders = problem.placed(placements).orders
    placements = placements or [Placement()] * len(orders)
    for trolley, batch in batches_by_trolley(best.trolleys).items():
        walk = lengths.stored_walk(best.walk_memory, trolley)
        step_of = {spot: step for step, spot in enumerate(walk)}
        for order in batch:
            steps = tuple([step_of[spot] for spot in orders[order].spots])
            placements[order] = structs.replace(placements[order], steps=steps)
    return placements
