"""The `scip` router: the shortest tours, and the best bins, by branch-and-cut."""

import math
from collections import Counter
from dataclasses import dataclass

from msgspec import structs
from pyscipopt import SCIP_PARAMSETTING, Model

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import Need, PickList, RouteJob, Takes
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.connectivity import Connectivity
from pickwave_workers.routing.grid.circuit import Circuit
from pickwave_workers.routing.grid.cuts import grid_cuts
from pickwave_workers.routing.grid.network import lines_through
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.program import Program, Terms, weigh
from pickwave_workers.routing.sharing import share_out
from pickwave_workers.scip import new_model, optimize

MAX_SIZE = 5_000
"""The most intersections and optional spots that a model is built for."""

_BUILD_SECONDS = 4e-4
"""About what building takes for each of them, which no time limit can cut short."""

_NODE_WORK = 30_000_000
"""Without a time limit, the tree has at most this many nodes over the model's size squared."""

_GAIN = 1e-8
"""A tour counts as shorter only by more than this share."""


@dataclass
class Solution:
    """A tour for each of a job's lists, and the takes for each of their needs."""

    tours: list[Tour]
    takes: list[tuple[Takes, ...]]
    proven: bool = False
    nodes: int = 0
    cuts: int = 0
    gap: float | None = None

    def length(self, grid: Grid) -> float:
        return sum(tour.length(grid) for tour in self.tours)


def branch_and_cut(grid: Grid, job: RouteJob, start: Solution, budget: Budget) -> Solution:
    """The shortest solution found, which is `start` unless there is a shorter one."""
    length, size = start.length(grid), _size(grid, job)
    if length == 0:
        return Solution(start.tours, start.takes, proven=True)
    if size > MAX_SIZE or budget.left() < 2 * size * _BUILD_SECONDS:
        return start
    with new_model("route") as model:
        # SCIP's tolerances are absolute, and the layout may be in any unit.
        program = Program(model, scale=2.0 ** (10 - math.ceil(math.log2(length))))
        circuits = [_add_trolley(program, grid, job, picks) for picks in job.lists]
        _share_stock(program, grid, job, circuits)
        # In this order, or switching SCIP's separators off would switch off the handler's too.
        _configure(model)
        handler = Connectivity(program, circuits, budget)
        handler.install()
        if job.seconds is None:
            model.setParam("limits/totalnodes", _NODE_WORK // size**2)
        # The start enters as a bound: if nothing lies below it, it is proven.
        model.setObjlimit(length * program.scale * (1 - _GAIN))
        optimize(model, budget)
        if handler.error:
            raise handler.error

        best: Solution | None = start
        if model.getNSols() and model.getSolObjVal(model.getBestSol()) < model.getObjlimit():
            best = _read(grid, job, circuits, program.values(model.getBestSol()))
        proven = best is not None and model.getStatus() in ("optimal", "infeasible")
        best = best or start
        bound = max(0.0, model.getDualbound() / program.scale)
        gap = 0.0 if proven else max(0.0, 1 - bound / best.length(grid))
        return Solution(best.tours, best.takes, proven, model.getNNodes(), handler.num_cuts, gap)


def _optional_spots(job: RouteJob, picks: PickList) -> set[Spot]:
    return {job.shelves[shelf].spot for need in picks.needs for shelf in need.shelves}


def _size(grid: Grid, job: RouteJob) -> int:
    size = 0
    for picks in job.lists:
        optional = _optional_spots(job, picks)
        aisles, crosses = lines_through(grid.offsets([*picks.spots, *optional]))
        size += len(aisles) * len(crosses) + len(optional)
    return size


def _share(job: RouteJob, need: Need, shelf: int) -> float:
    """The part of the need that this shelf can meet."""
    held = job.shelves[shelf].quantity
    return 1.0 if held is None else min(1.0, held / need.quantity)


def _add_trolley(program: Program, grid: Grid, job: RouteJob, picks: PickList) -> Circuit:
    circuit = Circuit(program, grid, picks.spots, _optional_spots(job, picks), job.reversal)
    for need in picks.needs:
        shares: dict[Spot, float] = {}
        for shelf in need.shelves:
            spot = job.shelves[shelf].spot
            shares[spot] = shares.get(spot, 0.0) + _share(job, need, shelf)
        circuit.collect(shares)
    for cut in grid_cuts(circuit):
        program.row(cut.terms, cut.least)
    return circuit


def _share_stock(program: Program, grid: Grid, job: RouteJob, circuits: list[Circuit]) -> None:
    """(9) Where trolleys compete, each draws only on shelves it passes, and none is overdrawn."""
    users = Counter(shelf for picks in job.lists for need in picks.needs for shelf in need.shelves)
    drawn: dict[int, Terms] = {}
    for picks, circuit in zip(job.lists, circuits, strict=True):
        for need in picks.needs:
            if all(users[s] == 1 or job.shelves[s].quantity is None for s in need.shelves):
                continue
            parts = {shelf: program.variable(binary=False) for shelf in need.shelves}
            program.row(dict.fromkeys(parts.values(), 1.0), 1, 1)
            for shelf, part in parts.items():
                passes = circuit.passes(*grid.locate(job.shelves[shelf].spot))
                program.row(dict.fromkeys(passes, _share(job, need, shelf)) | {part: -1.0}, 0)
                if held := job.shelves[shelf].quantity:
                    drawn.setdefault(shelf, {})[part] = need.quantity / held
    for terms in drawn.values():
        program.row(terms, most=1)


def _configure(model: Model) -> None:
    # With such tight bounds SCIP's general tools and long look-ahead cost more than they save.
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setParams(
        {
            # These reason from the rows they can see, and connectivity is not among them.
            "misc/allowstrongdualreds": False,
            "misc/allowweakdualreds": False,
            "constraints/components/propfreq": -1,
            "branching/relpscost/maxreliable": 1,
            "branching/relpscost/initcand": 10,
            "branching/relpscost/inititer": 30,
            "separating/maxstallroundsroot": 20,
            "separating/maxstallrounds": 2,
            "separating/maxroundsroot": 100,
            "separating/maxrounds": 10,
        }
    )


def _read(
    grid: Grid, job: RouteJob, circuits: list[Circuit], values: list[float]
) -> Solution | None:
    """The tours and exact takes; None if the stock was met only within SCIP's tolerance."""
    needs = []
    for picks, circuit in zip(job.lists, circuits, strict=True):
        for need in picks.needs:
            passed = tuple(
                shelf
                for shelf in need.shelves
                if weigh(circuit.passes(*grid.locate(job.shelves[shelf].spot)), values) > 0.5
            )
            needs.append(structs.replace(need, shelves=passed))
    if (shared := share_out(needs, job.shelves)) is None:
        return None
    takes = iter(shared)
    return Solution(
        [circuit.tour(values) for circuit in circuits],
        [tuple(next(takes) for _ in picks.needs) for picks in job.lists],
    )
