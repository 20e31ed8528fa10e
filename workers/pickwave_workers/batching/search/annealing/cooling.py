"""One geometric cooling of the annealer, paced by the clock or by a count of moves."""

import math

from pickwave_common.messages.batching import SearchJob
from pickwave_workers.batching.search.annealing.annealer import Annealer
from pickwave_workers.batching.search.annealing.parameters import COOLING
from pickwave_workers.budget import Budget

_FIRST_TIMED_TRIES, _FEWEST_TIMED_TRIES = 1024, 256


def cool(annealer: Annealer, job: SearchJob, cycle: int, total_tries: int, budget: Budget) -> None:
    """Cool for as long as the budget lasts if it has a limit, and else for `total_tries` moves."""
    rules, seconds = job.problem.rules, budget.left()
    hot = job.hot * annealer.begin_cooling(cycle)
    spread_aim = COOLING.spread_aims[(job.seed + cycle) % len(COOLING.spread_aims)]

    by_clock = seconds < math.inf
    even_step = min(total_tries // COOLING.steps + 1, COOLING.most_tries_a_step)
    tries = _FIRST_TIMED_TRIES if by_clock else even_step
    progress, in_last_stretch = 0.0, False
    while progress < 1 and not budget.spent():
        if progress >= COOLING.last_stretch and not in_last_stretch:
            in_last_stretch = True
            if job.segment:
                annealer.set_best_aside()
        if rules.balance:
            annealer.press_for_balance(progress, spread_aim)

        heat = hot * (job.cold / hot) ** progress
        share = COOLING.last_infeasible_share if in_last_stretch else COOLING.infeasible_share
        started = budget.now()
        annealer.run(tries, heat, share)
        if by_clock:
            tries = _next_tries(tries, budget.now() - started, seconds)
            progress = 1 - budget.left() / seconds
        else:
            progress += tries / max(total_tries, 1)

    if not job.segment or budget.stop.is_set():
        _quench(annealer, job)


def _next_tries(tries: int, seconds_taken: float, cooling_seconds: float) -> int:
    """As many moves as fill a step, judged by the last step; at most four times as many."""
    step_seconds = min(COOLING.step_seconds, cooling_seconds / COOLING.steps)
    growth = min(step_seconds / (seconds_taken + 1e-6), 4)
    return max(_FEWEST_TIMED_TRIES, int(tries * growth))


def _quench(annealer: Annealer, job: SearchJob) -> None:
    wanted = COOLING.quench_tries_per_order * len(job.problem.orders)
    tries = min(wanted, COOLING.most_tries_a_step)
    for heat in (job.cold / 2, job.cold / 8):
        annealer.run(tries, heat, COOLING.last_infeasible_share)
