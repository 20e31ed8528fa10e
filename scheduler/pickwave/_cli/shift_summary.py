"""The summary's lines on a schedule and on a replan."""

from collections.abc import Iterator

from pickwave_common.plan import Plan, Replan, Route
from pickwave_common.shift.clock import ShiftClock
from pickwave_common.shift.wording import id_ranges, picker_name, span

_SHOWN = 12


def heading(plan: Plan) -> str:
    """The headings of `times`."""
    return "" if plan.rules.pickers is None else "  Start      End        Picker"


def times(plan: Plan, route: Route) -> str:
    """Further columns of a trolley's row in the table."""
    if route.start is None or route.end is None:
        return ""
    clock = ShiftClock(plan.rules.start)
    start, end = clock.show(route.start), clock.show(route.end)
    return f"  {start:11}{end:11}{picker_name(plan.rules.pickers, route.picker)}"


def lines(plan: Plan) -> Iterator[str]:
    if plan.work_time is not None and plan.trolleys:
        yield from _schedule(plan, plan.work_time)
    if plan.replan is not None:
        yield from _replan(plan.replan)


def _schedule(plan: Plan, work_time: float) -> Iterator[str]:
    pickers = len({route.picker for route in plan.trolleys} - {None})
    end = ShiftClock(plan.rules.start).show(max(route.end or 0.0 for route in plan.trolleys))
    people = "1 picker" if pickers == 1 else f"{pickers:,} pickers"
    yield f"Work      {span(work_time)} for {people}; the last tour ends at {end}"
    yield f"Late      {len(plan.late) or 'none'} of the orders"
    for entry in plan.late[:_SHOWN]:
        yield f"Late: order {entry.order}, by {span(entry.seconds)}"
    if len(plan.late) > _SHOWN:
        yield f"Late: {len(plan.late) - _SHOWN:,} more, listed in the plan file"


def _replan(replan: Replan) -> Iterator[str]:
    yield f"Started, and kept as printed: {id_ranges(replan.started)}"
    yield f"Lists to print again: {id_ranges(replan.reprint)}"
    yield f"Lists to withdraw: {id_ranges(replan.withdrawn)}"
    for change in replan.changed[:_SHOWN]:
        yield f"Changed on started trolley {change.trolley}: order {change.order}: {change.cause}"
    if len(replan.changed) > _SHOWN:
        yield f"Changed: {len(replan.changed) - _SHOWN:,} more, listed in the plan file"
    if replan.changed:
        yield "Nothing more is planned for those orders: settle them by hand."
