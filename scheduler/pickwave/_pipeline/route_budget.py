"""Sharing the routing stage's time among route jobs, which may be thousands."""

import math
from collections.abc import Callable

from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.routing import RouteJob, RouteResult

_USEFUL_SECONDS = 0.25
"""Less is not worth giving to SCIP."""

_AMPLE_SECONDS = 2.0
"""Only with this much for every job do those that can gain share with those that cannot."""

_MAX_STEPS = 24


def run_in_time(
    make_job: Callable[[int, float | None], RouteJob],
    can_gain: list[bool],
    clock: Clock,
    share: float,
    plain_seconds: float,
) -> Steps[list[RouteResult]]:
    """Run `make_job(index, seconds)` for each entry of `can_gain`, in a share of the time left.

    When time is short, the jobs that can gain go first, in steps: most need less than they get,
    which leaves time for more. All others get zero, and so the dynamic programme's route, for
    which `plain_seconds` each are kept back.
    """
    count = len(can_gain)
    results: dict[int, RouteResult] = {}
    end = clock.elapsed + clock.left() * share + count * plain_seconds * (1 - share)

    def spare() -> float:
        left = min(clock.left(), end - clock.elapsed)
        return max(0.0, left - (count - len(results)) * plain_seconds)

    def each(jobs: int) -> float:
        return spare() / max(1, math.ceil(jobs / clock.width))

    def step(indices: list[int], seconds: float) -> Steps[None]:
        if indices:
            limit = None if seconds == math.inf else seconds
            found = yield [make_job(index, limit) for index in indices]
            results.update(zip(indices, found, strict=True))

    waiting = [index for index in range(count) if can_gain[index]]
    if each(count) >= (_AMPLE_SECONDS if waiting else _USEFUL_SECONDS):
        waiting = list(range(count))
    for _ in range(_MAX_STEPS):
        size, seconds = len(waiting), each(len(waiting))
        if seconds < _USEFUL_SECONDS:
            size = clock.width * max(1, int(0.75 * spare() / _USEFUL_SECONDS))
            seconds = min(spare(), _USEFUL_SECONDS)
        if seconds < _USEFUL_SECONDS / 5:
            break
        yield from step(waiting[:size], seconds)
        del waiting[:size]
    yield from step([index for index in range(count) if index not in results], 0.0)
    return [results[index] for index in range(count)]
