"""The memory of a schedule: each picker's sequence of tours, and who is late. Times are seconds.

Tour t is the annealer's trolley t. A sequence is a ring of tours, linked through the picker's
*head*: an empty tour, of which there is one for each picker after those of the trolleys.

What can go wrong has a *level*. Level 0 is overtime, which is work after a picker's last window.
Level 1 is the lateness of the orders of priority 0, level 2 that of priority 1, and so on.
"""

from typing import NamedTuple

import numpy as np

OVERTIME = 0
NO_PICKER = -1

TICKS_A_SECOND = 10_000
"""Lateness is added up in whole ticks, so that taking it off again leaves no rounding error."""

TIMED_ORDER = np.dtype(
    [
        ("release", "f8"),
        ("deadline", "f8"),
        ("pick_seconds", "f8"),
        ("level", "i8"),
        ("tour", "i8"),
        ("lateness", "i8"),  # What it has added to its level: ticks, or 1 if late orders count.
    ]
)

TOUR = np.dtype(
    [
        ("picker", "i8"),  # `NO_PICKER` for a trolley that is not in use.
        ("next", "i8"),
        ("previous", "i8"),
        ("size", "i8"),  # Its number of orders.
        ("length", "i8"),  # Of its route, in the provider's units.
        ("duration", "f8"),
        ("release", "f8"),  # The latest of its orders'.
        ("deadline", "f8"),  # The earliest of its orders'.
        ("end", "f8"),
        ("recount", "i8"),  # Whether any of its orders may have added to the levels' lateness.
    ]
)

PICKER = np.dtype(
    [
        ("first_window", "i8"),
        ("last_window", "i8"),
        ("cost", "f8"),  # Of its overtime and its late orders, at the present penalties.
        ("overtime", "i8"),  # In ticks.
    ]
)

LEVEL = np.dtype(
    [
        ("lateness", "i8"),
        ("best_lateness", "i8"),  # That of the best plan.
        ("penalty", "f8"),  # The working time that a second of lateness counts as.
        ("most_penalty", "f8"),
    ]
)

TERMS = np.dtype(
    [
        ("setup_seconds", "f8"),
        ("units_a_second", "f8"),  # The provider's units of length that are walked in a second.
        ("haste", "f8"),  # Tours are timed as if they were walked so many times as fast.
        ("counts_orders", "i8"),  # Whether late orders are counted, rather than their seconds.
        ("step", "f8"),  # An order that is late at all is priced as if so many seconds later.
        ("horizon", "f8"),  # The seconds of lateness that its price levels off at.
        ("spread_is_capped", "i8"),
        ("repairs", "i8"),  # This and the next are as in `SchedulingParameters`.
        ("resequencings", "i8"),
        ("recovery_share", "f8"),  # Of the time, trolleys show the annealer their recovery.
        ("own_recovery_share", "f8"),  # Of the time, at least the part due to their own orders.
        ("recovery_draw", "f8"),  # Random, below 1: the present time is within all larger shares.
    ]
)

RESEQUENCING = np.dtype(
    [
        ("tour", "i8"),
        ("partner", "i8"),
        ("is_swap", "i8"),  # The two change places; otherwise the tour follows the partner.
        ("followed", "i8"),  # What the tour followed before.
        ("is_made", "i8"),
    ]
)


class Timetable(NamedTuple):
    """The arrays of records have the types above.

    Tour t holds `members[t, : tours[t].size]`. `windows` has a row of begin and end for each of
    every picker's windows. `best_tours` is a copy of `tours` for the best plan.
    """

    seed: np.ndarray
    terms: np.ndarray
    resequencing: np.ndarray
    orders: np.ndarray
    tours: np.ndarray
    members: np.ndarray
    pickers: np.ndarray
    windows: np.ndarray
    levels: np.ndarray
    best_tours: np.ndarray
