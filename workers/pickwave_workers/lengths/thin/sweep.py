"""Route lengths of sixteen trolleys at once, by a thin floor's table."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import unite_lanes
from pickwave_workers.lengths.corridor_costs import find_any_picks, price_corridor
from pickwave_workers.lengths.grid.slots import NEVER
from pickwave_workers.lengths.queue import Queue
from pickwave_workers.lengths.thin.states import (
    BOTH_HERE,
    FINISHES_HERE,
    JUNCTION_PASSED,
    STARTS_HERE,
)

TRANSITION = np.dtype([("source", "u4"), ("way", "u4"), ("target", "u4"), ("reset", "i4")])
"""`reset` is `NEVER` in the first transition to a target, and zero in the others."""

STEP = np.dtype(
    [("end", "u8"), ("is_junction", "i8"), ("length", "i8"), ("start", "i8"), ("finish", "i8")]
)
"""Where its transitions end, and a corridor's length or the links of a junction."""


class ThinSweep(NamedTuple):
    """A floor in whole units. The fields from `words` to `costs` are as in `corridor_costs`,
    where each step counts as a corridor. `states` has room for the states of two steps."""

    queue: Queue
    rows: np.ndarray
    steps: np.ndarray
    transitions: np.ndarray
    words: np.ndarray
    offsets: np.ndarray
    picks: np.ndarray
    any_picks: np.ndarray
    costs: np.ndarray
    states: np.ndarray


@inline
def _price_junction(sweep: ThinSweep, index: int) -> None:
    """Skipping has the same slot as for a corridor, and the same price."""
    step = sweep.steps[index]
    lanes.store(sweep.costs, JUNCTION_PASSED, lanes.splat(0))
    lanes.store(sweep.costs, STARTS_HERE, lanes.splat(step.start))
    lanes.store(sweep.costs, FINISHES_HERE, lanes.splat(step.finish))
    lanes.store(sweep.costs, BOTH_HERE, lanes.splat(step.start + step.finish))


@inline
def _relax(sweep: ThinSweep, first: int, end: int) -> None:
    """Set each target to the least of its transitions, with no branch."""
    least = lanes.splat(NEVER)
    for index in range(first, end):
        transition = sweep.transitions[index]
        before = lanes.load(sweep.states, transition.source)
        reached = lanes.add(before, lanes.load(sweep.costs, transition.way))
        least = lanes.least(lanes.most(least, lanes.splat(transition.reset)), reached)
        lanes.store(sweep.states, transition.target, least)


@inline
def measure_queue(sweep: ThinSweep, count: int, _: int) -> int:
    unite_lanes(sweep.queue, count, sweep.rows, sweep.picks)
    find_any_picks(sweep)
    lanes.store(sweep.states, 0, lanes.splat(0))
    first = np.uint64(0)
    for index in range(len(sweep.steps)):
        step = sweep.steps[index]
        price_corridor(sweep, index, step.length, 0)
        if step.is_junction:
            _price_junction(sweep, index)
        _relax(sweep, first, step.end)
        first = step.end
    lanes.store(sweep.queue.lengths, 0, lanes.load(sweep.states, sweep.transitions[-1].target))
    return 0
