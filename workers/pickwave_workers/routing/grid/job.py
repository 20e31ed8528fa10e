"""The route job on a plain grid."""

from dataclasses import replace
from functools import partial

from pickwave_common.floor.grid import EXACT_BLOCKS, Spot
from pickwave_common.messages.routing import RouteJob, RouteResult
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.bin_choice import stops_in_order, stops_of
from pickwave_workers.routing.fewer_picks import AllTakes, fewer_picks
from pickwave_workers.routing.grid.best_bins import best_bins, suits_state_graph
from pickwave_workers.routing.grid.branch_and_cut import GridTours, branch_and_cut
from pickwave_workers.routing.grid.dp import dp_tour
from pickwave_workers.routing.grid.in_order import tour_of_stops
from pickwave_workers.routing.grid.nearer_bins import nearer_bins
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.grid.two_opt import two_opt_tour
from pickwave_workers.routing.grid.walk import walk_of
from pickwave_workers.routing.tree_search import EQUAL


def route_on_grid(job: RouteJob, budget: Budget) -> RouteResult:
    """Good tours for the bins as they are, which SCIP improves or proves if it is the router."""
    grid = Grid(job.layout)
    takes = [tuple(need.start for need in picks.needs) for picks in job.lists]
    best = start = _good_tours(grid, job, takes, budget)
    if job.router == "scip" and not budget.spent():
        best = _improved(grid, job, start, budget)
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


def _improved(grid: Grid, job: RouteJob, start: GridTours, budget: Budget) -> GridTours:
    chooses_alone = len(job.lists) == 1 and bool(job.lists[0].needs)
    if chooses_alone:
        nearer = nearer_bins(grid, job, job.lists[0], budget.share(0.5))
        start = _unless_longer(grid, _good_tours(grid, job, [nearer], budget), start)
    solve = best_bins if suits_state_graph(grid, job) else branch_and_cut
    best = solve(grid, job, start, budget)
    if not best.proven and best.takes != start.takes:
        # A search that was cut short may have chosen good bins and a poor way to them.
        again = _good_tours(grid, job, best.takes, budget)
        best = _unless_longer(grid, replace(best, tours=again.tours), best)
    return _with_fewer_picks(grid, job, best, budget) if chooses_alone else best


def _with_fewer_picks(grid: Grid, job: RouteJob, best: GridTours, budget: Budget) -> GridTours:
    (tour,) = best.tours
    # For each of the other takes that are accepted: a tour that collects them.
    accepted: dict[AllTakes, Tour] = {}

    def is_no_longer(takes: AllTakes) -> bool:
        (other,) = _good_tours(grid, job, [takes], budget).tours
        if other.length(grid) <= tour.length(grid) * (1 + EQUAL):
            accepted[takes] = other
        return takes in accepted

    takes = fewer_picks(job, best.takes[0], partial(tour.passes, grid), is_no_longer, budget)
    if takes == best.takes[0] or not (takes in accepted or is_no_longer(takes)):
        return best
    return replace(best, tours=[accepted[takes]], takes=[takes])


def _unless_longer(grid: Grid, new: GridTours, old: GridTours) -> GridTours:
    return new if new.length(grid) <= old.length(grid) else old


def _good_tours(grid: Grid, job: RouteJob, takes: list[AllTakes], budget: Budget) -> GridTours:
    """A tour for each list with these takes, found without SCIP."""
    tours, proven = [], not any(takes)
    for picks, taken in zip(job.lists, takes, strict=True):
        tour, exact = _good_tour(grid, job, stops_in_order(job, picks, taken), budget)
        tours.append(tour)
        proven &= exact
    return GridTours(tours, takes, proven)


def _good_tour(grid: Grid, job: RouteJob, stops: list[Spot], budget: Budget) -> tuple[Tour, bool]:
    """A tour of the stops, and whether it is proven shortest."""
    if grid.num_blocks > EXACT_BLOCKS and job.reversal and stops:
        # Imported here, so that a start on few blocks does not wait for it.
        from pickwave_workers.routing.network.ordering import ordered_stops

        order, exact = ordered_stops(job.layout, stops)
        return tour_of_stops(grid, order), exact
    tour, exact = dp_tour(grid, stops, job.reversal)
    if not exact and job.router == "scip" and not budget.spent():
        other = two_opt_tour(grid, stops, budget.share(0.5)) or tour
        tour = min(tour, other, key=lambda tour: tour.length(grid))
    return tour, exact
