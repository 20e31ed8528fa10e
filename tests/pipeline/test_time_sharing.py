import math

import pytest

from pickwave._pipeline.routing.stage import route
from pickwave._pipeline.routing.time_sharing import run_in_time
from pickwave._pipeline.steps import Clock
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.options import Options
from pickwave_workers.budget import Budget
from pickwave_workers.routing import job as route_job
from tests.routing.helpers import faults_of, scattered_wave


def limits_given(can_gain, clock, used=1.0):
    """Each job's limit, where a job takes the share `used` of it."""
    steps = run_in_time(lambda _, seconds: seconds, can_gain, clock, 1.0, 0.001)
    limits = None
    while True:
        try:
            limits = steps.send(limits)
        except StopIteration as done:
            return done.value
        clock.elapsed += math.ceil(len(limits) / clock.width) * (limits[0] or 0) * used


def test_without_a_time_limit_no_job_has_one():
    assert limits_given([True, False], Clock(2)) == [None, None]


@pytest.mark.parametrize("count", [1, 3, 40, 7000])
@pytest.mark.parametrize("seconds", [0.1, 3, 20, 600])
def test_the_stage_ends_in_time_though_every_job_takes_its_limit(count, seconds):
    clock = Clock(2, end=seconds)
    assert len(limits_given([True] * count, clock)) == count
    assert clock.elapsed <= seconds + 1e-9


def test_short_time_goes_to_the_trolleys_that_can_gain():
    limits = limits_given([index % 100 == 0 for index in range(1000)], Clock(2, end=5))
    assert all((limit > 0.2) == (index % 100 == 0) for index, limit in enumerate(limits))


def test_time_that_jobs_leave_unused_goes_to_others():
    def served(used):
        return sum(limit > 0 for limit in limits_given([True] * 1000, Clock(2, end=10), used))

    assert served(0.1) > 4 * served(1.0)


@pytest.mark.parametrize("steps_before", [0, 1, 2])
def test_an_interrupt_at_any_step_still_ends_in_sound_routes(steps_before):
    wave, clock, options = scattered_wave(1, orders=4), Clock(2), Options()
    clock.interrupted = steps_before == 0
    steps, results, count = (
        route(wave, allocate(wave), [[0], [1], [2], [3]], options, clock),
        None,
        0,
    )
    with pytest.raises(StopIteration) as done:
        while True:
            jobs = steps.send(results)
            assert not clock.interrupted or all(job.seconds == 0 for job in jobs)
            count += 1
            clock.interrupted |= count == steps_before
            results = [route_job.route(job, Budget(job.seconds)) for job in jobs]
    assert faults_of(done.value.value, wave, options) == []
