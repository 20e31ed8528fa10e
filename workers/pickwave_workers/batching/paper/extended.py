"""The paper's "Extending the formulation": equations 21 to 36."""

from pyscipopt import Expr, quicksum

from pickwave_workers.batching.paper.basic import mark_first
from pickwave_workers.batching.paper.notation import Notation
from pickwave_workers.batching.paper.variables import Rows, TrolleyVariables, at


def visits_later_blocks(n: Notation, t: TrolleyVariables) -> Rows:
    """(21)-(23): alpha_hat is 1 just if an edge beyond the first block is walked."""
    later = [x for (_, block), x in t.x.items() if block > 0]
    yield t.alpha_hat <= t.alpha
    yield from (t.alpha_hat >= x for x in later)
    yield t.alpha_hat <= quicksum(later)


def aisles_of_later_blocks(n: Notation, t: TrolleyVariables) -> Rows:
    """(24), (25): beta2 is 1 for the aisles walked beyond the first block."""
    for a in n.aisles:
        yield t.beta2[a] <= t.alpha_hat
        yield from (t.beta2[a] >= t.x[a, block] for block in n.blocks[1:])


def first_aisle_of_later_blocks(n: Notation, t: TrolleyVariables) -> Rows:
    """(26)-(28): gamma_f2 marks the first of those aisles."""
    return mark_first(t.gamma_f2, t.beta2, t.alpha_hat)


def detour_west(n: Notation, t: TrolleyVariables) -> Rows:
    """(29): there and back, if that aisle lies west of the first block's first."""
    beyond = at(n.d1, t.gamma_f1) - at(n.d1, t.gamma_f2)
    yield t.z_f >= 2 * beyond - 2 * n.d1[-1] * (1 - t.alpha_hat)


def last_aisle_of_later_blocks(n: Notation, t: TrolleyVariables) -> Rows:
    """(30)-(32): gamma_l2 marks the last aisle walked beyond the first block."""
    return mark_first(t.gamma_l2[::-1], t.beta2[::-1], t.alpha_hat)


def detour_east(n: Notation, t: TrolleyVariables) -> Rows:
    """(33): there and back, if that aisle lies east of the first block's last."""
    yield t.z_l >= 2 * (at(n.d1, t.gamma_l2) - at(n.d1, t.gamma_l1))


def cross_aisle_distance(n: Notation, t: TrolleyVariables) -> Rows:
    """(34), which replaces (16)."""
    yield t.d_we >= across(n, t)


def even_crossings(n: Notation, t: TrolleyVariables) -> Rows:
    """(35): y is 1 if a block is crossed an odd number of times, and needs one more."""
    for b in n.blocks:
        yield quicksum(t.x[a, b] for a in n.aisles) == 2 * t.w[b] + t.y[b]


def across(n: Notation, t: TrolleyVariables) -> Expr:
    """The right-hand side of (34)."""
    return at(n.d1, t.gamma_l1) - at(n.d1, t.gamma_f1) + t.z_f + t.z_l


def distance(n: Notation, t: TrolleyVariables) -> Expr:
    """One trolley's term of the objective (36), which replaces (1)."""
    along = quicksum(n.D[block] * x for (_, block), x in t.x.items())
    odd = quicksum(n.D[block] * t.y[block] for block in n.blocks)
    return along + at(n.d0, t.gamma_f1) + at(n.d0, t.gamma_l1) + t.d_we + odd
