"""Planning again in mid-shift, round the trolleys that have started."""

import math

from msgspec import structs

from pickwave._pipeline.shift.reprinting import renumber
from pickwave._pipeline.shift.scheduling import latest_first
from pickwave._pipeline.shift.started import changes_to, keys_on, remainder
from pickwave._pipeline.shift.timetable import GRACE_SECONDS
from pickwave_common.errors import InputError
from pickwave_common.options import Options
from pickwave_common.plan import SHIFT_FORMAT, Baseline, Plan, Replan, Route
from pickwave_common.problem import Batches, Problem
from pickwave_common.shift.clock import ShiftClock
from pickwave_common.shift.wording import picker_name
from pickwave_common.wave import Wave


class Replanning:
    """An earlier plan set against a new wave. `remainder` is the wave that is still to plan.

    `started` and `waiting` are the earlier plan's trolleys, with the new plan's pickers and clock.
    """

    def __init__(self, wave: Wave, options: Options) -> None:
        assert options.replan is not None
        self.wave, self.options = wave, options
        self.old = old = Plan.from_json(options.replan)
        if len({route.id for route in old.trolleys}) < len(old.trolleys):
            raise InputError("the plan to replan has two trolleys with one id")
        started = {*options.started, *(old.replan.started if old.replan else ())}
        if unknown := sorted(started - {route.id for route in old.trolleys}):
            raise InputError(f"the plan to replan has no trolley {unknown[0]}, to have started")
        self._clock = ShiftClock(options.start)
        self._moved_on = self._clock.seconds_since(ShiftClock(old.rules.start))
        routes = [self._on_new_terms(route) for route in old.trolleys]
        self.started = [route for route in routes if route.id in started]
        self.waiting = [route for route in routes if route.id not in started]
        self.changes = changes_to(self.started, wave)
        self.remainder = remainder(wave, self.started, self.changes)
        self._index_of = {(o.id, o.part): at for at, o in enumerate(self.remainder.orders)}

    def now(self) -> float:
        """The new start; or if that is the old one, the time at which the last trolley started."""
        starts = (route.start or 0.0 for route in self.started)
        return 0.0 if self._moved_on else max([0.0, *starts])

    def free_from(self, num_pickers: int) -> list[float]:
        """When each picker is back from its started trolleys."""
        free = [self.now()] * num_pickers
        for route in self.started:
            if route.picker and route.picker <= num_pickers and route.end is not None:
                free[route.picker - 1] = max(free[route.picker - 1], route.end)
        return free

    def start_batches(self, problem: Problem) -> dict[int, list[int]]:
        """The orders that are left of each waiting trolley, as far as they still fit on it."""
        batches: dict[int, list[int]] = {}
        for route in self.waiting:
            batch = self._orders_left_on(route)
            while batch and not problem.holds(problem.load(batch)):
                batch.pop()
            batches[route.id] = batch
        return batches

    def printed_sequences(self, num_pickers: int) -> list[Batches]:
        sequences: list[Batches] = [[] for _ in range(num_pickers)]
        for route in sorted(self.waiting, key=lambda route: route.start or 0.0):
            batch = self._orders_left_on(route)
            if batch and route.picker and route.picker <= num_pickers:
                sequences[route.picker - 1].append(batch)
        return sequences

    def merged(self, plan: Plan, *, in_release_order: bool) -> Plan:
        """The plan of the remainder, with the started trolleys and what became of the others."""
        old, started = self.old, self.started
        used_ids = [r.id for r in old.trolleys] + list(old.replan.withdrawn if old.replan else ())
        routes, reprint = renumber(
            plan.trolleys, self.waiting, max(used_ids, default=0), in_release_order
        )
        withdrawn = {route.id for route in self.waiting} - {route.id for route in routes}
        routes = sorted([*started, *routes], key=lambda route: route.id)
        walked = math.fsum(route.distance for route in started)
        plan = structs.replace(
            plan,
            format=SHIFT_FORMAT,
            distance=round(plan.distance + walked, 6),
            lower_bound=None if plan.lower_bound is None else round(plan.lower_bound + walked, 6),
            baseline=Baseline(
                round(plan.baseline.distance + walked, 6), plan.baseline.trolleys + len(started)
            ),
            rules=structs.replace(
                plan.rules, trolleys=plan.rules.trolleys and plan.rules.trolleys + len(started)
            ),
            notes=(*plan.notes, *self._notes()),
            trolleys=tuple(routes),
            replan=Replan(
                started=tuple(route.id for route in started),
                reprint=tuple(reprint),
                withdrawn=tuple(sorted(withdrawn)),
                changed=tuple(self.changes),
            ),
        )
        if self.options.pickers is None:
            return plan
        late = self._late_on_started()
        if late:
            note = f"Late on started trolleys, whatever the pickers: {len(late):,} of the orders."
            plan = structs.replace(plan, notes=(*plan.notes, note))
        late += [(entry.seconds, entry.order) for entry in plan.late]
        work_time = round(math.fsum(route.tour_time for route in routes), 6)
        return structs.replace(plan, work_time=work_time, late=latest_first(late))

    def _orders_left_on(self, route: Route) -> list[int]:
        return sorted(self._index_of[key] for key in keys_on(route) if key in self._index_of)

    def _on_new_terms(self, route: Route) -> Route:
        """Pickers with names are known by them, and others by their numbers."""
        before, now = self.old.rules.pickers, self.options.pickers
        if now is None or route.start is None or route.end is None:
            return structs.replace(route, picker=None, start=None, end=None)
        picker = route.picker if route.picker and route.picker > 0 else None
        if isinstance(before, tuple) and isinstance(now, tuple):
            name = picker_name(before, picker)
            picker = next((n for n, one in enumerate(now, 1) if one.name == name), None)
        start, end = (round(seconds - self._moved_on, 6) for seconds in (route.start, route.end))
        return structs.replace(route, picker=picker, start=start, end=end)

    def _late_on_started(self) -> list[tuple[float, str]]:
        dues = {order.id: order.due for order in self.wave.orders if order.due}
        overruns = (
            (route.end - self._clock.deadline(dues[order]), order)
            for route in self.started
            for order in route.orders
            if order in dues and route.end is not None
        )
        return [(seconds, order) for seconds, order in overruns if seconds > 2 * GRACE_SECONDS]

    def _notes(self) -> list[str]:
        if self.options.pickers is None:
            if self.old.rules.pickers is None:
                return []
            return ["The earlier plan had a schedule. Without --pickers, this one has none."]
        if not self.now():
            return []
        return [
            f"No tour is planned before {self._clock.show(self.now())}, when the last started "
            "trolley left. If it is later by now, give the time as --start."
        ]
