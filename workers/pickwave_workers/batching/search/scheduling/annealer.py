"""The annealer with pickers, as Python sees it."""

import math
from typing import NamedTuple

import numpy as np

from pickwave_common.messages.batching import SearchJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.search.annealing.annealer import (
    Annealer,
    BestPlan,
    batches_by_trolley,
)
from pickwave_workers.batching.search.annealing.timekeeper import Timekeeper
from pickwave_workers.batching.search.annealing.trolleys import keep_if_best
from pickwave_workers.batching.search.scheduling import timekeeping
from pickwave_workers.batching.search.scheduling.dispatching import sum_up_tours
from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.setup import (
    fill_sequences,
    new_timetable,
    read_sequences,
)
from pickwave_workers.batching.search.scheduling.timely_neighbours import prefer_timely_neighbours
from pickwave_workers.batching.search.scheduling.timetable import OVERTIME
from pickwave_workers.batching.search.scheduling.timing import record_all
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.protocol import RouteLengths


class BestSchedule(NamedTuple):
    """Each picker's batches in working order, and the lateness at each level of the timetable."""

    sequences: list[Batches]
    lateness: tuple[int, ...]


class ScheduledAnnealer(Annealer):
    """One Markov chain of plans with their schedules."""

    def __init__(self, job: SearchJob, lengths: RouteLengths, start: Batches) -> None:
        problem = job.problem
        super().__init__(problem, lengths, start, job.seed)
        state = self.state
        self.timetable = new_timetable(problem, state, problem.rules.speed * lengths.scale)
        sum_up_tours(self.timetable, state.trolleys)
        fill_sequences(self.timetable, problem, start, job.sequences)

        working_seconds = max(self.timetable.tours["duration"][: len(start)].sum(), 1e-3)
        self._orders_a_tour = len(problem.orders) / len(start)
        self.timetable.terms["horizon"] = working_seconds / len(start)
        self._limit_penalties(job.hot or SCHEDULING.soft_heat)
        self.timetable.levels["penalty"] = self.timetable.levels["most_penalty"]

        plan = timekeeping.ScheduledPlan(
            timetable=self.timetable,
            touched=np.zeros(3, np.int64),
            totals=state.totals,
            controls=state.controls,
            trolleys=state.trolleys,
            members=state.members,
            moves=state.moves,
            exponentials=state.exponentials,
        )
        self._bindings = [bind(getattr(timekeeping, name), plan) for name in Timekeeper._fields]
        timekeeper = Timekeeper(*(binding.callback for binding in self._bindings))
        self.state = state._replace(timekeeper=timekeeper)
        record_all(self.timetable, state.trolleys)
        if job.hot:
            prefer_timely_neighbours(state, self.timetable, np.random.default_rng(job.seed))
        self._totals["best_spread"] = self._totals["best_length"] = math.inf
        keep_if_best(self.state)
        self._earlier = self._schedule(
            state.orders["trolley"][:-1], self.timetable.tours["next"], "lateness"
        )

    def run(self, tries: int, heat: float, infeasible_share: float) -> None:
        self._limit_penalties(heat)
        super().run(tries, heat, infeasible_share)

    def set_best_aside(self) -> None:
        self._earlier = self.best_schedule()
        super().set_best_aside()

    def best(self) -> BestPlan:
        """A plan that was set aside is not worth more lateness."""
        lateness = tuple(self.timetable.levels["best_lateness"])
        if self._totals["best_length"] < math.inf and lateness < self._earlier.lateness:
            self._set_aside = None
        return super().best()

    def best_schedule(self) -> BestSchedule:
        """The schedule of the `best` plan; if there is no such plan, that of the start."""
        best = self.best()
        if best is self._set_aside or best.length == math.inf:
            return self._earlier
        return self._schedule(best.trolleys, self.timetable.best_next, "best_lateness")

    def _schedule(self, trolleys: np.ndarray, next_tours: np.ndarray, field: str) -> BestSchedule:
        sequences = read_sequences(self.problem, next_tours, batches_by_trolley(trolleys))
        return BestSchedule(sequences, tuple(self.timetable.levels[field].tolist()))

    def _limit_penalties(self, heat: float) -> None:
        """The colder it is, the dearer lateness may get, and the further apart the priorities."""
        terms, levels, orders = self.timetable.terms, self.timetable.levels, self.timetable.orders
        coldness = SCHEDULING.soft_heat / heat
        ratio = SCHEDULING.priority_ratio * max(coldness, 1)
        ratio = min(ratio, SCHEDULING.widest_ratio ** (1 / len(levels)))
        weights = ratio ** np.arange(len(levels))[::-1]

        if terms["counts_orders"]:
            price = 1 / self._orders_a_tour
            is_on_time = not levels["best_lateness"][OVERTIME + 1 :].any()
            hardness = 0 if is_on_time else max(0, 1 - coldness**-2)
            first = SCHEDULING.first_step_share
            terms["step_share"] = first + (1 - first) * hardness
        else:
            # A second more of walking delays all the late orders that follow it.
            price = 1 / (1 + np.count_nonzero(orders["lateness"]) / len(self.timetable.pickers))
        levels["most_penalty"] = price * weights * coldness**SCHEDULING.hardening
