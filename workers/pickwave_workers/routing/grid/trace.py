"""The routing DP for one trolley, in real lengths, remembering its choices."""

import numpy as np

from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.grid.slots import Automaton


@inline
def _relax(table: Automaton, states: np.ndarray, costs: np.ndarray, edges: np.ndarray) -> None:
    first = np.intp(0)
    for row in range(len(table.targets)):
        best = np.inf
        for edge in range(first, table.ends[row]):
            length = states[table.sources[edge]] + costs[table.slots[edge]]
            if length < best:
                best, edges[row] = length, edge
        states[table.targets[row]] = best
        first = np.intp(table.ends[row])


@kernel
def trace(
    table: Automaton, costs: np.ndarray, states: np.ndarray, edges: np.ndarray, chosen: np.ndarray
) -> None:
    """Set `chosen[aisle, step]` to the slots of a cheapest walk.

    `states` comes in infinite but for the start; `edges` is working memory.
    """
    for aisle in range(len(costs)):
        _relax(table, states, costs[aisle], edges[aisle])
    state = table.closed
    for aisle in range(len(costs) - 1, -1, -1):
        step = chosen.shape[1] - 1
        for row in range(len(table.targets) - 1, -1, -1):
            if table.steps[row] == step and table.targets[row] == state:
                edge = edges[aisle, row]
                chosen[aisle, step], state = table.slots[edge], table.sources[edge]
                step -= 1
