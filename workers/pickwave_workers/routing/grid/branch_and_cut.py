"""The `scip` router: the shortest tours, and the best bins, by branch-and-cut."""

from dataclasses import dataclass

from pickwave_common.messages.routing import PickList, RouteJob, Takes
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.bin_choice import (
    optional_spots,
    read_takes,
    share_stock,
    shares_by_spot,
)
from pickwave_workers.routing.connectivity import solve_connected
from pickwave_workers.routing.grid.cuts import GridSeparator, grid_cuts
from pickwave_workers.routing.grid.intersections import lines_through
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.grid.tour_model import TourModel
from pickwave_workers.routing.parameters import GRID_ROUTING
from pickwave_workers.routing.program import Program
from pickwave_workers.scip import new_model


@dataclass
class GridTours:
    """A tour for each of a job's lists, and the takes for each of their needs."""

    tours: list[Tour]
    takes: list[tuple[Takes, ...]]
    proven: bool = False
    nodes: int = 0
    cuts: int = 0
    gap: float | None = None

    def length(self, grid: Grid) -> float:
        return sum(tour.length(grid) for tour in self.tours)


def branch_and_cut(grid: Grid, job: RouteJob, start: GridTours, budget: Budget) -> GridTours:
    """The shortest solution found, which is `start` unless there is a shorter one."""
    length, size = start.length(grid), _size(grid, job)
    if length == 0:
        return GridTours(start.tours, start.takes, proven=True)
    if size > GRID_ROUTING.max_size or budget.left() < 2 * size * GRID_ROUTING.build_seconds:
        return start
    with new_model("route") as model:
        program = Program(model, length)
        tour_models = [_add_trolley(program, grid, job, picks) for picks in job.lists]
        share_stock(program, job, [tour_model.passes_spot for tour_model in tour_models])
        separators = [GridSeparator(tour_model) for tour_model in tour_models]
        max_nodes = GRID_ROUTING.node_work // size**2 if job.seconds is None else None
        search = solve_connected(program, separators, budget, max_nodes)

    found = start if search.values is None else _read(job, tour_models, search.values)
    proven = found is not None and search.finished
    best = found or start
    gap = 0.0 if proven else search.gap_of(best.length(grid))
    return GridTours(best.tours, best.takes, proven, search.nodes, search.cuts, gap)


def _size(grid: Grid, job: RouteJob) -> int:
    size = 0
    for picks in job.lists:
        optional = optional_spots(job, picks)
        aisles, crosses = lines_through(grid.offsets([*picks.spots, *optional]))
        size += len(aisles) * len(crosses) + len(optional)
    return size


def _add_trolley(program: Program, grid: Grid, job: RouteJob, picks: PickList) -> TourModel:
    tour_model = TourModel(program, grid, picks.spots, optional_spots(job, picks), job.reversal)
    for need in picks.needs:
        tour_model.collect(shares_by_spot(job, need))
    for cut in grid_cuts(tour_model):
        program.row(cut.terms, cut.least)
    return tour_model


def _read(job: RouteJob, tour_models: list[TourModel], values: list[float]) -> GridTours | None:
    """The tours and exact takes; None if the stock was met only within SCIP's tolerance."""
    takes = read_takes(job, [tour_model.passes_spot for tour_model in tour_models], values)
    if takes is None:
        return None
    return GridTours([tour_model.tour(values) for tour_model in tour_models], takes)
