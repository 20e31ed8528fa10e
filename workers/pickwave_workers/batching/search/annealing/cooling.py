"""One cooling of the annealer, paced by the clock or by a count of moves."""

import math
import time

from pickwave_common.messages.batching import SearchJob
from pickwave_workers.batching.search.annealing.annealer import Annealer
from pickwave_workers.budget import Budget

_STEPS = 50
_SLICE_SECONDS = 0.02
_MOST_TRIES_AT_ONCE = 200_000
_QUENCH_TRIES_PER_ORDER = 100

_LAST_STRETCH = 0.92
_EASE, _LAST_EASE = 0.4, 0.1
"""The share of the time that a limit may be broken, before and in the last stretch."""

# Side limits wall plans off from each other, so coolings take turns at these heats and aims.
_HEAT_FACTORS = (1, 4, 16)
_AIMS = (0.3, 1.0, 0.7, 1.0, 0.9)


def cool(annealer: Annealer, job: SearchJob, cycle: int, total: int, budget: Budget) -> None:
    """Cool for as long as the budget lasts if it has a limit, and else for `total` tries."""
    rules, seconds, hot = job.problem.rules, budget.left(), job.hot
    if rules.has_side_limits:
        hot *= _HEAT_FACTORS[cycle % len(_HEAT_FACTORS)]
    by_clock = seconds < math.inf
    tries = 1024 if by_clock else min(total // _STEPS + 1, _MOST_TRIES_AT_ONCE)
    progress, closing = 0.0, False
    while progress < 1 and not budget.spent():
        if progress >= _LAST_STRETCH and not closing:
            closing = True
            if job.segment:
                annealer.forget_best()
        if rules.balance:
            annealer.press_for_balance(progress, _AIMS[(job.seed + cycle) % len(_AIMS)])
        started = time.monotonic()
        annealer.run(tries, hot * (job.cold / hot) ** progress, _LAST_EASE if closing else _EASE)
        if by_clock:
            wanted = min(_SLICE_SECONDS, seconds / _STEPS) / (time.monotonic() - started + 1e-6)
            tries = max(256, int(tries * min(wanted, 4)))
            progress = 1 - budget.left() / seconds
        else:
            progress += tries / max(total, 1)
    if not job.segment or budget.stop.is_set():
        # A moment in the deep cold sheds what length the heat still adds.
        tries = min(_QUENCH_TRIES_PER_ORDER * len(job.problem.orders), _MOST_TRIES_AT_ONCE)
        for heat in (job.cold / 2, job.cold / 8):
            annealer.run(tries, heat, _LAST_EASE)
