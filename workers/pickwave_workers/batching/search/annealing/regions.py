"""The regions that a move's trolleys need: their scatter, and a name for the cache."""

from typing import Any

from pickwave_workers.batching.search.annealing.moves import stays
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.jit import inline
from pickwave_workers.lengths.scatter import new_tally, scatter_of_tally, tally_order
from pickwave_workers.splitmix import scramble


@inline
def set_scatter(state: AnnealingState, move: Any, side: int) -> int:
    """Set the scatter of the side's trolley after the move, and return a hash of its regions."""
    index, key, scatter = move.trolley[side], 0, 0.0
    for word in range(state.controls[0].scatter_words):
        tally = new_tally()
        for arriving in (move.first[1 - side], move.second[1 - side]):
            tally = tally_order(tally, state.orders[arriving].sketch[word])
        for place in range(state.trolleys[index].size):
            order = state.members[index, place]
            tally = tally_order(tally, state.orders[order].sketch[word] * stays(move, side, order))
        key = scramble(key + tally[0] + 1)
        scatter += scatter_of_tally(tally)
    move.scatter[side] = scatter
    return key
