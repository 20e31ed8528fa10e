"""The plan checker. It shares no code with the solvers, and trusts no figure in the plan."""

from pickwave_common.checker.cargo import Cargo
from pickwave_common.checker.labels import check_labels
from pickwave_common.checker.limits import (
    Workload,
    check_baskets,
    check_load,
    check_release_order,
    check_rules,
    weigh,
)
from pickwave_common.checker.totals import check_figures, check_numbering, check_totals
from pickwave_common.checker.walk import Floor
from pickwave_common.plan import Plan, Route
from pickwave_common.wave import Wave

__all__ = ["check_plan"]


def check_plan(plan: Plan, wave: Wave) -> list[str]:
    """Every fault of the plan, as a sentence each. A sound plan has none."""
    floor = Floor(wave.layout, plan.rules.reversal)
    cargo = Cargo(wave)
    faults: list[str] = []
    workloads: list[Workload] = []
    for route in plan.trolleys:
        orders = cargo.orders_on(route)
        visits = cargo.visits_of(route)
        workload = weigh(route, orders, visits, wave, plan.rules)
        workloads.append(workload)
        found = (
            *cargo.check(route, orders, visits),
            *check_labels(route, orders),
            *check_load(orders, wave.trolley),
            *check_baskets(route, orders, wave.trolley, workload.baskets),
            *floor.check(route, cargo.bins_of(route)),
            *check_figures(route, workload),
        )
        faults += _name_trolley(route, found)
    return [
        *faults,
        *cargo.check_wave(plan),
        *check_numbering(plan),
        *check_release_order(workloads),
        *check_rules(workloads, plan.rules),
        *check_totals(plan),
    ]


def _name_trolley(route: Route, faults: tuple[str, ...]) -> list[str]:
    return [f"trolley {route.id}: {fault}" for fault in faults]
