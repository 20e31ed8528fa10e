"""What the annealer asks of a schedule. The answers are in `scheduling/timekeeping.py`.

They are called by address, so a search without pickers compiles none of that.
"""

from typing import NamedTuple

from pickwave_workers.jit import inline
from pickwave_workers.lengths.callbacks import Callback


class Timekeeper(NamedTuple):
    """Kernels that keep a schedule in step with the plan. `index` is that of a move.

    `try_move(index, _)` says whether the lateness that the move adds is within its threshold, and
    `settle_move(index, is_made)` must follow. `keep_if_better(spread, _)` says whether the plan
    beats the best, lateness included. `revise(_, _)` changes the sequences and their penalties.
    """

    try_move: Callback = Callback()
    settle_move: Callback = Callback()
    keep_if_better: Callback = Callback()
    revise: Callback = Callback()


@inline
def has_schedule(timekeeper: Timekeeper) -> bool:
    return timekeeper.try_move.code != 0
