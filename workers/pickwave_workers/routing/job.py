"""The route job."""

from pickwave_common.messages.routing import RouteJob, RouteResult
from pickwave_workers.budget import Budget
from pickwave_workers.routing.dp import dp_tour
from pickwave_workers.routing.grid import Grid
from pickwave_workers.routing.walk import walk_of


def route(job: RouteJob, budget: Budget) -> RouteResult:
    grid = Grid(job.layout)
    spots = job.lists[0].spots
    tour, exact = dp_tour(grid, spots, job.reversal)
    return RouteResult(walks=(walk_of(grid, tour, spots),), proven=exact)
