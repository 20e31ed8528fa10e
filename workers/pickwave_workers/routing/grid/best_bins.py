"""The best bins for one trolley on a grid of one block, by SCIP on the DP's state graph."""

from pyscipopt import SCIP_PARAMSETTING, Model

from pickwave_common.messages.routing import RouteJob
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.dp_floor import DpFloor
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.bin_choice import optional_spots, read_takes, shares_by_spot, stops_of
from pickwave_workers.routing.grid.branch_and_cut import GridTours
from pickwave_workers.routing.grid.dp import aisles_to_sweep, dp_tour
from pickwave_workers.routing.grid.state_graph import StateGraphModel
from pickwave_workers.routing.parameters import STATE_GRAPH
from pickwave_workers.routing.program import Program
from pickwave_workers.routing.tree_search import solve_below_known
from pickwave_workers.scip import new_model


def suits_state_graph(grid: Grid, job: RouteJob) -> bool:
    """Whether the job is one trolley with a choice of bins, and its state graph small enough."""
    if len(job.lists) > 1 or not job.lists[0].needs or grid.num_blocks > STATE_GRAPH.max_blocks:
        return False
    return _size(DpFloor(grid, job.reversal), job) <= STATE_GRAPH.max_size


def best_bins(grid: Grid, job: RouteJob, start: GridTours, budget: Budget) -> GridTours:
    """The shortest tour found over all bins, which is `start` unless there is a shorter one."""
    (picks,) = job.lists
    floor = DpFloor(grid, job.reversal)
    size = _size(floor, job)
    if budget.left() < 2 * size * STATE_GRAPH.build_seconds:
        return start
    with new_model("bins") as scip:
        program = Program(scip, start.length(grid))
        spots = {*picks.spots, *optional_spots(job, picks)}
        model = StateGraphModel(program, floor, spots, job.reversal)
        for spot in picks.spots:
            model.collect({spot: 1.0})
        for need in picks.needs:
            model.collect(shares_by_spot(job, need))
        _configure(scip)
        max_nodes = STATE_GRAPH.node_work // size if job.seconds is None else None
        search = solve_below_known(program, budget, max_nodes)

    best, proven = start, search.finished
    if search.values is not None:
        takes = read_takes(job, [model.passes], search.values)
        if takes is None:
            proven = False
        else:
            tour, _ = dp_tour(grid, stops_of(job, picks, takes[0]), job.reversal)
            best = GridTours([tour], takes)
    gap = 0.0 if proven else search.gap_of(best.length(grid))
    return GridTours(best.tours, best.takes, proven, search.nodes, gap=gap)


def _size(floor: DpFloor, job: RouteJob) -> int:
    """About the model's number of variables."""
    (picks,) = job.lists
    spots = {*picks.spots, *optional_spots(job, picks)}
    aisles = aisles_to_sweep(floor, floor.grid.offsets(spots))
    return len(aisles) * len(floor.table.sources) + 2 * len(spots)


def _configure(scip: Model) -> None:
    # The relaxations are slow to solve, so only what raises the bound cheaply is left on.
    scip.setPresolve(SCIP_PARAMSETTING.FAST)
    scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    scip.setSeparating(SCIP_PARAMSETTING.OFF)
    scip.setParams(
        {
            "presolving/maxrestarts": 0,
            "branching/relpscost/maxreliable": 1,
            "branching/relpscost/initcand": 10,
            "branching/relpscost/inititer": 30,
        }
    )
