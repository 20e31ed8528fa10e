"""How the routing DP's table names the costs of one aisle."""

from typing import NamedTuple

import numpy as np

# Cost slots: ACROSS + times, LINK + times, and WAYS + NUM_WAYS * block + way.
ACROSS, LINK, WAYS = 0, 3, 6

# FRONT, BACK and BOTH_ENDS say which ends the picker may use, not which must be used.
SKIP, ONCE, TWICE, FRONT, BACK, BOTH_ENDS = range(6)
NUM_WAYS = 6

NEVER = 2**29
"""In whole units, the cost of what is not allowed. Three of them add up without overflow."""


class Automaton(NamedTuple):
    """Row r sets state `targets[r]` to the least of `sources[k]` + `slots[k]` over its edges k.

    Its edges end at `ends[r]`, and it belongs to step `steps[r]` of the aisle. `pairs` says the
    same without an inner loop: each row is a target, then a source and slot twice over.
    """

    start: int
    closed: int
    num_states: int
    targets: np.ndarray
    steps: np.ndarray
    ends: np.ndarray
    sources: np.ndarray
    slots: np.ndarray
    pairs: np.ndarray
