"""The DP's step across one aisle, generated from its table as straight-line vector code.

With the table compiled in, states stay in registers and free transitions vanish, which is several
times faster than reading it row by row.
"""

from collections import defaultdict
from functools import cache, reduce
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from pickwave_workers.jit import caching
from pickwave_workers.lengths.grid.automaton import automaton
from pickwave_workers.lengths.grid.slots import ACROSS, NEVER, NUM_WAYS, SKIP, WAYS, Automaton
from pickwave_workers.lengths.lanes import VECTOR, address, emit

_MOST_EDGES = 5_500
"""Larger tables take too long to compile, and their code outgrows the processor's caches."""

_POINTER = types.CPointer(types.int32)


def unrolled_address(blocks: int, reversal: bool, many_links: bool, max_cross_aisles: int) -> int:
    """The address of the code for `automaton` of these arguments, or zero if it is too large."""
    if len(automaton(blocks, reversal, many_links, max_cross_aisles).sources) > _MOST_EDGES:
        return 0
    # Within the lock, two threads cannot compile two copies, of which one would be freed.
    with caching(__name__) as cached:
        return _compiled(blocks, reversal, many_links, max_cross_aisles, cached).address


@cache
def _compiled(
    blocks: int, reversal: bool, many_links: bool, max_cross_aisles: int, cached: bool
) -> Any:
    """The table as a C function of two pointers: to the states, and to the costs."""
    shape = f"{blocks} {reversal:d} {many_links:d} {max_cross_aisles}"

    def relax(states: Any, costs: Any) -> None:
        _relax_unrolled(shape, states, costs)

    # Numba names the symbol and the cache file after the function.
    relax.__qualname__ = f"relax_{shape.replace(' ', '_')}"
    return numba.cfunc(types.void(_POINTER, _POINTER), cache=cached)(relax)


@intrinsic(prefer_literal=True)
def _relax_unrolled(_: Any, shape: Any, states: Any, costs: Any) -> Any:
    """Write out the table of `shape`, a literal string of `automaton`'s arguments."""
    blocks, reversal, many_links, max_cross_aisles = map(int, shape.literal_value.split())
    table = automaton(blocks, bool(reversal), bool(many_links), max_cross_aisles)
    return emit(
        types.none,
        (shape, states, costs),
        lambda builder, _, states, costs: _Unroller(table, builder, states, costs).write(),
    )


@intrinsic
def call_unrolled(_: Any, code: Any, states: Any, costs: Any) -> Any:
    """Within a kernel, take the states across one aisle by the code at this address."""

    def build(builder: Any, start: Any, *arrays: Any) -> None:
        kind = ir.FunctionType(ir.VoidType(), [array.type for array in arrays])
        builder.call(builder.inttoptr(start, kind.as_pointer()), arrays)

    return emit(types.none, (types.intp, states, costs), build)


class _Unroller:
    """Writes a table as LLVM instructions.

    `edges[step, state]` lists the sources of a state by cost slot, and `values` holds those already
    written. Each is written just before its first use, which keeps few of them alive at once.
    """

    def __init__(self, table: Automaton, builder: Any, states: Any, costs: Any) -> None:
        self.builder, self.states, self.costs = builder, states, costs
        self.values: dict[tuple[int, int], Any] = {}
        self.edges: dict[tuple[int, int], dict[int, list[int]]] = {}
        first = 0
        for step, target, end in zip(table.steps, table.targets, table.ends, strict=True):
            by_slot = self.edges[int(step), int(target)] = defaultdict(list)
            for edge in range(first, end):
                by_slot[int(table.slots[edge])].append(int(table.sources[edge]))
            first = end
        self.last_step = int(table.steps[-1])

    def write(self) -> None:
        never = ir.Constant(VECTOR, NEVER)
        results = {
            state: self._least(self._value(step, state), never)
            for step, state in self.edges
            if step == self.last_step
        }
        for state, value in results.items():
            self.builder.store(value, self._at(self.states, state), align=4)

    def _value(self, step: int, state: int) -> Any:
        """A state's value after a step of the aisle. Step -1 stands for the aisle before."""
        if (step, state) not in self.values:
            if step < 0:
                value = self.builder.load(self._at(self.states, state), align=4)
            else:
                ways = [self._way(step, *way) for way in self.edges[step, state].items()]
                value = reduce(self._least, ways) if ways else ir.Constant(VECTOR, NEVER)
            self.values[step, state] = value
        return self.values[step, state]

    def _way(self, step: int, slot: int, sources: list[int]) -> Any:
        """The least of the sources' values, plus the cost that they share."""
        before = reduce(self._least, (self._value(step - 1, source) for source in sources))
        if slot == ACROSS:
            return before
        cost = self.builder.load(self._at(self.costs, slot), align=4)
        if slot >= WAYS and (slot - WAYS) % NUM_WAYS == SKIP:
            # Skipping is free or forbidden, so a maximum does for a sum and cannot overflow.
            return self.builder.select(self.builder.icmp_signed(">", before, cost), before, cost)
        return self.builder.add(before, cost)

    def _least(self, a: Any, b: Any) -> Any:
        return self.builder.select(self.builder.icmp_signed("<", a, b), a, b)

    def _at(self, data: Any, index: int) -> Any:
        return address(self.builder, data, ir.IntType(64)(index))
