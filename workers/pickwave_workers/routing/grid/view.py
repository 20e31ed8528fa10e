"""A plain grid as the pipeline sees it."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache

from pickwave_common.floor.grid import EXACT_BLOCKS, Layout, Spot
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.grid.snake import Snake
from pickwave_workers.routing.parameters import DETOURS, GRID_ROUTING


class GridView:
    """The `FloorView` of a plain grid."""

    is_costly_to_send = False
    has_branches = False

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    @property
    def why_inexact(self) -> str | None:
        blocks = self.layout.num_blocks
        if blocks <= EXACT_BLOCKS:
            return None
        return f"in a layout of more than {EXACT_BLOCKS} blocks, and this one has {blocks}"

    @property
    def route_seconds(self) -> float:
        subaisles = len(self.layout.aisles) * self.layout.num_blocks
        return GRID_ROUTING.trolley_seconds + GRID_ROUTING.subaisle_seconds * subaisles

    def clash(self, spots: Iterable[Spot]) -> None:
        return None

    def baseline_lengths(self, trolleys: Sequence[Collection[Spot]], reversal: bool) -> list[float]:
        snake = Snake(self.layout, reversal)
        return [snake.length(spots) for spots in trolleys]

    def from_depot(self, spot: Spot) -> float:
        aisle, y = spot
        depot_x, depot_y = self.layout.depot
        return abs(self.layout.aisles[aisle].x - depot_x) + abs(y - depot_y)

    def detours(self, picked: Iterable[Spot]) -> "GridDetours":
        return GridDetours(Grid(self.layout), picked)


class GridDetours:
    """A spot is cheap near the order's other picks, near the depot, and in a busy subaisle."""

    def __init__(self, grid: Grid, picked: Iterable[Spot]) -> None:
        self._grid = grid
        self._subaisle_of = cache(lambda spot: grid.locate(spot)[0])
        self._block_length = grid.depths[-1] / grid.num_blocks
        self._picks: Counter[Subaisle] = Counter(map(self._subaisle_of, picked))
        self._most_picks = max(self._picks.values(), default=1)

    def count_pick(self, spot: Spot) -> None:
        subaisle = self._subaisle_of(spot)
        self._picks[subaisle] += 1
        self._most_picks = max(self._most_picks, self._picks[subaisle])

    def given(self, picked: Sequence[Spot]) -> Callable[[Spot], float]:
        aisle_x = self._grid.x
        entered = set(map(self._subaisle_of, picked[-DETOURS.entered_picks :]))
        neighbours = [(aisle_x[aisle], y) for aisle, y in picked[-DETOURS.compared_picks :]]
        neighbours.append(self._grid.layout.depot)
        stop_cost = self._block_length / DETOURS.stops_per_block

        def detour(spot: Spot) -> float:
            x, y = aisle_x[spot[0]], spot[1]
            nearest = min([abs(x - other_x) + abs(y - other_y) for other_x, other_y in neighbours])
            subaisle = self._subaisle_of(spot)
            if subaisle in entered:
                return nearest * DETOURS.entered_share + stop_cost
            popularity = self._picks[subaisle] / self._most_picks
            entry_cost = self._block_length * (1 - popularity * DETOURS.busy_discount)
            return nearest + entry_cost + stop_cost

        return detour
