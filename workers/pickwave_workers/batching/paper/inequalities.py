"""The paper's "Improving the linear programming relaxation": equations 40 to 47."""

import math

from pyscipopt import quicksum

from pickwave_common.wave import TOLERANCE
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.variables import Rows, TrolleyVariables


def use_the_first_trolleys(n: Notation, fleet: list[TrolleyVariables]) -> Rows:
    """(40): as many trolleys are used as the load needs."""
    needed = n.problem.least_trolleys()
    for number, t in enumerate(fleet[:needed]):
        yield t.copies * t.alpha >= min(t.copies, needed - number)


def edge_carries_its_baskets(n: Notation, t: TrolleyVariables) -> Rows:
    """(41): x is at least the share of the trolley taken by orders that need the edge."""
    for edge, orders in n.phi.items():
        if most := min(n.B, sum(n.b[o] for o in orders)):
            yield t.x[edge] >= quicksum(n.b[o] / most * t.z[o] for o in orders)


def edge_walked_often_enough(n: Notation, fleet: list[TrolleyVariables]) -> Rows:
    """(42): an edge is walked by enough trolleys to carry the orders that need it."""
    for edge, orders in n.phi.items():
        times = math.ceil(sum(n.b[o] for o in orders) / n.B / (1 + TOLERANCE))
        yield quicksum(t.copies * t.x[edge] for t in fleet) >= times


def block_one_between_its_ends(n: Notation, t: TrolleyVariables) -> Rows:
    """(43), (44): the first block's aisles lie between the two that are marked."""
    for a in n.aisles:
        yield t.beta1[a] <= quicksum(t.gamma_l1[a:])
        yield t.beta1[a] <= quicksum(t.gamma_f1[: a + 1])


def later_blocks_between_their_ends(n: Notation, t: TrolleyVariables) -> Rows:
    """(45), (46): so do the aisles of the later blocks."""
    for a in n.aisles:
        yield t.beta2[a] <= quicksum(t.gamma_l2[a:])
        yield t.beta2[a] <= quicksum(t.gamma_f2[: a + 1])


def span_of_each_order(n: Notation, t: TrolleyVariables) -> Rows:
    """(47): the trolley walks across at least the width of each of its orders."""
    for o, edges in enumerate(n.forced):
        if edges and (span := n.d1[max(edges)[0]] - n.d1[min(edges)[0]]):
            yield t.d_we >= span * t.z[o]
