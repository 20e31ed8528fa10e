"""Searching a small wave, where every job works on all of it.

A pass has four rounds: anneal; compose plans from prices; more of that if it did better, or else of
both; and at last let SCIP recombine the trolleys of the best plans, and anneal gently from there.
"""

import math
import random
from typing import Any

from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.methods.search.pacing import cost_of_a_try, heat_factor, is_paced_by_clock
from pickwave._pipeline.methods.search.parameters import PACING, WHOLE_WAVE
from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches, Problem

Round = list[dict[str, Any]]
"""For each job of a round, the fields of `SearchJob` in which it differs from plain annealing."""


def search_whole_wave(
    problem: Problem, seed: int, clock: Clock, effort: float | None, start: Batches | None
) -> Steps[Found]:
    rounds = _Rounds(problem, seed, clock, effort, start)
    yield from _one_pass(rounds)
    while effort is None and rounds.by_clock and clock.left() > 1 and not rounds.is_pointless():
        yield from _one_pass(rounds)
    best = rounds.best
    pool = rounds.pool()
    return Found(best.batches, best.length, pool, best.sequences, best.lateness, best.placements)


def _one_pass(rounds: "_Rounds") -> Steps[None]:
    first_share, second_share, third_share, last_share = WHOLE_WAVE.round_shares
    rounds.begin_pass()
    yield from rounds.run(first_share, rounds.annealing(rough=True))

    annealed_length = rounds.best.length
    second = rounds.composing(more_trolleys=-1, rough=True)
    yield from rounds.run(second_share, rounds.with_patterns(second, pattern_rounds=1))
    composing_won = rounds.best.length < annealed_length - 1e-9

    third = rounds.composing(more_trolleys=+1)
    if not composing_won:
        # Every other job anneals again, and the rest look further from the relaxation.
        third = rounds.composing(more_trolleys=0, softer=WHOLE_WAVE.further_softness)
        third[::2] = rounds.brief_annealing(third_share)[::2]
    yield from rounds.run(third_share, rounds.with_patterns(third, pattern_rounds=2))
    yield from rounds.run(last_share, rounds.finishing())


def _usual_tries(orders: int) -> int:
    """The work of a search without a time limit: quadratic for few orders, then linear."""
    return min(30_000 * orders**2, 800_000 * orders, 80_000_000 + 40_000 * orders)


def _tries_a_cooling(orders: int, haste: int) -> int:
    """Many short coolings beat one long one, as each ends in a different plan."""
    return 400 * orders**2 // haste + 20_000


def _quality(result: SearchResult) -> tuple[bool, tuple[int, ...], float, float]:
    """Sorts the best plan first."""
    lateness = result.lateness if result.sound else ()
    return not result.sound, lateness, result.spread, result.length


