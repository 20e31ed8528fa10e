"""The annealer as Python sees it: run it at a temperature, and read its plans."""

import math
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.search.annealing.anneal import anneal
from pickwave_workers.batching.search.annealing.parameters import ANNEALING, COOLING
from pickwave_workers.batching.search.annealing.setup import BAND_SLACK, new_state
from pickwave_workers.lengths.protocol import RouteLengths

# Over a cooling the penalty on imbalance grows from nearly free to prohibitive.
_FIRST_BALANCE_PENALTY, _BALANCE_PENALTY_GROWTH = 0.03, 3_000


class BestPlan(NamedTuple):
    """A copy of the best plan: each order's trolley, and the provider's memory of the routes.

    `spread` is not less than the cap, if there is one. It and `length` are in the provider's
    units, and infinite if no feasible plan was seen.
    """

    spread: float
    length: float
    trolleys: np.ndarray
    walk_memory: np.ndarray
    bin_memory: np.ndarray


class Annealer:
    """One Markov chain of plans."""

    def __init__(self, problem: Problem, lengths: RouteLengths, start: Batches, seed: int) -> None:
        self.problem = problem
        self.state = new_state(problem, lengths, start, seed)
        self._scatter_weight = lengths.scatter_weight
        self._totals = self.state.totals[0]
        alone = [[order] for order in range(len(problem.orders))]
        self._shortest_route = lengths.units(alone).min() + self.state.controls[0]["setup_length"]
        self._set_aside: BestPlan | None = None

    def begin_cooling(self, cycle: int) -> float:
        """How many times hotter than usual this one of a job's coolings starts."""
        if self.problem.spare and len(self.problem.orders) <= COOLING.tiny_wave_orders:
            return COOLING.scarce_heat_factors[cycle % len(COOLING.scarce_heat_factors)]
        if not self.problem.rules.has_side_limits:
            return 1
        return COOLING.heat_factors[cycle % len(COOLING.heat_factors)]

    def run(self, tries: int, heat: float, infeasible_share: float) -> None:
        """Try moves at one temperature, breaking limits for about that share of the time.

        `heat` is the temperature as a share of the mean length per order.
        """
        controls = self.state.controls[0]
        empty = np.flatnonzero(self.state.trolleys["size"] == 0)
        trolleys_used = len(self.state.trolleys) - len(empty)
        controls["temperature"] = heat * self._length_per_order(trolleys_used)
        controls["scatter_penalty"] = controls["temperature"] * self._scatter_weight
        controls["infeasible_share"] = infeasible_share
        if len(empty):
            self._totals["spare"] = empty[0]
        anneal(self.state, tries)

    def press_for_balance(self, progress: float, aim: float) -> None:
        """Make imbalance dearer as a cooling's `progress` goes from 0 to 1.

        A search for the least spread aims at the share `aim` of the best spread so far.
        """
        penalty = _FIRST_BALANCE_PENALTY * _BALANCE_PENALTY_GROWTH**progress
        self.state.controls["excess_penalty"] = penalty
        if self.problem.rules.max_spread is None:
            spread = min(self._totals["best_spread"], self._totals["length"])
            self.state.side_limits["band_width"] = spread * aim + BAND_SLACK

    def present(self) -> Batches | None:
        """The plan as it stands, unless it breaks a limit."""
        if self._totals["num_overloaded"] or self._totals["num_in_excess"]:
            return None
        return list(batches_by_trolley(self.state.orders["trolley"][:-1]).values())

    def best(self) -> BestPlan:
        """The best plan that keeps the trolley's limits and the tour time."""
        earlier, length = self._set_aside, float(self._totals["best_length"])
        if earlier is not None and earlier.length * ANNEALING.most_setback < length:
            return earlier
        spread = float(self._totals["best_spread"])
        arrays = self.state.best, self.state.best_walks, self.state.best_bins
        return BestPlan(spread, length, *(array.copy() for array in arrays))

    def set_best_aside(self) -> None:
        """Prefer any feasible plan from now on to the best so far, unless it is much longer."""
        self._set_aside = self.best()
        self._totals["best_spread"] = self._totals["best_length"] = math.inf

    def keeps_limits(self, plan: BestPlan) -> bool:
        """Whether this is a plan at all, and within the cap on the spread."""
        if self.problem.rules.max_spread is None:
            return plan.spread < math.inf
        return bool(plan.spread <= self.state.side_limits[0]["max_spread"])

    def _length_per_order(self, trolleys_used: int) -> float:
        """Leaves out the way to the racks and back: every trolley walks it, so no move feels it."""
        length = self._totals["length"]
        beyond_shortest = length - trolleys_used * self._shortest_route
        return max(beyond_shortest, length / 20) / len(self.problem.orders)


def batches_by_trolley(trolley_of_order: np.ndarray) -> dict[int, list[int]]:
    """The orders of each trolley in use."""
    batches: dict[int, list[int]] = {}
    for order, trolley in enumerate(trolley_of_order.tolist()):
        batches.setdefault(trolley, []).append(order)
    return batches
