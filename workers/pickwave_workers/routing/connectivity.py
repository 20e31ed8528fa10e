"""The constraint handler that keeps every tour in one piece."""

from collections.abc import Callable
from typing import Any

from pyscipopt import SCIP_RESULT, Conshdlr

from pickwave_workers.budget import Budget
from pickwave_workers.routing.grid.circuit import Circuit
from pickwave_workers.routing.grid.cuts import Cut, component_cuts, minimum_cuts, parity_cuts
from pickwave_workers.routing.program import Program


class Connectivity(Conshdlr):
    """Enforces (7) at whole points, and separates (2), (7) and (8) at fractional ones.

    SCIP loses an exception raised in a callback, so the first is kept in `error`.
    """

    def __init__(self, program: Program, circuits: list[Circuit], budget: Budget) -> None:
        self.program, self.circuits, self.budget = program, circuits, budget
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
        return [cut for circuit in self.circuits for cut in component_cuts(circuit, values)]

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
        for circuit in self.circuits:
            for family in component_cuts, minimum_cuts, parity_cuts:
                for cut in family(circuit, values):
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
