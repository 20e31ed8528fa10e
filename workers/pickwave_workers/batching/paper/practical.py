"""The paper's "Practical considerations": tour time and workload balance."""

from collections import defaultdict

from pyscipopt import Expr, Model, quicksum

from pickwave_workers.batching.paper.extended import across, distance
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.variables import Rows, TrolleyVariables
from pickwave_workers.lengths.grid.geometry import Subaisle


def tour_time(n: Notation, t: TrolleyVariables) -> Expr:
    """Seconds of walking, by the approximation, and of picking."""
    picking = t.carried([order.pick_seconds for order in n.problem.orders])
    return distance(n, t) / n.problem.rules.speed + picking


def limit_tour_time(n: Notation, t: TrolleyVariables) -> Rows:
    yield tour_time(n, t) <= n.problem.rules.max_tour_time * t.alpha


def no_idle_walking(n: Notation, t: TrolleyVariables) -> Rows:
    """Keep a trolley from evening out the workload by a walk that fetches nothing.

    A subaisle of the first block may also lead to a pick further down its aisle.
    """
    wanted_by: dict[Subaisle, set[int]] = defaultdict(set)
    for o in n.orders:
        for aisle, block in n.reach[o]:
            wanted_by[aisle, block].add(o)
            wanted_by[aisle, 0].add(o)
    for edge, x in t.x.items():
        yield x <= quicksum(t.z[o] for o in sorted(wanted_by[edge]))
    yield t.d_we <= across(n, t)


class WorkloadRange:
    """The highest and the lowest workload, theta^max and theta^min.

    `settled` are workloads of trolleys outside the model.
    """

    def __init__(self, model: Model, n: Notation, settled: tuple[float, ...]) -> None:
        self.settled = settled
        self.ceiling = max(_highest_workload(n), *settled, 0)
        self.highest = model.addVar(lb=max(settled, default=0))
        self.lowest = model.addVar(ub=min(settled, default=self.ceiling))
        self.spread = self.highest - self.lowest

    def bracket_workloads(self, n: Notation, fleet: list[TrolleyVariables]) -> Rows:
        """A trolley that is not used does not count."""
        for t in fleet:
            work = _workload(n, t)
            yield self.highest >= work
            yield self.lowest <= work + self.ceiling * (1 - t.alpha)
        if n.problem.rules.max_spread is not None:
            yield self.spread <= n.problem.rules.max_spread


def _workload(n: Notation, t: TrolleyVariables) -> Expr:
    if n.problem.rules.balance == "baskets":
        return t.carried([order.baskets for order in n.problem.orders])
    return tour_time(n, t) if n.problem.rules.balance == "time" else distance(n, t)


def _highest_workload(n: Notation) -> float:
    """More than any trolley's workload: the big M of `bracket_workloads`."""
    rules, orders = n.problem.rules, n.problem.orders
    if rules.balance == "baskets":
        return sum(order.baskets for order in orders)
    walk = (len(n.aisles) + 1) * sum(n.D) + 2 * max(n.d0) + 2 * n.d1[-1]
    if rules.balance == "time":
        return walk / rules.speed + sum(order.pick_seconds for order in orders)
    return walk