class _Rounds:
    """Shares out the work, and keeps the best plans."""

    def __init__(
        self, problem: Problem, seed: int, clock: Clock, effort: float | None, start: Batches | None
    ) -> None:
        self.problem, self.clock = problem, clock
        self.rng = random.Random(seed)
        self.pass_tries = (effort or 1) * _usual_tries(len(problem.orders)) / cost_of_a_try(problem)
        self.by_clock = is_paced_by_clock(clock, self.pass_tries, effort)
        self.width = clock.width if self.by_clock else WHOLE_WAVE.jobs_without_limit
        self.most_seconds = self.pass_tries / PACING.tries_a_second if effort else math.inf
        self.pass_end, self.share_left = math.inf, 1.0
        self.best = SearchResult(batches=start or [], sound=False, length=math.inf, spread=math.inf)
        self.plans: list[tuple[float, Batches]] = []

    def begin_pass(self) -> None:
        """A long time limit is cut into equal passes, which keeps every job short."""
        self.share_left = 1.0
        if self.by_clock:
            left = min(self.clock.left(), self.most_seconds)
            longest_round = left * max(WHOLE_WAVE.round_shares)
            seconds = left / max(1, math.ceil(longest_round / PACING.longest_job_seconds))
            self.pass_tries = seconds * self.width * PACING.tries_a_second
            self.pass_end = self.clock.elapsed + seconds

    def is_pointless(self) -> bool:
        return bool(self.best.too_slow) or len(self.problem.orders) == 1

    def run(self, share: float, jobs: Round) -> Steps[None]:
        """Run a round in this share of the pass. The first always runs, so there is a plan."""
        left = min(self.clock.left(), self.pass_end - self.clock.elapsed)
        is_first = self.share_left == 1
        if not is_first and (left <= 0 or self.is_pointless()):
            return
        annealing: dict[str, Any] = {
            "problem": self.problem.placed(self.best.placements),
            "start": self.best.batches or None,
            "sequences": self.best.sequences,
            "tries": self._job_tries(share),
            "cycles": self._cycles(share),
            "hot": WHOLE_WAVE.hot * heat_factor(self.problem),
            "cold": WHOLE_WAVE.cold,
            "seconds": left * min(1, share / self.share_left) if self.by_clock else None,
        }
        self.share_left -= share
        results = yield [
            SearchJob(seed=self.rng.getrandbits(63), **(annealing | fields)) for fields in jobs
        ]
        self._keep_best(results)

    def _keep_best(self, results: list[SearchResult]) -> None:
        self.best = min(*results, self.best, key=_quality)
        for result in results:
            if result.sound:
                self.plans += [(result.length, result.batches), *result.others]
        self.plans = sorted(self.plans)[: WHOLE_WAVE.plans_kept]
        setups = len(self.best.batches) * self.problem.rules.setup_length
        self.clock.best = self.best.length - setups if self.best.sound else None

    def _job_tries(self, share: float) -> int:
        return int(self.pass_tries * share / self.width)

    def _cycles(self, share: float, haste: int = 1) -> int:
        cycles = self._job_tries(share) // _tries_a_cooling(len(self.problem.orders), haste)
        return max(1, min(cycles, 1_000))

    def annealing(self, *, rough: bool = False) -> Round:
        return [{"rough": rough}] * self.width

    def brief_annealing(self, share: float) -> Round:
        """Coolings that stop where a plan has set, so that there is time for more of them."""
        if self.problem.rules.has_side_limits:
            return self.annealing()
        cycles = self._cycles(share, WHOLE_WAVE.brief_cooling_haste)
        return [{"cycles": cycles, "cold": WHOLE_WAVE.warm}] * self.width

    def composing(self, *, more_trolleys: int, rough: bool = False, softer: float = 1) -> Round:
        """Where the best plan has trolleys to spare, every other job tries another number."""
        problem, used = self.problem, len(self.best.batches)
        if used < 3 or not self._can_compose():
            return self.annealing(rough=rough)
        other = used
        if used > problem.least_trolleys():
            other = min(used + more_trolleys, problem.rules.trolleys or len(problem.orders) + 1)
        size_factor = math.sqrt(100 / len(problem.orders))
        low, high = (softness * softer * size_factor for softness in WHOLE_WAVE.softness)
        return [
            {
                "compose": other if number % 2 else used,
                "softness": low + (high - low) * (number + self.rng.random()) / self.width,
                "hot": WHOLE_WAVE.warm,
                "cycles": 1,
                "rough": rough,
            }
            for number in range(self.width)
        ]

    def with_patterns(self, jobs: Round, *, pattern_rounds: int) -> Round:
        """Without reversal the first job chooses patterns, in so many rounds or as time allows."""
        if self.problem.rules.reversal or not self._can_compose():
            return jobs
        return [{"pattern_rounds": 99 if self.by_clock else pattern_rounds}, *jobs[1:]]

    def _can_compose(self) -> bool:
        is_tiny = len(self.problem.orders) <= WHOLE_WAVE.too_few_to_compose
        # Composing measures millions of trolleys, each of which must have one length.
        return not (is_tiny or self.problem.rules.has_side_limits or self.best.placements)

    def finishing(self) -> Round:
        has_takes = bool(self.problem.sources)
        can_recombine = self.best.sound and not self.problem.rules.balance and not has_takes
        gentle = {"hot": WHOLE_WAVE.warm}
        recombining = gentle | {"recombine": self.pool() if can_recombine else []}
        return [recombining] + [gentle] * (self.width - 1)

    def pool(self) -> Batches:
        """The different trolleys of the best plans."""
        trolleys = dict.fromkeys(tuple(sorted(batch)) for _, plan in self.plans for batch in plan)
        return [list(trolley) for trolley in list(trolleys)[: WHOLE_WAVE.pool_size]]
