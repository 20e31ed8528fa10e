"""The variables of one trolley, under the paper's names."""

from collections.abc import Iterator

from pyscipopt import Expr, Model, Variable, quicksum
from pyscipopt.scip import ExprCons

from pickwave_workers.batching.paper.notation import Edges, Notation

Rows = Iterator[ExprCons]
"""A family of constraints."""


class TrolleyVariables:
    """One trolley's variables. Only z, x and w are integer, and only if `integer`.

    - `z[o]`: it carries order o. `x[edge]`: it walks the subaisle.
    - `alpha`: it is used. `alpha_hat`: it goes beyond the first block.
    - `w[block]` and `y[block]`: half the number of subaisles walked in a block, and the remainder.
    - `beta1[a]`: it walks aisle a in the first block. `gamma_f1` and `gamma_l1` mark the first and
      the last such aisle. `beta2`, `gamma_f2` and `gamma_l2` say the same of the later blocks.
    - `z_f` and `z_l`: the detours to aisles of later blocks that lie beyond those two.
    - `d_we`: the distance along the cross-aisles, from west to east.

    A relaxed trolley may stand for several `copies` of itself, all with the same values.
    """

    def __init__(self, model: Model, n: Notation, integer: bool, copies: int = 1) -> None:
        def fractions(count: int) -> list[Variable]:
            return [model.addVar(ub=1) for _ in range(count)]

        binary, whole = ("B", "I") if integer else ("C", "C")
        self.integer, self.copies = integer, copies
        self.z = [model.addVar(vtype=binary, ub=1) for _ in n.orders]
        self.x = {edge: model.addVar(vtype=binary, ub=1) for edge in n.edges}
        self.w = [model.addVar(vtype=whole, ub=len(n.aisles) // 2) for _ in n.blocks]
        self.y = fractions(len(n.blocks))
        self.alpha, self.alpha_hat = fractions(2)
        self.beta1, self.gamma_f1, self.gamma_l1 = (fractions(len(n.aisles)) for _ in range(3))
        self.beta2, self.gamma_f2, self.gamma_l2 = (fractions(len(n.aisles)) for _ in range(3))
        longest_detour = 2 * n.d1[-1] if len(n.blocks) > 1 else 0
        self.z_f, self.z_l = (model.addVar(ub=longest_detour) for _ in range(2))
        self.d_we = model.addVar()

    def carried(self, amounts: list[float]) -> Expr:
        """The sum of an amount over this trolley's orders."""
        return quicksum(amount * z for amount, z in zip(amounts, self.z, strict=True) if amount)

    def values(self, n: Notation, batch: list[int], x: Edges) -> Iterator[tuple[Variable, float]]:
        """Every variable that is not zero when this trolley takes the batch along x."""
        front, back = sorted(a for a, b in x if b == 0), sorted({a for a, b in x if b > 0})
        ones = [self.alpha, self.gamma_f1[front[0]], self.gamma_l1[front[-1]]]
        ones += [self.z[o] for o in batch] + [self.x[edge] for edge in x]
        ones += [self.beta1[a] for a in front] + [self.beta2[a] for a in back]
        if back:
            ones += [self.alpha_hat, self.gamma_f2[back[0]], self.gamma_l2[back[-1]]]
        yield from ((variable, 1) for variable in ones)
        for block in n.blocks:
            pairs, odd = divmod(sum(b == block for _, b in x), 2)
            yield from ((self.w[block], pairs), (self.y[block], odd))
        west, east = n.detours(x)
        yield from ((self.z_f, west), (self.z_l, east))
        yield self.d_we, n.d1[front[-1]] - n.d1[front[0]] + west + east


def at(distances: list[float], gamma: list[Variable]) -> Expr:
    """The distance of the aisle that gamma marks."""
    return quicksum(d * marked for d, marked in zip(distances, gamma, strict=True))
