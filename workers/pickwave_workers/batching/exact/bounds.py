"""What is known of every plan's length without any search."""

import numpy as np

from pickwave_common.problem import Problem
from pickwave_common.wave import TOLERANCE
from pickwave_workers.lengths.grid.provider import GridLengths


def farthest_orders_bound(problem: Problem, alone: np.ndarray) -> int:
    """A bound from each order's route length alone.

    Once the longest orders overfill k trolleys, k + 1 routes are as long as the last of them.
    """
    longest_first = np.argsort(-alone, kind="stable")
    loads = np.array([order.load for order in problem.orders])[longest_first] / problem.capacity
    needed = np.ceil(loads.cumsum(axis=0).max(axis=1) / (1 + 2 * TOLERANCE)).clip(min=1)
    return int(np.diff(needed, prepend=0).astype(np.int64) @ alone[longest_first])


def length_step(problem: Problem, meter: GridLengths) -> int:
    """A number of units that divides every route length.

    A closed walk covers each stretch of depth an even number of times. So it does each stretch
    of width, unless it can leave the depot by one link and return by another.
    """
    sweep = meter.sweep
    links = [sweep.links[:, 1], sweep.links[:, 2]] if sweep.many_links else [sweep.links[:, 2]]
    joined = np.isfinite([meter.floor.link_costs(aisle)[2] for aisle in range(len(sweep.x))])
    parts = [2 * sweep.block_lengths, sweep.x * (1 if sweep.many_links else 2)]
    parts += [costs[joined] for costs in links]
    if problem.rules.reversal:
        parts.append(2 * sweep.offsets)
    return max(1, int(np.gcd.reduce(np.concatenate(parts))))


def rounding_slack(problem: Problem, meter: GridLengths, trolleys: int) -> int:
    """The most units by which the meter can overrate a plan with this many trolleys."""
    grid = meter.floor.grid
    depths = np.abs(np.array([y for o in problem.orders for _, y in o.spots]) - grid.y[0])
    across = np.array(grid.x) - grid.x[0]
    links = [link for link in grid.links if link < np.inf]
    units = np.concatenate([depths, across, grid.depths, links]) * meter.scale
    on_cross_aisle = np.isin(depths, grid.depths).any()
    if np.abs(units - np.rint(units)).max() < 1e-4 and not on_cross_aisle:
        return 0
    # Each piece of cross-aisle, subaisle or link is walked twice at most, and is a unit or two off.
    return trolleys * (6 * grid.num_aisles * (grid.num_blocks + 1) + 2)
