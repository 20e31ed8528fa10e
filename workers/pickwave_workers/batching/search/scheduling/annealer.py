"""The annealer with pickers, as Python sees it."""

import math

import numpy as np

from pickwave_common.messages.batching import SearchJob
from pickwave_common.problem import Batches
from pickwave_workers.batching.search.annealing.annealer import Annealer, BestPlan
from pickwave_workers.batching.search.annealing.parameters import ANNEALING, COOLING
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.annealing.timekeeper import Timekeeper
from pickwave_workers.batching.search.annealing.trolleys import keep_if_best
from pickwave_workers.batching.search.scheduling import timekeeping
from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.pricing import LatenessPricing
from pickwave_workers.batching.search.scheduling.reading import TimedBatches, read_schedule
from pickwave_workers.batching.search.scheduling.setup import fill_sequences, new_timetable
from pickwave_workers.batching.search.scheduling.timely_neighbours import prefer_timely_neighbours
from pickwave_workers.batching.search.scheduling.timetable import Timetable
from pickwave_workers.batching.search.scheduling.timing import record_all
from pickwave_workers.lengths.callbacks import Binding, bind
from pickwave_workers.lengths.protocol import RouteLengths


class ScheduledAnnealer(Annealer):
    """One Markov chain of plans with their schedules."""

    def __init__(self, job: SearchJob, lengths: RouteLengths, start: Batches) -> None:
        super().__init__(job.problem, lengths, start, job.seed)
        state, self._job = self.state, job
        units_a_second = job.problem.rules.speed * lengths.scale
        timetable = new_timetable(job.problem, state, units_a_second, _haste(job))
        fill_sequences(timetable, job.problem, start, job.sequences)
        record_all(timetable, state.trolleys)
        if job.hot:
            prefer_timely_neighbours(state, timetable, np.random.default_rng(job.seed))
        self.timetable, self._pricing = timetable, LatenessPricing(timetable)

        self._bindings = _bind_timekeeping(timetable, state)
        timekeeper = Timekeeper(*(binding.callback for binding in self._bindings))
        self.state = state._replace(timekeeper=timekeeper)
        self._totals["best_spread"] = self._totals["best_length"] = math.inf
        keep_if_best(self.state)

        self._pricing.set_heat(job.hot or SCHEDULING.soft_heat)
        timetable.levels["penalty"] = timetable.levels["most_penalty"]
        # The schedule of the start, and later of the plan that is set aside.
        self._earlier = state.orders["trolley"][:-1].copy(), timetable.tours.copy()
        self._earlier_lateness = tuple(timetable.levels["lateness"])

    def begin_cooling(self, cycle: int) -> float:
        """Lateness walls plans off as side limits do, and so does set-up time in a tiny wave."""
        is_tiny = len(self.problem.orders) <= SCHEDULING.tiny_wave_orders
        self._pricing.strictness = 1
        if self._job.cycles == 1 or not (is_tiny or self._pricing.is_late()):
            return super().begin_cooling(cycle)
        turn = self._job.seed + cycle
        self._pricing.strictness = SCHEDULING.strictness[turn % len(SCHEDULING.strictness)]
        return COOLING.heat_factors[cycle % len(COOLING.heat_factors)]

    def run(self, tries: int, heat: float, infeasible_share: float) -> None:
        levels = self.timetable.levels
        most_before = levels["most_penalty"].copy()
        self._pricing.set_heat(heat)
        if self._pricing.is_late() and self._job.cycles > 1:
            # A short cooling leaves penalties no time to follow. That on overload must stay ahead.
            growth = levels["most_penalty"] / most_before
            levels["penalty"] *= growth
            self.state.controls["overload_penalty"] *= growth[-1]
        record_all(self.timetable, self.state.trolleys)
        is_large = self._job.segment or len(self.problem.orders) > ANNEALING.small_wave_orders
        if is_large and self._job.cycles == 1 and levels["lateness"].any():
            controls, least = self.state.controls[0], self._pricing.least_overload_penalty()
            controls["overload_penalty"] = max(controls["overload_penalty"], least)
        super().run(tries, heat, infeasible_share)

    def set_best_aside(self) -> None:
        if self._totals["best_length"] < math.inf:
            self._earlier = self.state.best.copy(), self.timetable.best_tours.copy()
            self._earlier_lateness = tuple(self.timetable.levels["best_lateness"])
        super().set_best_aside()

    def best(self) -> BestPlan:
        """A plan that was set aside is not worth more lateness."""
        lateness = tuple(self.timetable.levels["best_lateness"])
        if self._totals["best_length"] < math.inf and lateness < self._earlier_lateness:
            self._set_aside = None
        return super().best()

    def best_schedule(self) -> TimedBatches:
        """The schedule of the `best` plan; if there is no such plan, that of the start."""
        best = self.best()
        if best is self._set_aside or best.length == math.inf:
            return read_schedule(self.problem, self.timetable, *self._earlier)
        return read_schedule(self.problem, self.timetable, best.trolleys, self.timetable.best_tours)


def _haste(job: SearchJob) -> float:
    """How much faster than they can the pickers are taken to walk.

    In a warm segment of a long cooling the routes are longer than they will end up. Timed as they
    are, they would make orders late that need not be. Some speed is also held in reserve.
    """
    if not job.segment:
        return 1.0
    shrinkage = SCHEDULING.thermal_length * max(0, job.cold**2 - SCHEDULING.counting_heat**2)
    reserve = np.interp(job.cold, SCHEDULING.reserve_heats, (0, SCHEDULING.reserve))
    return float(1 + shrinkage - reserve)


def _bind_timekeeping(timetable: Timetable, state: AnnealingState) -> list[Binding]:
    """The kernels of `Timekeeper`, in its order."""
    plan = timekeeping.ScheduledPlan(
        timetable=timetable,
        touched=np.zeros(3, np.int64),
        totals=state.totals,
        controls=state.controls,
        trolleys=state.trolleys,
        members=state.members,
        moves=state.moves,
        exponentials=state.exponentials,
    )
    return [bind(getattr(timekeeping, name), plan) for name in Timekeeper._fields]
