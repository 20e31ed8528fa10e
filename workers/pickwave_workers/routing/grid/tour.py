"""A closed walk as the routers find it: how often each stretch is walked, in no order yet."""

from collections import Counter
from dataclasses import dataclass, field

from pickwave_common.floor.grid import Spot
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle


@dataclass
class Tour:
    """Every intersection has an even degree, and all that is walked hangs together.

    `links` counts the walks between the depot and an aisle's head, two in all. `across[a, c]`
    counts those from aisle a to a + 1 on cross-aisle c, and `through` those along a whole
    subaisle. `from_front` and `from_back` give how far the picker goes into a subaisle from that
    end before turning round.
    """

    links: Counter[int] = field(default_factory=Counter)
    across: Counter[tuple[int, int]] = field(default_factory=Counter)
    through: Counter[Subaisle] = field(default_factory=Counter)
    from_front: dict[Subaisle, float] = field(default_factory=dict)
    from_back: dict[Subaisle, float] = field(default_factory=dict)

    def passes(self, grid: Grid, spot: Spot) -> bool:
        subaisle, offset = grid.locate(spot)
        to_back = grid.block_length(subaisle[1]) - offset
        by_turning = offset <= self.from_front.get(subaisle, 0) or to_back <= self.from_back.get(
            subaisle, 0
        )
        return by_turning or self.through[subaisle] > 0

    def length(self, grid: Grid) -> float:
        return (
            sum(grid.links[a] * times for a, times in self.links.items())
            + sum((grid.x[a + 1] - grid.x[a]) * times for (a, _), times in self.across.items())
            + sum(grid.block_length(b) * times for (_, b), times in self.through.items())
            + 2 * (sum(self.from_front.values()) + sum(self.from_back.values()))
        )
