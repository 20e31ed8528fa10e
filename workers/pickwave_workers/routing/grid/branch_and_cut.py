"""The `scip` router: the shortest tours, and the best bins, by branch-and-cut."""

from collections import Counter
from dataclasses import dataclass

from msgspec import structs

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import Need, PickList, RouteJob, Takes
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.connectivity import solve_connected
from pickwave_workers.routing.grid.cuts import GridSeparator, grid_cuts
from pickwave_workers.routing.grid.intersections import lines_through
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.grid.tour_model import TourModel
from pickwave_workers.routing.parameters import GRID_ROUTING
from pickwave_workers.routing.program import Program, Terms, weigh
from pickwave_workers.routing.sharing import share_out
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
        _share_stock(program, grid, job, tour_models)
        separators = [GridSeparator(tour_model) for tour_model in tour_models]
        max_nodes = GRID_ROUTING.node_work // size**2 if job.seconds is None else None
        search = solve_connected(program, separators, budget, max_nodes)

    found = start if search.values is None else _read(grid, job, tour_models, search.values)
    proven = found is not None and search.finished
    best = found or start
    gap = 0.0 if proven else max(0.0, 1 - search.bound / best.length(grid))
    return GridTours(best.tours, best.takes, proven, search.nodes, search.cuts, gap)


def _optional_spots(job: RouteJob, picks: PickList) -> set[Spot]:
    return {job.bins[bin].spot for need in picks.needs for bin in need.bins}


def _size(grid: Grid, job: RouteJob) -> int:
    size = 0
    for picks in job.lists:
        optional = _optional_spots(job, picks)
        aisles, crosses = lines_through(grid.offsets([*picks.spots, *optional]))
        size += len(aisles) * len(crosses) + len(optional)
    return size


def _share(job: RouteJob, need: Need, bin: int) -> float:
    """The part of the need that this bin can meet."""
    held = job.bins[bin].quantity
    return 1.0 if held is None else min(1.0, held / need.quantity)


def _add_trolley(program: Program, grid: Grid, job: RouteJob, picks: PickList) -> TourModel:
    tour_model = TourModel(program, grid, picks.spots, _optional_spots(job, picks), job.reversal)
    for need in picks.needs:
        shares: dict[Spot, float] = {}
        for bin in need.bins:
            spot = job.bins[bin].spot
            shares[spot] = shares.get(spot, 0.0) + _share(job, need, bin)
        tour_model.collect(shares)
    for cut in grid_cuts(tour_model):
        program.row(cut.terms, cut.least)
    return tour_model


def _share_stock(program: Program, grid: Grid, job: RouteJob, tour_models: list[TourModel]) -> None:
    """(9) Where trolleys compete, each draws only on bins it passes, and none is overdrawn."""
    users = Counter(bin for picks in job.lists for need in picks.needs for bin in need.bins)
    drawn: dict[int, Terms] = {}
    for picks, tour_model in zip(job.lists, tour_models, strict=True):
        for need in picks.needs:
            if all(users[s] == 1 or job.bins[s].quantity is None for s in need.bins):
                continue
            parts = {bin: program.variable(binary=False) for bin in need.bins}
            program.row(dict.fromkeys(parts.values(), 1.0), 1, 1)
            for bin, part in parts.items():
                passes = tour_model.passes(*grid.locate(job.bins[bin].spot))
                program.row(dict.fromkeys(passes, _share(job, need, bin)) | {part: -1.0}, 0)
                if held := job.bins[bin].quantity:
                    drawn.setdefault(bin, {})[part] = need.quantity / held
    for terms in drawn.values():
        program.row(terms, most=1)


def _read(
    grid: Grid, job: RouteJob, tour_models: list[TourModel], values: list[float]
) -> GridTours | None:
    """The tours and exact takes; None if the stock was met only within SCIP's tolerance."""
    needs = []
    for picks, tour_model in zip(job.lists, tour_models, strict=True):
        for need in picks.needs:
            passed = tuple(
                bin
                for bin in need.bins
                if weigh(tour_model.passes(*grid.locate(job.bins[bin].spot)), values) > 0.5
            )
            needs.append(structs.replace(need, bins=passed))
    if (shared := share_out(needs, job.bins)) is None:
        return None
    takes = iter(shared)
    return GridTours(
        [tour_model.tour(values) for tour_model in tour_models],
        [tuple(next(takes) for _ in picks.needs) for picks in job.lists],
    )
