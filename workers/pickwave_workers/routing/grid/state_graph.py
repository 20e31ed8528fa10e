"""One trolley's choice of bins as a path through the DP's state graph (Heßler and Irnich 2024).

The paths are just the tours that the DP weighs, so the model needs no connectivity cuts.
The equation numbers are those of docs/routing.md.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise, product

from pickwave_common.floor.grid import Spot
from pickwave_workers.lengths.grid.dp_floor import DpFloor
from pickwave_workers.lengths.grid.geometry import Subaisle
from pickwave_workers.lengths.grid.slots import (
    BACK,
    BOTH_ENDS,
    FRONT,
    NUM_WAYS,
    ONCE,
    TWICE,
    WAYS,
    Automaton,
)
from pickwave_workers.routing.bin_choice import require_enough
from pickwave_workers.routing.grid.dp import aisle_costs, aisles_to_sweep
from pickwave_workers.routing.program import Program, Terms, ones

_State = tuple[int, int, int]
"""A node of the state graph: an aisle, a decision within it, and the DP's state before that."""

_Turns = dict[float, int]
"""By offset, from one end inwards: the variable that says that the picker turns round there."""

# SCIP branches first on how far the tour extends, then on the subaisles that are walked through.
_EXTENT_PRIORITY, _THROUGH_PRIORITY = 2, 1


class StateGraphModel:
    """A variable for each transition of the DP, and for each spot where the picker may turn.

    The transitions need not be whole: once the other variables are, a shortest path remains.
    """

    def __init__(
        self, program: Program, floor: DpFloor, spots: Collection[Spot], reversal: bool
    ) -> None:
        self.program, self.floor, self.grid = program, floor, floor.grid
        offsets = self.grid.offsets(spots)
        # By aisle and slot: the variables of the transitions that pay it.
        self._paying: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._follow_one_path(aisles_to_sweep(floor, offsets))

        self._through = {
            subaisle: self._total(self._ways(subaisle, ONCE, TWICE), _THROUGH_PRIORITY)
            for subaisle in offsets
        }
        self._turns: dict[Subaisle, tuple[_Turns, ...]] = {
            subaisle: self._turn_where_allowed(subaisle, row) if reversal else ()
            for subaisle, row in offsets.items()
        }

    def passes(self, spot: Spot) -> Terms:
        """1 if the picker comes by this spot, else 0."""
        subaisle, offset = self.grid.locate(spot)
        return self._share_met(subaisle, {offset: 1.0})

    def collect(self, shares: Mapping[Spot, float]) -> None:
        """(18) The spots that are passed hold enough, each its share of what is needed."""
        by_subaisle: dict[Subaisle, dict[float, float]] = defaultdict(dict)
        for spot, share in shares.items():
            subaisle, offset = self.grid.locate(spot)
            by_subaisle[subaisle][offset] = by_subaisle[subaisle].get(offset, 0.0) + share
        terms: Terms = {}
        for subaisle, by_offset in by_subaisle.items():
            terms |= self._share_met(subaisle, by_offset)
        require_enough(self.program, terms)

    def _follow_one_path(self, aisles: range) -> None:
        """(16) One unit flows from the DP's first state to that of a closed tour."""
        table = self.floor.table
        transitions = list(_transitions(table))
        last_decision = transitions[-1][0]
        source: _State = (aisles.start, 0, table.start)
        sink: _State = (aisles.stop, 0, table.closed)
        # For each state that can be reached: the flow out of it less the flow into it.
        balances: dict[_State, Terms] = {source: {}}
        for aisle in aisles:
            costs = aisle_costs(self.floor, aisle, {})
            for decision, before, slot, after in transitions:
                tail = aisle, decision, before
                if tail in balances and costs[slot] < math.inf:
                    is_last = decision == last_decision
                    head = (aisle + 1, 0, after) if is_last else (aisle, decision + 1, after)
                    arc = self.program.variable(costs[slot], whole=False)
                    balances[tail][arc] = 1.0
                    balances.setdefault(head, {})[arc] = -1.0
                    self._paying[aisle, slot].append(arc)
        for state, terms in balances.items():
            supply = (state == source) - (state == sink)
            self.program.row(terms, supply, supply)

        # Whether the tour has not begun, or is over, at each aisle: only to branch on.
        for aisle, dp_state in product(aisles[1:], (table.start, table.closed)):
            terms = balances.get((aisle, 0, dp_state), {})
            if leaving := [arc for arc, sign in terms.items() if sign > 0]:
                self._total(ones(*leaving), _EXTENT_PRIORITY)

    def _turn_where_allowed(self, subaisle: Subaisle, row: list[float]) -> tuple[_Turns, _Turns]:
        """(17) One turn at most from each end that the path allows, and no spot passed twice."""
        program, length = self.program, self.grid.block_length(subaisle[1])
        from_front = {offset: program.variable(2 * offset) for offset in row}
        from_back = {offset: program.variable(2 * (length - offset)) for offset in reversed(row)}
        spots_passed: Terms = {}
        for turns, way in (from_front, FRONT), (from_back, BACK):
            turning = dict.fromkeys(turns.values(), -1.0)
            program.row(self._ways(subaisle, way, BOTH_ENDS) | turning, least=0)
            spots_passed |= {turn: float(count) for count, turn in enumerate(turns.values(), 1)}
        entered = self._ways(subaisle, FRONT, BACK, BOTH_ENDS)
        program.row(spots_passed | dict.fromkeys(entered, -float(len(row))), most=0)
        return from_front, from_back

    def _share_met(self, subaisle: Subaisle, shares: dict[float, float]) -> Terms:
        """What each variable of a subaisle meets of a need. None counts for more than 1."""
        terms = {self._through[subaisle]: min(1.0, sum(shares.values()))}
        for turns in self._turns[subaisle]:
            met = 0.0
            for offset, turn in turns.items():
                met += shares.get(offset, 0.0)
                if met > 0:
                    terms[turn] = min(1.0, met)
        return terms

    def _ways(self, subaisle: Subaisle, *ways: int) -> Terms:
        """1 if the path works the subaisle in one of these ways."""
        aisle, block = subaisle
        slots = (WAYS + NUM_WAYS * block + way for way in ways)
        return ones(*(arc for slot in slots for arc in self._paying[aisle, slot]))

    def _total(self, terms: Terms, priority: int) -> int:
        """A whole variable that equals the terms."""
        total = self.program.variable(priority=priority)
        self.program.row(terms | {total: -1.0}, 0, 0)
        return total


def _transitions(table: Automaton) -> Iterator[tuple[int, int, int, int]]:
    """Each transition's decision, state before, slot and state after, decision by decision."""
    sources, slots = table.sources.tolist(), table.slots.tolist()
    edges = pairwise([0, *table.ends.tolist()])
    rows = zip(table.steps.tolist(), table.targets.tolist(), edges, strict=True)
    for decision, after, (first, end) in rows:
        for edge in range(first, end):
            yield decision, sources[edge], slots[edge], after
