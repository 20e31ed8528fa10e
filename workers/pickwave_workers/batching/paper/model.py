"""Putting the formulation together, giving it a start, and solving it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from pyscipopt import Expr, Model, quicksum

from pickwave_common.messages.mip import MipJob, StageJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.paper import basic, extended, inequalities, practical, symmetry
from pickwave_workers.batching.paper.notation import Edges, Notation, relabel
from pickwave_workers.batching.paper.parameters import PAPER
from pickwave_workers.batching.paper.variables import Rows, TrolleyVariables
from pickwave_workers.budget import Budget
from pickwave_workers.scip import optimize

_EQUATIONS_3_TO_35 = (
    basic.used_if_it_has_orders,
    basic.capacity,
    basic.used_if_it_walks,
    basic.aisles_of_block_one,
    basic.first_aisle_of_block_one,
    basic.last_aisle_of_block_one,
    basic.cover_each_product,
    extended.visits_later_blocks,
    extended.aisles_of_later_blocks,
    extended.first_aisle_of_later_blocks,
    extended.detour_west,
    extended.last_aisle_of_later_blocks,
    extended.detour_east,
    extended.cross_aisle_distance,
    extended.even_crossings,
)
_INEQUALITIES = (
    inequalities.edge_carries_its_baskets,
    inequalities.block_one_between_its_ends,
    inequalities.later_blocks_between_their_ends,
    inequalities.span_of_each_order,
)

_SLACK = 1e-6
"""How far an earlier objective may rise while a later one is minimised: SCIP's tolerance."""


class OutOfTimeError(Exception):
    """The model could not be built in time to solve it."""


@dataclass
class MipSolution:
    """Batches, and the edges that each of them walks."""

    batches: Batches
    walks: list[Edges]

    @classmethod
    def of(cls, n: Notation, batches: Batches) -> "MipSolution":
        """With the fast choice of bins, and labelled as (37)-(39) ask."""
        batches = relabel(batches)
        return cls(batches, [n.walk(batch) for batch in batches])

    def objective(self, n: Notation) -> float:
        return sum(map(n.length, self.walks))

    def workloads(self, n: Notation) -> list[float]:
        return list(map(n.workload, self.batches, self.walks))


class Formulation:
    """Objective (36) under (2)-(15), (21)-(35) and (37)-(47), and the job's side limits.

    The first `integer` trolleys are integer. One more trolley follows for each entry of
    `relaxed`, standing for that many. Raises `OutOfTimeError`.
    """

    def __init__(
        self,
        model: Model,
        n: Notation,
        job: MipJob | StageJob,
        budget: Budget,
        integer: int,
        relaxed: tuple[int, ...] = (),
        workloads: tuple[float, ...] = (),
    ) -> None:
        self.model, self.n = model, n
        self._building = budget.share(PAPER.building_share)
        self.fleet: list[TrolleyVariables] = []
        for number, copies in enumerate((1,) * integer + relaxed):
            self._check_time()
            self.fleet.append(TrolleyVariables(model, n, number < integer, copies))
        self.balance = (
            practical.WorkloadRange(model, n, workloads) if n.problem.rules.balance else None
        )
        for row in chain(*self._paper_rows(job), *self._side_rows()):
            self._check_time()
            model.addCons(row)
        self.distance = quicksum(t.copies * extended.distance(n, t) for t in self.fleet)
        self.nodes = 0

    def _paper_rows(self, job: MipJob | StageJob) -> Iterator[Rows]:
        n, fleet = self.n, self.fleet
        yield basic.assign_each_order(n, fleet)
        yield from (family(n, t) for t in fleet for family in _EQUATIONS_3_TO_35)
        yield symmetry.early_orders_on_early_trolleys(n, fleet)
        if job.constraint_39:
            yield symmetry.open_trolleys_in_order(n, fleet)
        if job.constraints_40_47:
            yield inequalities.use_the_first_trolleys(n, fleet)
            yield inequalities.edge_walked_often_enough(n, fleet)
            yield from (family(n, t) for t in fleet for family in _INEQUALITIES)

    def _side_rows(self) -> Iterator[Rows]:
        n, rules = self.n, self.n.problem.rules
        if rules.max_tour_time is not None:
            yield from (practical.limit_tour_time(n, t) for t in self.fleet)
        if self.balance:
            yield self.balance.bracket_workloads(n, self.fleet)
        if rules.balance in ("distance", "time"):
            yield from (practical.no_idle_walking(n, t) for t in self.fleet)

    def _check_time(self) -> None:
        if self._building.spent():
            raise OutOfTimeError

    def offer(self, start: MipSolution) -> bool:
        """Give SCIP a value for every variable. False if the start breaks a row."""
        model, values = self.model, self.model.createSol()
        for number, (batch, x) in enumerate(zip(start.batches, start.walks, strict=True)):
            # A trolley that stands for several takes their mean.
            t = self.fleet[min(number, len(self.fleet) - 1)]
            for variable, value in t.values(self.n, batch, x):
                values[variable] += value / t.copies
        if self.balance:
            workloads = [*start.workloads(self.n), *self.balance.settled]
            values[self.balance.highest] = max(workloads)
            values[self.balance.lowest] = min(workloads)
        if model.checkSol(values, printreason=False, original=True):
            model.addSol(values)
            return True
        model.freeSol(values)
        return False

    def minimise(self, objective: Expr, budget: Budget) -> bool:
        """Whether the least value was found and proven."""
        self.model.setObjective(objective)
        optimize(self.model, budget)
        self.nodes += self.model.getNTotalNodes()
        return bool(self.model.getStatus() == "optimal")

    def settle(self, objective: Expr, budget: Budget) -> bool:
        """Minimise an objective that comes before the distance, and hold it at what was found."""
        proven = self.minimise(objective, budget)
        least = self.model.getObjVal() if self.model.getNSols() else None
        self.model.freeTransform()
        if least is not None:
            self.model.addCons(objective <= least + _SLACK)
        return proven

    def settle_spread(self, budget: Budget) -> bool:
        """Where the least spread is the first objective, see to it."""
        if self.balance is None or self.n.problem.rules.max_spread is not None:
            return True
        return self.settle(self.balance.spread, budget)

    def solutions(self) -> Iterator[MipSolution]:
        """The integer trolleys of SCIP's solutions, best first.

        SCIP's tolerance is wider than a plan's, so a solution may have to be passed over.
        """
        for values in self.model.getSols():
            found = MipSolution([], [])
            for t in self.fleet:
                batch = [o for o, z in enumerate(t.z) if values[z] > 0.5] if t.integer else []
                if batch:
                    offered = frozenset(edge for edge, x in t.x.items() if values[x] > 0.5)
                    found.batches.append(batch)
                    found.walks.append(self.n.walk(batch, offered))
            if all(map(self.n.holds, found.batches)):
                yield found
