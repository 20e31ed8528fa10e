"""Giving routed trolleys their pickers and times, and naming the orders that are late."""

import math

from msgspec import structs

from pickwave._pipeline.shift.list_scheduling import list_schedule
from pickwave._pipeline.shift.resequencing import resequence
from pickwave._pipeline.shift.staffing import (
    Staffing,
    estimate_staffing,
    halved_to_be_in_time,
    staffed_hours,
)
from pickwave._pipeline.shift.terms import ShiftTerms
from pickwave._pipeline.shift.timetable import GRACE_SECONDS, Sequences, Timetabling, tour_of
from pickwave._pipeline.steps import Outcome
from pickwave_common.errors import InfeasibleError
from pickwave_common.plan import SHIFT_FORMAT, Late, Plan, Route
from pickwave_common.problem import Batches, Problem
from pickwave_workers.routing.floors import view_of


class Schedule:
    """The best timetable found for these routes, which are those of the outcome's batches.

    `printed` holds the sequences of an earlier plan. They are kept unless others are less late.
    """

    def __init__(
        self, problem: Problem, outcome: Outcome, routes: list[Route], printed: list[Batches] | None
    ) -> None:
        self.problem, self.batches, self.routes = problem, outcome.batches, routes
        tours = [
            tour_of([problem.orders[o] for o in batch], problem.rules.setup_time + route.tour_time)
            for batch, route in zip(self.batches, routes, strict=True)
        ]
        self.timetabling = timetabling = Timetabling(tours, problem.pickers, problem.rules.lateness)
        as_printed = self._as_tours(printed)
        starts = [as_printed, self._as_tours(outcome.sequences), list_schedule(timetabling)]
        self.sequences = resequence(timetabling, min(filter(None, starts), key=timetabling.score))
        self.score = timetabling.score(self.sequences)
        if as_printed and (old := timetabling.score(as_printed))[:2] == self.score[:2]:
            self.sequences, self.score = as_printed, old

    def falls_short(self) -> bool:
        """Whether an order is late, or a tour fits in nobody's hours."""
        return bool(self.score.unplaced or self.score.lateness)

    def added_to(self, plan: Plan, terms: ShiftTerms) -> Plan:
        """The plan with its trolleys timed and numbered by their start.

        Raises `InfeasibleError` if they do not fit in the pickers' hours.
        """
        if self.score.unplaced:
            raise InfeasibleError(self._say_what_does_not_fit(terms))
        timed = sorted(
            (round(start or 0.0, 6), picker, position, index)
            for picker, sequence in enumerate(self.sequences)
            for position, (index, start) in enumerate(self.timetabling.starts(picker, sequence))
        )
        routes, late = [], []
        for number, (start, picker, _, index) in enumerate(timed, 1):
            duration = round(self.timetabling.tours[index].duration, 6)
            end = round(start + duration, 6)
            times = {"tour_time": duration, "start": start, "end": end}
            routes.append(
                structs.replace(self.routes[index], id=number, picker=picker + 1, **times)
            )
            late += [
                (end - terms.deadlines[order], terms.wave.orders[order].id)
                for order in self.batches[index]
                if end > terms.deadlines[order] + 2 * GRACE_SECONDS
            ]
        staffing = self._staffing(terms, len(late)) if late else None
        # The shortest walk is the least work only if set-up is free, and no deadline is missed.
        proof_holds = not late and (not plan.rules.setup_time or len(routes) <= 1)
        return structs.replace(
            plan,
            format=SHIFT_FORMAT,
            status=plan.status if proof_holds else "feasible",
            trolleys=tuple(routes),
            work_time=round(math.fsum(route.tour_time for route in routes), 6),
            late=latest_first(late),
            pickers_needed=staffing.pickers if staffing else None,
            notes=(*plan.notes, *terms.notes(), *([_advise(staffing)] if staffing else [])),
        )

    def _as_tours(self, sequences: list[Batches] | None) -> Sequences | None:
        """None unless the sequences hold just these batches."""
        if sequences is None:
            return None
        index_of = {frozenset(batch): index for index, batch in enumerate(self.batches)}
        found = [[index_of.get(frozenset(batch), -1) for batch in own] for own in sequences]
        complete = sorted(index for own in found for index in own) == sorted(index_of.values())
        return found if complete else None

    def _staffing(self, terms: ShiftTerms, late: float) -> Staffing:
        """Further pickers are taken to work whenever anyone does, from now on."""
        now = min(windows[0][0] for windows in self.problem.pickers if windows)
        staffed = staffed_hours(terms.windows)
        hours = tuple((max(begin, now), end) for begin, end in staffed if end > now)
        tours = halved_to_be_in_time(
            self.problem, view_of(terms.wave), self.batches, self.timetabling.tours, hours
        )
        return estimate_staffing(self.problem, list(tours), hours, late)

    def _say_what_does_not_fit(self, terms: ShiftTerms) -> str:
        windows = [window for picker in self.problem.pickers for window in picker]
        for batch, tour in zip(self.batches, self.timetabling.tours, strict=True):
            if not any(max(begin, tour.release) + tour.duration <= end for begin, end in windows):
                last = max(batch, key=terms.releases.__getitem__)
                after = f" after its release at {terms.clock.show(tour.release)}"
                return (
                    f"the tour of order {terms.wave.orders[last].id!r} takes {tour.duration:,.0f} "
                    f"s, and no picker works so long without a break{after if tour.release else ''}"
                )
        hours = sum(end - begin for begin, end in windows) / 3600
        enough = self._staffing(terms, math.inf).pickers
        return (
            f"no schedule was found within the pickers' hours: {self.score.unplaced:,} of "
            f"{len(self.batches):,} tours are left over, with {self.score.work_time / 3600:,.1f} h "
            f"of work in {hours:,.1f} h"
            + (f"; about {enough:,} pickers would do" if enough else "")
        )


def latest_first(late: list[tuple[float, str]]) -> tuple[Late, ...]:
    """From seconds and order ids. An order in several parts is as late as its last."""
    seconds_of = {order: seconds for seconds, order in sorted(late)}
    by_lateness = sorted(seconds_of.items(), key=lambda entry: -entry[1])
    return tuple(Late(order, round(seconds, 6)) for order, seconds in by_lateness)


def _advise(staffing: Staffing) -> str:
    if staffing.pickers is None:
        return "More pickers would not help: the late orders are due too soon for any tour."
    if not staffing.hopeless:
        return f"About {staffing.pickers:,} pickers would meet every deadline."
    return (
        f"About {staffing.pickers:,} pickers would meet all deadlines but {staffing.hopeless:,}, "
        "which come too soon for any tour."
    )
