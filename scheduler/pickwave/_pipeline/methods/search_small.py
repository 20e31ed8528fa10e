"""Searching a small wave, where every job works on all of it.

A pass has four rounds: anneal; compose plans from prices; more of that if it did better, or else of
both; and at last let SCIP recombine the trolleys of the best plans, and anneal gently from there.
"""

import math
import random
from dataclasses import dataclass, field
from typing import Any

from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches, Problem

TRIES_PER_SECOND = 10e6
"""About what one core does; it turns an amount of work into a time and back."""

LONGEST_JOB_SECONDS = 30
"""On a farm, other waves wait for a running job."""

_LARGEST_SHARE = 0.4
_HOT, _WARM, _COLD = 0.12, 0.04, 0.018
_SOFTNESS = (0.017, 0.029)
"""At 100 orders. A smaller wave lies further from its relaxation, and needs a softer one."""

_JOBS_WITHOUT_LIMIT = 2
_POOL_SIZE, _PLANS_KEPT = 500, 300
_TOO_FEW_TO_COMPOSE = 12


@dataclass
class Found:
    """The best batches, their length, and other good trolleys, the most promising first."""

    batches: Batches
    length: float
    pool: Batches = field(default_factory=list)


def search_whole_wave(
    problem: Problem, seed: int, clock: Clock, effort: float | None, start: Batches | None
) -> Steps[Found]:
    rounds = _Rounds(problem, seed, clock, effort, start)
    yield from _one_pass(rounds)
    while effort is None and rounds.by_clock and clock.left() > 1 and not rounds.is_pointless():
        yield from _one_pass(rounds)
    return Found(rounds.best.batches, rounds.best.length, rounds.pool())


def _one_pass(rounds: "_Rounds") -> Steps[None]:
    rounds.begin_pass()
    yield from rounds.run(0.2, rounds.annealing(rough=True))
    before = rounds.best.length
    yield from rounds.run(0.3, rounds.with_patterns(rounds.composing(-1, rough=True), 1))
    composing_won = rounds.best.length < before - 1e-9
    third = rounds.composing(+1)
    if not composing_won:
        # Every other job anneals again, and the rest look further from the relaxation.
        third = rounds.composing(0, softer=1.6)
        third[::2] = rounds.brief_annealing(_LARGEST_SHARE)[::2]
    yield from rounds.run(_LARGEST_SHARE, rounds.with_patterns(third, 2))
    yield from rounds.run(0.1, rounds.finishing())


def _usual_tries(orders: int) -> int:
    """The work of a search without a time limit."""
    return min(30_000 * orders**2, 800_000 * orders, 80_000_000 + 40_000 * orders)


def cost_of_a_try(problem: Problem) -> float:
    """A move takes longer where many orders share a trolley; usually this is 1."""
    return max(1, len(problem.orders) / problem.least_trolleys() / 16)


def is_paced_by_clock(clock: Clock, tries: float, effort: float | None) -> bool:
    """With a set effort, the clock matters only if that much work might not fit."""
    if effort is None:
        return clock.left() < math.inf
    return clock.left() < 3 * tries / TRIES_PER_SECOND


