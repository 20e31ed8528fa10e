"""Sharing the routing stage's time among route jobs, which may be thousands."""

import math
from collections.abc import Callable

from pickwave._pipeline.parameters import ROUTE_TIMES
from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.routing import RouteJob, RouteResult


def run_in_time(
    make_job: Callable[[int, float | None], RouteJob],
    can_gain: list[bool],
    clock: Clock,
    share: float,
    route_seconds: float,
) -> Steps[list[RouteResult]]:
    """Run `make_job(index, seconds)` for each entry of `can_gain`, in a share of the time left.

    When time is short, the jobs that can gain go first, in steps: most need less than they get,
    which leaves time for more. All others get zero, and so a route without SCIP, for
    which `route_seconds` each are kept back.
    """
    count = len(can_gain)
    results: dict[int, RouteResult] = {}
    end = clock.elapsed + clock.left() * share + count * route_seconds * (1 - share)

    def spare_seconds() -> float:
        left = min(clock.left(), end - clock.elapsed)
        return max(0.0, left - (count - len(results)) * route_seconds)

    def seconds_each(jobs: int) -> float:
        return spare_seconds() / max(1, math.ceil(jobs / clock.width))

    def step(indices: list[int], seconds: float) -> Steps[None]:
        if indices:
            limit = None if seconds == math.inf else seconds
            found = yield [make_job(index, limit) for index in indices]
            results.update(zip(indices, found, strict=True))

    waiting = [index for index in range(count) if can_gain[index]]
    enough_for_all = ROUTE_TIMES.ample_seconds if waiting else ROUTE_TIMES.useful_seconds
    if seconds_each(count) >= enough_for_all:
        waiting = list(range(count))
    for _ in range(ROUTE_TIMES.max_steps):
        size, seconds = len(waiting), seconds_each(len(waiting))
        if seconds < ROUTE_TIMES.useful_seconds:
            rounds = int(ROUTE_TIMES.step_share * spare_seconds() / ROUTE_TIMES.useful_seconds)
            size = clock.width * max(1, rounds)
            seconds = min(spare_seconds(), ROUTE_TIMES.useful_seconds)
        if seconds < ROUTE_TIMES.least_seconds:
            break
        yield from step(waiting[:size], seconds)
        del waiting[:size]
    yield from step([index for index in range(count) if index not in results], 0.0)
    return [results[index] for index in range(count)]
