"""A SCIP model whose variables go by number, which makes rows cheap to write and to weigh."""

import math
from typing import NamedTuple

from pyscipopt import Expr, ExprCons, Model
from pyscipopt.scip import Term

Terms = dict[int, float]
"""A linear expression: the coefficient of each variable."""

VIOLATION = 1e-3
"""A cut is worth adding only if it is missed by more than this."""


class Cut(NamedTuple):
    """The inequality `terms` >= `least`."""

    terms: Terms
    least: float

    def violated_by(self, values: list[float]) -> bool:
        return weigh(self.terms, values) < self.least - VIOLATION


class Program:
    """A search for something shorter than `known_length`."""

    def __init__(self, model: Model, known_length: float) -> None:
        self.model = model
        self.known_length = known_length
        # SCIP's tolerances are absolute, and the layout may be in any unit.
        self.scale = 2.0 ** (10 - math.ceil(math.log2(known_length)))
        self.variables: list = []
        self._terms: list[Term] = []

    def variable(
        self, cost: float = 0.0, *, whole: bool = True, most: int = 1, priority: int = 0
    ) -> int:
        """A new variable from 0 to `most`. SCIP branches first on those of a higher `priority`."""
        number = len(self.variables)
        whole_kind = "B" if most == 1 else "I"
        kind = whole_kind if whole else "C"
        variable = self.model.addVar(f"v{number}", kind, 0, most, cost * self.scale)
        if priority:
            self.model.chgVarBranchPriority(variable, priority)
        self.variables.append(variable)
        self._terms.append(Term(variable))
        return number

    def row(self, terms: Terms, least: float | None = None, most: float | None = None) -> None:
        expression = Expr({self._terms[number]: weight for number, weight in terms.items()})
        self.model.addCons(ExprCons(expression, least, most), name="row")

    def values(self, solution: object) -> list[float]:
        """The variables' values in a solution, or with None at the present node."""
        value = self.model.getSolVal
        return [value(solution, variable) for variable in self.variables]


def ones(*variables: int) -> Terms:
    return dict.fromkeys(variables, 1.0)


def weigh(terms: Terms, values: list[float]) -> float:
    return sum(values[number] * weight for number, weight in terms.items())
