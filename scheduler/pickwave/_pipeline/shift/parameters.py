"""The tuning constants of timing the tours."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TimetableParams:
    """Bounds on the work of moving whole tours. They count work, so that a replay is the same."""

    most_work: int = 300_000
    """Tours timed and pickers scored in all. It runs within the pipeline, which must not stall."""

    most_placements: int = 100_000
    """Tours placed in all while choosing which to let be late, for the same reason."""

    restarts_a_tour: int = 6
    """New descents from a shaken timetable, for each tour, while there is work left."""

    shake_moves: int = 3
    """Tours moved at random before a new descent: enough that one move does not undo them."""

    staffing_precision: float = 0.03
    """The estimate of pickers is sought to within this share, as each try times every tour."""


TIMETABLE = TimetableParams()
