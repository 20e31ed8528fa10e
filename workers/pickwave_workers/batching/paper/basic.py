"""The paper's "Basic formulation": equations 2 to 15."""

from pyscipopt import Variable, quicksum

from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.variables import Rows, TrolleyVariables


def assign_each_order(n: Notation, fleet: list[TrolleyVariables]) -> Rows:
    """(2): every order rides on one trolley."""
    for o in n.orders:
        yield quicksum(t.copies * t.z[o] for t in fleet) == 1


def used_if_it_has_orders(n: Notation, t: TrolleyVariables) -> Rows:
    """(3), (4): alpha is 1 just if some z is."""
    yield from (z <= t.alpha for z in t.z)
    yield t.alpha <= quicksum(t.z)


def capacity(n: Notation, t: TrolleyVariables) -> Rows:
    """(5), once for each of the trolley's limits."""
    for k, limit in enumerate(n.problem.capacity):
        # Below 1, SCIP's tolerance is absolute.
        unit = min(limit, 1)
        loads = [order.load[k] / unit for order in n.problem.orders]
        yield t.carried(loads) <= limit / unit * t.alpha


def used_if_it_walks(n: Notation, t: TrolleyVariables) -> Rows:
    """(6), (7): alpha is 1 just if some x is."""
    yield from (t.alpha >= x for x in t.x.values())
    yield t.alpha <= quicksum(t.x.values())


def aisles_of_block_one(n: Notation, t: TrolleyVariables) -> Rows:
    """(8): beta1 is the first block's x."""
    yield from (t.beta1[a] == t.x[a, 0] for a in n.aisles)


def first_aisle_of_block_one(n: Notation, t: TrolleyVariables) -> Rows:
    """(9)-(11): gamma_f1 marks the first aisle walked in the first block."""
    return mark_first(t.gamma_f1, t.beta1, t.alpha)


def last_aisle_of_block_one(n: Notation, t: TrolleyVariables) -> Rows:
    """(12)-(14): gamma_l1 marks the last aisle walked in the first block."""
    return mark_first(t.gamma_l1[::-1], t.beta1[::-1], t.alpha)


def cover_each_product(n: Notation, t: TrolleyVariables) -> Rows:
    """(15): the trolley walks an edge of every product of its orders."""
    for o in n.orders:
        for q in n.Q[o]:
            yield quicksum(t.x[edge] for edge in sorted(q)) >= t.z[o]


def mark_first(gamma: list[Variable], beta: list[Variable], alpha: Variable) -> Rows:
    """If alpha is 1, gamma marks the first aisle whose beta is 1."""
    yield quicksum(gamma) == alpha
    for a, marked in enumerate(gamma):
        yield marked <= beta[a]
        yield marked >= beta[a] - quicksum(beta[:a])
