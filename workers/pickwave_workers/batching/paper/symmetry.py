"""The paper's "Symmetry": equations 37 to 39. A trolley that stands for several has no label."""

from pyscipopt import quicksum

from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.variables import Rows, TrolleyVariables


def early_orders_on_early_trolleys(n: Notation, fleet: list[TrolleyVariables]) -> Rows:
    """(37), (38): order o rides on one of the trolleys 0 to o."""
    for o in n.orders[: sum(t.copies == 1 for t in fleet)]:
        yield quicksum(t.z[o] for t in fleet[: o + 1]) == 1
        yield from (t.z[o] == 0 for t in fleet[o + 1 :])


def open_trolleys_in_order(n: Notation, fleet: list[TrolleyVariables]) -> Rows:
    """(39): an empty trolley takes the first order that is on no earlier one."""
    for number, t in enumerate(fleet):
        if number > 0 and t.copies == 1:
            for o in n.orders[1:]:
                placed_earlier = quicksum(r.z[o] for r in fleet[:number])
                yield t.z[o] >= 1 - placed_earlier - quicksum(t.z[:o])
