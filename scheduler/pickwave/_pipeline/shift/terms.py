"""From the orders' written times and the pickers' hours to a problem in seconds."""

import math
from collections.abc import Iterator
from datetime import datetime
from functools import cache

from msgspec import structs

from pickwave_common.errors import InfeasibleError, InputError
from pickwave_common.options import Rules
from pickwave_common.problem import Problem
from pickwave_common.shift.clock import ShiftClock, is_date_alone, is_time_of_day, working_windows
from pickwave_common.wave import Wave


class ShiftTerms:
    """Each order's deadline, release and priority, and each picker's windows.

    Raises `InputError` if a time cannot be set against the start.
    """

    def __init__(self, wave: Wave, rules: Rules) -> None:
        assert rules.pickers is not None
        if wave.time_question:
            raise InputError(wave.time_question)
        self.wave, self.clock = wave, ShiftClock(rules.start)
        deadline, release = cache(self.clock.deadline), cache(self.clock.release)
        try:
            self.deadlines = [deadline(o.due) if o.due else math.inf for o in wave.orders]
            self.releases = [
                max(0.0, release(o.release)) if o.release else 0.0 for o in wave.orders
            ]
            self.windows = working_windows(rules.pickers, self.clock)
        except (ValueError, OverflowError) as error:
            raise InputError(
                f"a time of the wave or the pickers is not ISO 8601: {error}"
            ) from None
        if wave.orders and not any(self.windows):
            raise InfeasibleError(f"every picker's hours end before the start, {rules.start}")
        if rules.max_tour_time is not None and rules.max_tour_time <= rules.setup_time:
            raise InfeasibleError("the set-up time alone takes up the maximum tour time")
        # A wave that 1.0 stored, or one built by hand, may have ranks and nothing behind them.
        by_rank = not any(order.due or order.priority for order in wave.orders)
        self.priorities = [order.rank if by_rank else order.priority for order in wave.orders]

    def added_to(self, problem: Problem, free_from: list[float]) -> Problem:
        """The problem with these terms, and with each picker's windows from when it is free."""
        terms = zip(problem.orders, self.deadlines, self.releases, self.priorities, strict=True)
        orders = [
            structs.replace(order, deadline=deadline, release=release, priority=priority)
            for order, deadline, release, priority in terms
        ]
        pickers = tuple(
            tuple((max(begin, free), end) for begin, end in windows if end > free)
            for windows, free in zip(self.windows, free_from, strict=True)
        )
        problem = structs.replace(problem, orders=orders, pickers=pickers)
        if (most := problem.rules.max_tour_time) is None:
            return problem
        return problem.with_rules(max_tour_time=most - problem.rules.setup_time)

    def notes(self) -> Iterator[str]:
        """What was assumed about the times."""
        clock = self.clock
        dues = {order.due for order in self.wave.orders} - {""}
        times = dues | {order.release for order in self.wave.orders if order.release}
        if any(map(is_date_alone, dues)):
            yield "A due date with no time is taken as the end of that day."
        if clock.zone and not all(map(_has_zone, times)):
            yield f"Times with no time zone are taken to be in that of the start, {clock.zone}."
        undated = [clock.moment(clock.deadline(text)) for text in times if is_time_of_day(text)]
        if undated and max(undated).date() > clock.start.date():
            yield f"Times with no date, up to {max(undated):%H:%M}, are taken as the next day's."
        if overdue := sum(deadline <= 0 for deadline in self.deadlines):
            yield f"Already due at the start: {overdue:,} of {len(self.deadlines):,} orders."


def _has_zone(text: str) -> bool:
    return not is_time_of_day(text) and datetime.fromisoformat(text).tzinfo is not None
