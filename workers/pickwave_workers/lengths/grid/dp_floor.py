"""The floor that the DP sweeps: the whole of it, or for many blocks a part that stands in."""

import math

from msgspec import structs

from pickwave_common.floor.grid import EXACT_BLOCKS
from pickwave_workers.lengths.grid.automaton import automaton
from pickwave_workers.lengths.grid.geometry import Grid

FAST_BLOCKS = 2
"""Up to this many blocks, the exact table is so fast that no estimate is worth having."""

_NARROWED_BLOCKS = 12


class DpFloor:
    """A grid, its depot links as the DP prices them, and its transition table.

    Where it is not `exact`, the DP weighs only walks that use the depot's shortest link and, past
    three blocks, two or three cross-aisles at a time, of 13 at most. Those are real walks, so
    lengths err upwards. `rough` asks for this faster estimate from three blocks on. `home` is
    the aisle with the shortest link, and `many_links` says that walks may gain by the others.
    """

    def __init__(self, grid: Grid, reversal: bool, rough: bool = False) -> None:
        self.exact = grid.num_blocks <= (FAST_BLOCKS if rough else EXACT_BLOCKS)
        blocks = min(grid.num_blocks, _NARROWED_BLOCKS)
        self.kept = [round(index * grid.num_blocks / blocks) for index in range(blocks + 1)]
        cross_aisles = tuple(sorted(grid.y[index] for index in self.kept))
        thinned = blocks < grid.num_blocks
        self.grid = (
            Grid(structs.replace(grid.layout, cross_aisles=cross_aisles)) if thinned else grid
        )
        self.home = grid.links.index(min(grid.links))
        self.many_links = self.exact and _has_shortcuts(grid, self.home)
        max_cross_aisles = 0 if self.exact else _max_cross_aisles(blocks, rough)
        self.shape = (blocks, reversal, self.many_links, max_cross_aisles)
        self.table = automaton(*self.shape)

    def link_costs(self, aisle: int) -> tuple[float, float, float]:
        """The cost of walking the depot's link to this aisle 0, 1 and 2 times."""
        link = self.grid.links[aisle]
        if self.many_links:
            return 0, link, 2 * link
        return (math.inf, math.inf, 2 * link) if aisle == self.home else (0, math.inf, math.inf)

    def home_range(self) -> tuple[int, int]:
        """The aisles beyond which the links only grow, so that no walk gains by going there."""
        links = self.grid.links
        left = right = self.home
        if self.many_links:
            left = next((a for a in range(left) if links[a] < links[a + 1]), left)
            outwards = range(len(links) - 1, right, -1)
            right = next((a for a in outwards if links[a] < links[a - 1]), right)
        return left, right


def _max_cross_aisles(blocks: int, rough: bool) -> int:
    """The cap on cross-aisles in use at a time that keeps the table small enough; 0 for none."""
    if blocks <= 3:
        return 0
    return 3 if blocks <= 6 and not rough else 2


def _has_shortcuts(grid: Grid, home: int) -> bool:
    """Whether any link beats the way through the head of the nearest aisle."""
    return any(
        link < (grid.links[home] + abs(x - grid.x[home])) * (1 - 1e-12)
        for link, x in zip(grid.links, grid.x, strict=True)
    )
