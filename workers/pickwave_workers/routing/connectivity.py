"""Branch-and-cut with the constraint handler that keeps every tour in one piece."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

from pyscipopt import SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, Model

from pickwave_workers.budget import Budget
from pickwave_workers.routing.program import Cut, Program
from pickwave_workers.routing.tree_search import TreeSearch, solve_below_known


class Separator(Protocol):
    """Finds the cuts of one trolley's tour, given the value of every variable."""

    def loose_parts(self, values: list[float]) -> list[Cut]:
        """At whole values, a violated cut for each part that the depot does not reach."""

    def fractional_cuts(self, values: list[float]) -> Iterable[Cut]:
        """Valid cuts that may be violated. They only add speed."""


def solve_connected(
    program: Program, separators: Sequence[Separator], budget: Budget, max_nodes: int | None
) -> TreeSearch:
    """Solve the program with every tour connected."""
    model = program.model
    # In this order, or switching SCIP's separators off would switch off the handler's too.
    _configure(model)
    handler = Connectivity(program, separators, budget)
    handler.install()
    search = solve_below_known(program, budget, max_nodes)
    if handler.error:
        raise handler.error
    return search._replace(cuts=handler.num_cuts)


def _configure(model: Model) -> None:
    # With such tight bounds SCIP's general tools and long look-ahead cost more than they save.
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setParams(
        {
            # These reason from the rows they can see, and connectivity is not among them.
            "misc/allowstrongdualreds": False,
            "misc/allowweakdualreds": False,
            "constraints/components/propfreq": -1,
            "branching/relpscost/maxreliable": 1,
            "branching/relpscost/initcand": 10,
            "branching/relpscost/inititer": 30,
            "separating/maxstallroundsroot": 20,
            "separating/maxstallrounds": 2,
            "separating/maxroundsroot": 100,
            "separating/maxrounds": 10,
        }
    )


class Connectivity(Conshdlr):
    """Enforces connectivity at whole points, and separates cuts at fractional ones.

    SCIP loses an exception raised in a callback, so the first is kept in `error`.
    """

    def __init__(self, program: Program, separators: Sequence[Separator], budget: Budget) -> None:
        self.program, self.separators, self.budget = program, separators, budget
        self.num_cuts = 0
        self.error: Exception | None = None

    def install(self) -> None:
        # Negative priorities put integrality first. Without `needscons` off, SCIP would skip us.
        self.program.model.includeConshdlr(
            self,
            "connectivity",
            "every tour hangs together",
            sepapriority=1,
            enfopriority=-2_000_000,
            chckpriority=-2_000_000,
            sepafreq=1,
            needscons=False,
        )

    def conscheck(self, constraints: Any, solution: Any, *flags: Any) -> dict:
        return self._guarded(lambda: self._check(solution), SCIP_RESULT.INFEASIBLE)

    def consenfops(self, *arguments: Any) -> dict:
        return self._guarded(lambda: self._check(None), SCIP_RESULT.INFEASIBLE)

    def consenfolp(self, *arguments: Any) -> dict:
        return self._guarded(self._enforce, SCIP_RESULT.CUTOFF)

    def conssepalp(self, *arguments: Any) -> dict:
        return self._guarded(self._separate, SCIP_RESULT.DIDNOTRUN)

    def conslock(self, constraint: Any, locktype: Any, nlockspos: int, nlocksneg: int) -> None:
        locks = nlockspos + nlocksneg
        for variable in self.program.variables:
            self.model.addVarLocksType(variable, locktype, locks, locks)

    def _guarded(self, callback: Callable[[], int], cautious: int) -> dict:
        try:
            return {"result": callback()}
        except Exception as error:
            self.error = self.error or error
            self.model.interruptSolve()
            return {"result": cautious}

    def _loose_parts(self, solution: Any) -> list[Cut]:
        values = self.program.values(solution)
        return [cut for separator in self.separators for cut in separator.loose_parts(values)]

    def _check(self, solution: Any) -> int:
        return SCIP_RESULT.INFEASIBLE if self._loose_parts(solution) else SCIP_RESULT.FEASIBLE

    def _enforce(self) -> int:
        cuts = self._loose_parts(None)
        for cut in cuts:
            self.program.row(cut.terms, cut.least)
        self.num_cuts += len(cuts)
        return SCIP_RESULT.CONSADDED if cuts else SCIP_RESULT.FEASIBLE

    def _separate(self) -> int:
        values = self.program.values(None)
        found: dict[frozenset, Cut] = {}
        for separator in self.separators:
            for cut in separator.fractional_cuts(values):
                if self.budget.spent():
                    return SCIP_RESULT.DIDNOTRUN
                if cut.violated_by(values):
                    found[frozenset(cut.terms.items())] = cut
        if any(self._add_row(cut) for cut in found.values()):
            return SCIP_RESULT.CUTOFF
        return SCIP_RESULT.SEPARATED if found else SCIP_RESULT.DIDNOTFIND

    def _add_row(self, cut: Cut) -> bool:
        """Whether the cut leaves this node empty."""
        model = self.model
        row = model.createEmptyRowUnspec("connect", lhs=cut.least, rhs=None, local=False)
        model.cacheRowExtensions(row)
        for number, weight in cut.terms.items():
            model.addVarToRow(row, self.program.variables[number], weight)
        model.flushRowExtensions(row)
        empty = model.addCut(row, forcecut=True)
        model.addPoolCut(row)
        model.releaseRow(row)
        self.num_cuts += 1
        return bool(empty)
