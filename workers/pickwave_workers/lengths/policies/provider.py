"""The provider for a plain grid on which pickers follow a routing policy."""

import math
from collections.abc import Sequence

import numpy as np

from pickwave_common.options import Policy
from pickwave_common.problem import Problem
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS, order_rows
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.picks import locate_picks
from pickwave_workers.lengths.grid.sketches import grid_sketches
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.lengths.policies import measure
from pickwave_workers.lengths.policies.aisles import WholeAisles
from pickwave_workers.lengths.policies.measure import FAR, NUM_FIGURES, PolicyFloor, measure_policy
from pickwave_workers.lengths.protocol import Resolution, RouteLengths, Sketches
from pickwave_workers.lengths.queue import Measurer, new_queue

_CODES = {
    "s-shape": measure.S_SHAPE,
    "return": measure.RETURN,
    "midpoint": measure.MIDPOINT,
    "largest-gap": measure.LARGEST_GAP,
    "combined": measure.COMBINED,
}


class PolicyLengths(RouteLengths):
    """The lengths of a policy's walks. `scale` is a power of ten, so that decimals stay exact."""

    def __init__(self, problem: Problem, policy: Policy) -> None:
        self._problem = problem
        self._aisles = aisles = WholeAisles(problem.layout)
        self.exact, self.depth = True, aisles.length
        width = aisles.x[-1] - aisles.x[0]
        longest = 2 * (len(aisles.x) * aisles.length + width + max(aisles.to_head))
        self.scale = 10.0 ** math.floor(math.log10(FAR / 2 / longest))

        in_order = sorted(range(len(aisles.x)), key=aisles.rank)
        self._x = [abs(aisles.x[aisle] - aisles.x[in_order[0]]) for aisle in in_order]
        self._to_head = [aisles.to_head[aisle] for aisle in in_order]
        self._floor = self._new_floor(_CODES[policy])
        self._binding = bind(measure_policy, self._floor)
        self.measurer = Measurer(self._floor.queue, self._binding.callback)

    def sketches(self) -> Sketches:
        grid = Grid(self._problem.layout)
        picks = locate_picks(self._problem, grid, self.scale)
        home = grid.links.index(min(grid.links))
        return Sketches(grid_sketches(grid, home, picks, len(self._problem.orders)))

    def resolution(self) -> Resolution:
        """Under none of the five policies does a further pick shorten a walk."""
        floor = self._floor
        # Depth is walked both ways. Across, a walk is some way out plus some way home.
        twice = np.append(floor.depths, floor.aisle_length)
        ways_out, ways_home = floor.to_head - floor.x, floor.to_head + floor.x
        across = [ways_out - ways_out[0], ways_home + ways_out[0], 2 * floor.x, 2 * floor.to_head]
        step = int(np.gcd.reduce(np.concatenate([2 * twice, *across])))

        units = np.array([*self._depths, self.depth, *self._x, *self._to_head]) * self.scale
        is_whole = np.abs(units - np.rint(units)).max() < 1e-4
        # An aisle adds at most six rounded numbers, and so does the way across.
        return Resolution(max(step, 1), 0 if is_whole else 3 * (len(self._x) + 1))

    def _whole(self, lengths: Sequence[float] | np.ndarray) -> np.ndarray:
        return np.rint(np.array(lengths, float) * self.scale).astype(np.int64)

    def _new_floor(self, policy: int) -> PolicyFloor:
        """Give each place with a pick a bit, by aisle and then by depth."""
        aisles, orders = self._aisles, self._problem.orders
        picks = [(aisles.rank(a), aisles.depth_of(y)) for order in orders for a, y in order.spots]
        places, place_of_pick = np.unique(np.reshape(picks, (-1, 2)), axis=0, return_inverse=True)
        place_aisles, self._depths = places[:, 0].astype(np.int64), places[:, 1]

        num_aisles = len(aisles.x)
        places_in_aisle = np.bincount(place_aisles, minlength=num_aisles)
        first_words = np.append(0, np.cumsum(-(-places_in_aisle // WORD_BITS)))
        first_places = np.append(0, places_in_aisle.cumsum())
        rank_in_aisle = np.arange(len(places)) - first_places[place_aisles]
        bits = first_words[place_aisles] * WORD_BITS + rank_in_aisle
        in_front_half = np.bincount(place_aisles[self._depths <= aisles.middle], None, num_aisles)

        pick_orders = np.repeat(np.arange(len(orders)), [len(order.spots) for order in orders])
        rows = order_rows(
            len(orders), int(first_words[-1]), pick_orders, bits[place_of_pick.ravel()]
        )
        depths = np.zeros(rows.shape[1] * WORD_BITS, np.int64)
        depths[bits] = self._whole(self._depths)
        return PolicyFloor(
            queue=new_queue(len(orders)),
            policy=policy,
            aisle_length=round(aisles.length * self.scale),
            x=self._whole(self._x),
            to_head=self._whole(self._to_head),
            rows=rows,
            words=first_words,
            depths=depths,
            back_half=first_words[:-1] * WORD_BITS + in_front_half,
            picks=lanes.zeros(LANES, rows.shape[1]),
            any_picks=lanes.zeros(1, rows.shape[1])[0],
            visited=np.zeros(num_aisles, np.int64),
            figures=lanes.zeros(NUM_FIGURES * num_aisles),
        )
