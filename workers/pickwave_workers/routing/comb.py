"""A plain tour that needs no solver, from which branch-and-cut can find the shortest alone."""

from collections.abc import Iterable

from pickwave_common.layout import Spot
from pickwave_workers.routing.grid import Grid
from pickwave_workers.routing.tour import Tour


def comb_tour(grid: Grid, spots: Iterable[Spot], reversal: bool) -> Tour:
    """Along the depot's cross-aisle, into each aisle as far as its last pick, and back."""
    tour = Tour()
    deepest = {aisle: (block, row[-1]) for (aisle, block), row in grid.offsets(spots).items()}
    if not deepest:
        return tour
    entrance = grid.links.index(min(grid.links))
    tour.links[entrance] = 2
    for aisle in range(min(entrance, *deepest), max(entrance, *deepest)):
        tour.across[aisle, 0] = 2
    for aisle, (last, offset) in deepest.items():
        for block in range(last if reversal else last + 1):
            tour.through[aisle, block] = 2
        if reversal:
            tour.from_front[aisle, last] = offset
    return tour
