"""The paper's "Improving the linear programming relaxation": equations 40 to 47."""

import math

from pyscipopt import quicksum

from pickwave_common.wave import TOLERANCE
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.variables import Rows, Trolley


def use_the_first_trolleys(n: Notation, fleet: list[Trolley]) -> Rows:
    """(40)"""
    needed = n.problem.least_trolleys()
    for number, t in enumerate(fleet[:needed]):
        yield t.copies * t.alpha >= min(t.copies, needed - number)


def edge_carries_its_baskets(n: Notation, t: Trolley) -> Rows:
    """(41)"""
    for edge, orders in n.phi.items():
        if most := min(n.B, sum(n.b[o] for o in orders)):
            yield t.x[edge] >= quicksum(n.b[o] / most * t.z[o] for o in orders)


def edge_walked_often_enough(n: Notation, fleet: list[Trolley]) -> Rows:
    """(42)"""
    for edge, orders in n.phi.items():
        times = math.ceil(sum(n.b[o] for o in orders) / n.B / (1 + TOLERANCE))
        yield quicksum(t.copies * t.x[edge] for t in fleet) >= times


def block_one_between_its_ends(n: Notation, t: Trolley) -> Rows:
    """(43), (44)"""
    for a in n.aisles:
        yield t.beta1[a] <= quicksum(t.gamma_l1[a:])
        yield t.beta1[a] <= quicksum(t.gamma_f1[: a + 1])


def later_blocks_between_their_ends(n: Notation, t: Trolley) -> Rows:
    """(45), (46)"""
    for a in n.aisles:
        yield t.beta2[a] <= quicksum(t.gamma_l2[a:])
        yield t.beta2[a] <= quicksum(t.gamma_f2[: a + 1])


def span_of_each_order(n: Notation, t: Trolley) -> Rows:
    """(47)"""
    for o, edges in enumerate(n.forced):
        if edges and (span := n.d1[max(edges)[0]] - n.d1[min(edges)[0]]):
            yield t.d_we >= span * t.z[o]
