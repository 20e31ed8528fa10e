"""The annealing loop. For each move it

1. draws one or two orders to relocate or swap (`moves.py`);
2. draws the most that the move may cost, by the Metropolis rule, less the penalty for overloading;
3. skips the move if moves like it have cost far more than that (`forecasts.py`);
4. finds the two new route lengths in a cache, or lets the move wait until enough others do to fill
   the provider's sixteen lanes (`measuring.py`);
5. makes the move if it costs no more than it may (`acceptance.py`), lateness included if there are
   pickers (`timekeeper.py`).
"""

from typing import Any

from pickwave_workers.batching.search.annealing.acceptance import decide
from pickwave_workers.batching.search.annealing.forecasts import forecast_for, is_hopeless
from pickwave_workers.batching.search.annealing.measuring import (
    measure_waiting_moves,
    request_lengths,
)
from pickwave_workers.batching.search.annealing.moves import overload_change, propose, setup_change
from pickwave_workers.batching.search.annealing.parameters import ANNEALING
from pickwave_workers.batching.search.annealing.penalties import adjust_penalties
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.annealing.timekeeper import has_schedule
from pickwave_workers.batching.search.annealing.trolleys import keep_if_best
from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.callbacks import call
from pickwave_workers.lengths.lanes import LANES
from pickwave_workers.splitmix import random_bits

_PENALTY_PERIOD = ANNEALING.penalty_period


@inline
def _draw_promising_move(state: AnnealingState, move: Any) -> bool:
    """Steps 1 to 3. False if there is no move worth measuring."""
    if not propose(state, move):
        return False
    controls, bits = state.controls[0], random_bits(state.seed)
    # A rise in cost is accepted with probability exp(-rise / temperature).
    exponential = state.exponentials[(bits >> 8) & (len(state.exponentials) - 1)]
    move.threshold = controls.temperature * exponential
    move.threshold -= controls.overload_penalty * overload_change(state, move)
    if controls.setup_length:
        move.threshold -= setup_change(state, move)
    move.forecast = forecast_for(state, move)
    return not is_hopeless(state, move, bits)


@kernel
def anneal(state: AnnealingState, tries: int) -> None:
    """Try so many moves at the present temperature."""
    totals = state.totals[0]
    state.measurer.queue.starts[0] = 0
    for tries_left in range(tries - 1, -1, -1):
        totals.tries += 1
        # The moves from `first_ready` up to before `end_ready` have their lengths.
        first_ready = end_ready = totals.waiting_moves
        move = state.moves[totals.waiting_moves]
        if _draw_promising_move(state, move):
            end_ready += 1
            if request_lengths(state, move):
                first_ready = totals.waiting_moves = end_ready

        lanes_are_full = totals.lanes_used > LANES - 2
        if lanes_are_full or (tries_left == 0 and totals.lanes_used > 0):
            measure_waiting_moves(state)
            first_ready = 0
        for index in range(first_ready, end_ready):
            decide(state, index)

        if tries_left % _PENALTY_PERIOD == 0:
            keep_if_best(state)
            # Waiting moves keep the old penalties; they are few, and the change is slight.
            adjust_penalties(state)
            if has_schedule(state.timekeeper):
                call(state.timekeeper.revise, 0, 0)
