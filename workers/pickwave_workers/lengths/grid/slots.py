"""The routing DP's transition table, and the slots from which it reads the costs of one aisle.

The table depends only on the floor's shape. For each aisle, the DP fills a short vector of costs,
and every transition names the slot of that vector that it pays.
"""

from typing import NamedTuple

import numpy as np

# ACROSS + n: walking a cross-aisle on to the next aisle n times (0 to 2). ACROSS itself is free.
# LINK + n: walking the depot's link to this aisle n times (0 to 2).
# WAYS + NUM_WAYS * block + way: working this aisle's subaisle of a block in one of the ways below.
ACROSS, LINK, WAYS = 0, 3, 6

# The ways to work a subaisle, which are the edge configurations of Ratliff and Rosenthal (1983):
# stay out; walk through once or twice; enter and turn back, from the front, the back or both ends.
# FRONT, BACK and BOTH_ENDS say which ends the picker may use, not which must be used.
SKIP, ONCE, TWICE, FRONT, BACK, BOTH_ENDS = range(6)
NUM_WAYS = 6

NEVER = 2**29
"""In whole units, the cost of what is not allowed. Three of them add up without overflow."""


class Automaton(NamedTuple):
    """The transitions across one aisle, grouped into a row for each state that they lead to.

    A row sets its target to the least, over its edges, of the source's value plus the slot's cost.
    States are indices into one buffer of values.
    """

    start: int
    """The state before the first aisle, in which nothing is walked."""
    closed: int
    """The state of a finished tour."""
    num_states: int
    """The size of the buffer."""
    targets: np.ndarray
    """For each row, the state that it sets."""
    steps: np.ndarray
    """For each row, the decision within the aisle that it belongs to."""
    ends: np.ndarray
    """For each row, where its edges end in `sources` and `slots`."""
    sources: np.ndarray
    """For each edge, the state that it leaves."""
    slots: np.ndarray
    """For each edge, the slot of its cost."""
    pairs: np.ndarray
    """The same table without an inner loop: rows of target, source, slot, source, slot."""