class _Rounds:
    """Shares out the work, and keeps the best plans. A round is a list of each job's settings."""

    def __init__(
        self, problem: Problem, seed: int, clock: Clock, effort: float | None, start: Batches | None
    ) -> None:
        self.problem, self.clock, self.rng = problem, clock, random.Random(seed)
        self.tries = (effort or 1) * _usual_tries(len(problem.orders)) / cost_of_a_try(problem)
        self.by_clock = is_paced_by_clock(clock, self.tries, effort)
        self.width = clock.width if self.by_clock else _JOBS_WITHOUT_LIMIT
        self.best = SearchResult(batches=start or [], sound=False, length=math.inf, spread=math.inf)
        self.plans: list[tuple[float, Batches]] = []
        self.most_seconds = self.tries / TRIES_PER_SECOND if effort else math.inf
        self.end, self.share_left = math.inf, 1.0

    def begin_pass(self) -> None:
        """A long time limit is cut into equal passes, which keeps every job short."""
        self.share_left = 1.0
        if self.by_clock:
            left = min(self.clock.left(), self.most_seconds)
            seconds = left / max(1, math.ceil(left * _LARGEST_SHARE / LONGEST_JOB_SECONDS))
            self.tries = seconds * self.width * TRIES_PER_SECOND
            self.end = self.clock.elapsed + seconds

    def is_pointless(self) -> bool:
        return bool(self.best.too_slow) or len(self.problem.orders) == 1

    def run(self, share: float, settings: list[dict[str, Any]]) -> Steps[None]:
        clock = self.clock
        left = min(clock.left(), self.end - clock.elapsed)
        if self.share_left < 1 and (left <= 0 or self.is_pointless()):
            return
        tries = int(self.tries * share / self.width)
        cycles = self._cycles(share)
        common: dict[str, Any] = {"tries": tries, "cycles": cycles, "hot": _HOT, "cold": _COLD}
        if self.by_clock:
            common["seconds"] = left * min(1, share / self.share_left)
        self.share_left -= share
        results = yield [
            SearchJob(
                problem=self.problem,
                start=self.best.batches or None,
                seed=self.rng.getrandbits(63),
                **common | own,
            )
            for own in settings
        ]
        self.best = min(*results, self.best, key=lambda r: (not r.sound, r.spread, r.length))
        for result in results:
            self.plans += [(result.length, result.batches), *result.others] * result.sound
        self.plans = sorted(self.plans)[:_PLANS_KEPT]
        clock.best = self.best.length if self.best.sound else None

    def _cycles(self, share: float, haste: int = 1) -> int:
        """Many short coolings beat one long one, as each ends in a different plan."""
        tries, orders = int(self.tries * share / self.width), len(self.problem.orders)
        return max(1, min(tries // (400 * orders**2 // haste + 20_000), 1_000))

    def annealing(self, *, rough: bool = False) -> list[dict[str, Any]]:
        return [{"rough": rough}] * self.width

    def brief_annealing(self, share: float) -> list[dict[str, Any]]:
        """Coolings that stop where a plan has set, so that there is time for more of them."""
        if self.problem.rules.has_side_limits:
            return self.annealing()
        return [{"cycles": self._cycles(share, haste=4), "cold": _WARM}] * self.width

    def composing(
        self, more: int, *, rough: bool = False, softer: float = 1
    ) -> list[dict[str, Any]]:
        """Where the best plan has trolleys to spare, every other job tries with `more` of them."""
        problem, used = self.problem, len(self.best.batches)
        if problem.rules.has_side_limits or used < 3 or len(problem.orders) <= _TOO_FEW_TO_COMPOSE:
            return self.annealing(rough=rough)
        in_doubt = used > problem.least_trolleys()
        other = min(used + more, problem.rules.trolleys or used + more) if in_doubt else used
        low, high = (value * softer * math.sqrt(100 / len(problem.orders)) for value in _SOFTNESS)
        return [
            {
                "compose": other if number % 2 else used,
                "softness": low + (high - low) * (number + self.rng.random()) / self.width,
                "hot": _WARM,
                "cycles": 1,
                "rough": rough,
            }
            for number in range(self.width)
        ]

    def with_patterns(self, settings: list[dict[str, Any]], rounds: int) -> list[dict[str, Any]]:
        """Without reversal the first job chooses patterns, in so many rounds or as time allows."""
        rules, orders = self.problem.rules, len(self.problem.orders)
        if rules.reversal or rules.has_side_limits or orders <= _TOO_FEW_TO_COMPOSE:
            return settings
        return [{"pattern_rounds": 99 if self.by_clock else rounds}, *settings[1:]]

    def finishing(self) -> list[dict[str, Any]]:
        pool = [] if self.problem.rules.balance or not self.best.sound else self.pool()
        return [{"hot": _WARM, "recombine": pool}] + [{"hot": _WARM}] * (self.width - 1)

    def pool(self) -> Batches:
        trolleys = (tuple(sorted(batch)) for _, plan in self.plans for batch in plan)
        return [list(trolley) for trolley in list(dict.fromkeys(trolleys))[:_POOL_SIZE]]
