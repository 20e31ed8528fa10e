"""The plan checker. It shares no code with the solvers, and trusts no figure in the plan."""

from collections.abc import Iterator

from pickwave_common.checker.grid_walk import GridWalkCheck
from pickwave_common.checker.labels import check_labels
from pickwave_common.checker.limits import (
    Workload,
    check_baskets,
    check_load,
    check_release_order,
    check_rules,
    workload_of,
)
from pickwave_common.checker.network_walk import NetworkWalkCheck
from pickwave_common.checker.picks import PickCheck
from pickwave_common.checker.policy import PolicyCheck
from pickwave_common.checker.schedule import check_schedule
from pickwave_common.checker.started import check_started, set_started_aside
from pickwave_common.checker.totals import check_figures, check_numbering, check_totals
from pickwave_common.plan import Plan, Route
from pickwave_common.wave import Wave

__all__ = ["check_plan"]


def check_plan(plan: Plan, wave: Wave) -> list[str]:
    """Every fault of the plan, as a sentence each. A sound plan has none."""
    walks = _walk_check(wave, plan)
    policy = PolicyCheck(wave.layout, plan.rules.policy)
    routes, rest = set_started_aside(plan, wave)
    picks = PickCheck(rest)
    faults: list[str] = []
    workloads: list[Workload] = []
    for route in routes:
        orders = picks.orders_on(route)
        visits = picks.visits_of(route)
        workload = workload_of(route, orders, visits, wave, plan.rules)
        workloads.append(workload)
        found = (
            *picks.check(route, orders, visits),
            *check_labels(route, orders),
            *check_load(orders, wave.trolley),
            *check_baskets(route, orders, wave.trolley, workload.baskets),
            *walks.check(route, picks.bins_of(route)),
            *policy.check(route, picks.bins_of(route)),
            *check_figures(route, workload),
        )
        faults += _name_trolley(route, found)
    # A schedule has deadlines in its place, and the site's own batches may mix urgencies.
    if plan.rules.pickers is None and plan.batching.method != "given":
        faults += check_release_order(workloads)
    return [
        *policy.check_floor(),
        *_check_no_reversal_applies(wave, plan),
        *faults,
        *picks.check_wave(plan),
        *check_numbering(plan),
        *check_rules(workloads, plan.rules),
        *check_totals(plan),
        *check_started(plan, wave),
        *check_schedule(plan, wave, {workload.trolley: workload.time for workload in workloads}),
    ]


def _walk_check(wave: Wave, plan: Plan) -> GridWalkCheck | NetworkWalkCheck:
    if wave.layout.network is not None:
        return NetworkWalkCheck(wave.layout.network)
    return GridWalkCheck(wave.layout, plan.rules.reversal)


def _check_no_reversal_applies(wave: Wave, plan: Plan) -> Iterator[str]:
    if not plan.rules.reversal and not wave.layout.is_plain_grid:
        yield "routing no-reversal means nothing on a floor that is not a plain grid"


def _name_trolley(route: Route, faults: tuple[str, ...]) -> list[str]:
    return [f"trolley {route.id}: {fault}" for fault in faults]
