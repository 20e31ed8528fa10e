"""How finely the grid's DP measures in whole units."""

import numpy as np

from pickwave_workers.lengths.grid.dp_floor import DpFloor
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.sweep import Sweep


def length_step(floor: DpFloor, sweep: Sweep, reversal: bool) -> int:
    """A number of units that divides every route length.

    A closed walk covers each stretch of depth an even number of times. So it does each stretch
    of width, unless it can leave the depot by one link and return by another.
    """
    has_link = np.isfinite([floor.link_costs(aisle)[2] for aisle in range(len(sweep.x))])
    parts = [2 * sweep.block_lengths, 2 * sweep.x, sweep.links[has_link, 2]]
    if sweep.many_links:
        parts += [sweep.x, sweep.links[has_link, 1]]
    if reversal:
        parts.append(2 * sweep.offsets)
    return max(1, int(np.gcd.reduce(np.concatenate(parts))))


def rounding_error(grid: Grid, pick_ys: np.ndarray, scale: float) -> int:
    """The most units by which the length of one route can be off."""
    depths = np.abs(pick_ys - grid.y[0])
    across = np.array(grid.x) - grid.x[0]
    links = [link for link in grid.links if link < np.inf]
    units = np.concatenate([depths, across, grid.depths, links]) * scale
    on_cross_aisle = np.isin(depths, grid.depths).any()
    if np.abs(units - np.rint(units)).max() < 1e-4 and not on_cross_aisle:
        return 0
    # Each piece of cross-aisle, subaisle or link is walked twice at most, and is a unit or two off.
    return 6 * grid.num_aisles * (grid.num_blocks + 1) + 2
