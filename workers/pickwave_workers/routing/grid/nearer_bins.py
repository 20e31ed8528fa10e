"""Better bins for one trolley by local search, which needs far less time than a model."""

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import Need, PickList, RouteJob, Takes
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing.bin_choice import stops_of, takes_from_first
from pickwave_workers.routing.grid.dp import dp_tour
from pickwave_workers.routing.grid.tour import Tour
from pickwave_workers.routing.parameters import BIN_SEARCH


def nearer_bins(grid: Grid, job: RouteJob, picks: PickList, budget: Budget) -> tuple[Takes, ...]:
    """Move each need in turn to the bins nearest the other stops, unless that is longer."""
    takes = tuple(need.start for need in picks.needs)
    if not 0 < len(takes) <= BIN_SEARCH.max_needs or budget.spent():
        return takes
    tour, _ = dp_tour(grid, stops_of(job, picks, takes), job.reversal)
    for _ in range(BIN_SEARCH.rounds):
        before = takes
        for index, need in enumerate(picks.needs):
            if budget.spent():
                return takes
            others = stops_of(job, picks, takes[:index] + takes[index + 1 :])
            nearest = _nearest_takes(grid, job, need, others, tour)
            if nearest and dict(nearest) != dict(takes[index]):
                changed = (*takes[:index], nearest, *takes[index + 1 :])
                trial, _ = dp_tour(grid, stops_of(job, picks, changed), job.reversal)
                # A move that gains nothing may still clear a subaisle for the next.
                if trial.length(grid) <= tour.length(grid):
                    takes, tour = changed, trial
        if takes == before:
            break
    return takes


def _nearest_takes(grid: Grid, job: RouteJob, need: Need, others: list[Spot], tour: Tour) -> Takes:
    anchors = [grid.layout.depot, *((grid.x[aisle], y) for aisle, y in others)]
    entered = grid.offsets(others)

    def detour(bin: int) -> float:
        aisle, y = job.bins[bin].spot
        subaisle, offset = grid.locate((aisle, y))
        if subaisle in entered:
            passed = subaisle in tour.through
            return 0 if passed else min(abs(offset - other) for other in entered[subaisle])
        x = grid.x[aisle]
        depth = min(offset, grid.block_length(subaisle[1]) - offset)
        return depth + min(abs(x - u) + abs(y - v) for u, v in anchors)

    return takes_from_first(job, need, sorted(need.bins, key=detour))
