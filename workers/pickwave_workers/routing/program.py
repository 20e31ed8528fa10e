"""A SCIP model whose variables go by number, which makes rows cheap to write and to weigh."""

from pyscipopt import Expr, ExprCons, Model
from pyscipopt.scip import Term

Terms = dict[int, float]
"""A linear expression: the coefficient of each variable."""


class Program:
    """Variables lie between 0 and 1. Costs are multiplied by `scale`."""

    def __init__(self, model: Model, scale: float) -> None:
        self.model = model
        self.scale = scale
        self.variables: list = []
        self._terms: list[Term] = []

    def variable(self, cost: float = 0.0, *, binary: bool = True) -> int:
        number = len(self.variables)
        kind = "B" if binary else "C"
        self.variables.append(self.model.addVar(f"v{number}", kind, 0, 1, cost * self.scale))
        self._terms.append(Term(self.variables[-1]))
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
