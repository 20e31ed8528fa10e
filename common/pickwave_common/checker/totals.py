"""The figures that a plan states about itself."""

from collections.abc import Iterator
from itertools import pairwise

from pickwave_common.checker.limits import Workload
from pickwave_common.checker.numbers import ROUNDING, at_most, same, spell
from pickwave_common.plan import Plan, Route

TIME_ROUNDING = 0.01


def check_figures(route: Route, workload: Workload) -> Iterator[str]:
    """A file may leave these two out, and they then read as zero."""
    if route.baskets and route.baskets != workload.baskets:
        yield f"it states {route.baskets} baskets, but its orders take {workload.baskets}"
    if route.tour_time and not same(route.tour_time, workload.time, TIME_ROUNDING):
        yield (
            f"it states a tour time of {spell(route.tour_time)} s, "
            f"but takes {spell(workload.time)} s"
        )


def check_numbering(plan: Plan) -> Iterator[str]:
    for earlier, later in pairwise(plan.trolleys):
        if later.id <= earlier.id:
            yield f"trolley {later.id} follows trolley {earlier.id}; their numbers must rise"


def check_totals(plan: Plan) -> Iterator[str]:
    total = sum(route.distance for route in plan.trolleys)
    slack = ROUNDING * (len(plan.trolleys) + 1)
    distance, bound = plan.distance, plan.lower_bound
    if not same(distance, total, slack):
        yield f"the plan gives a distance of {spell(distance)}, but its walks total {spell(total)}"
    if bound is not None and not at_most(bound, distance, slack):
        yield f"the lower bound of {spell(bound)} is above the distance of {spell(distance)}"
    if plan.status == "optimal" and (bound is None or not same(bound, distance, slack)):
        yield "the plan is called optimal, but has no lower bound equal to its distance"
