"""The route job on a plain grid."""

from pickwave_common.messages.routing import RouteJob, RouteResult, Takes
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.bin_choice import stops_of
from pickwave_workers.routing.grid.best_bins import best_bins, suits_state_graph
from pickwave_workers.routing.grid.branch_and_cut import GridTours, branch_and_cut
from pickwave_workers.routing.grid.dp import dp_tour
from pickwave_workers.routing.grid.nearer_bins import nearer_bins
from pickwave_workers.routing.grid.two_opt import two_opt_tour
from pickwave_workers.routing.grid.walk import walk_of


def route_on_grid(job: RouteJob, budget: Budget) -> RouteResult:
    """The dynamic programme's tours, which SCIP improves or proves if it is the router."""
    grid = Grid(job.layout)
    takes = [tuple(need.start for need in picks.needs) for picks in job.lists]
    if job.router == "scip" and len(job.lists) == 1:
        takes = [nearer_bins(grid, job, job.lists[0], budget.share(0.5))]
    best = start = _good_tours(grid, job, takes, budget)
    if job.router == "scip" and not budget.spent():
        solve = best_bins if suits_state_graph(grid, job) else branch_and_cut
        best = solve(grid, job, start, budget)
    if not best.proven and best.takes != start.takes:
        # A search that was cut short may have chosen good bins and a poor way to them.
        again = _good_tours(grid, job, best.takes, budget)
        if again.length(grid) < best.length(grid):
            best.tours = again.tours
    walks = tuple(
        walk_of(grid, tour, stops_of(job, picks, takes), takes)
        for picks, tour, takes in zip(job.lists, best.tours, best.takes, strict=True)
    )
    return RouteResult(
        walks=walks,
        proven=best.proven or start.proven,
        nodes=best.nodes,
        cuts=best.cuts,
        gap=best.gap,
    )


def _good_tours(
    grid: Grid, job: RouteJob, takes: list[tuple[Takes, ...]], budget: Budget
) -> GridTours:
    """For these takes. Where the dynamic programme is not exact, 2-opt may give a better start."""
    tours, proven = [], not any(takes)
    for picks, taken in zip(job.lists, takes, strict=True):
        spots = stops_of(job, picks, taken)
        tour, exact = dp_tour(grid, spots, job.reversal)
        if not exact and job.router == "scip" and not budget.spent():
            other = two_opt_tour(grid, spots, job.reversal, budget.share(0.5)) or tour
            tour = min(tour, other, key=lambda tour: tour.length(grid))
        tours.append(tour)
        proven &= exact
    return GridTours(tours, takes, proven)
