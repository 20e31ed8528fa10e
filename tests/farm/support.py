"""What the farm's tests share."""

from functools import partial
from threading import Event
from typing import NamedTuple

from click.testing import CliRunner
from msgspec.structs import replace

import pickwave
from benchmarks.farm_rig import free_port, get, wait_for
from pickwave._cli.main import _pickwave
from pickwave._farm.stepper import Stepper
from pickwave_common.ledger.broker import QUEUES, key
from pickwave_common.ledger.jobs import Jobs
from pickwave_common.ledger.steps import Steps
from pickwave_common.messages.codec import JobDecoder, encode
from pickwave_workers.jobs import run_job
from tests.support import ROOT, random_wave

LEASE = 2
QUICK = {"method": "fifo", "router": "dp"}
PIO = {"method": "pio", "router": "dp"}


class Start(NamedTuple):
    pid: int
    kind: str
    digest: str


class GatedFarm:
    """One scheduler and one gated worker, replaced between tests if a test killed them."""

    def __init__(self, rig):
        self.rig, self.client = rig, rig.farm
        self.scheduler, self.worker = self.new_scheduler(), self.new_worker()

    def new_scheduler(self):
        return _with_metrics(self.rig.scheduler)

    def new_worker(self):
        program = [ROOT / "tests/farm/gated_worker.py"]
        return _with_metrics(self.rig.worker, f"--lease={LEASE}", program=program)

    def cancel_open_waves(self):
        for status in self.rig.waves.statuses():
            if status.ended is None:
                self.client.cancel(status.id)

    def reset(self):
        self.release()
        if self.scheduler.poll() is not None:
            self.scheduler = self.new_scheduler()
        if self.worker.poll() is not None:
            self.worker = self.new_worker()
        self.scheduler.wait_until_logged("leading")
        self.worker.wait_until_logged("worker started")
        wait_for(lambda: get(self.worker.port, "/health") == (200, "ok\n"))
        wait_for(lambda: self.rig.roster.census().leases == 0)
        (self.rig.folder / "starts").write_text("")
        self.before = self.rig.roster.census().totals

    def submit_and_hold(self, wave, after=0, **options):
        """Returns once a job is in a worker's hands, `after` others having run."""
        self.hold(after)
        wave_id = self.client.submit(wave, **options)
        wait_for(lambda: len(self.starts()) > after)
        return wave_id

    def hold(self, after=0):
        """Keep every job past the first `after` from running, until `release` or a finish."""
        # Written whole, since a worker may read it at any moment.
        (self.rig.folder / "next hold").write_text(str(after))
        (self.rig.folder / "next hold").replace(self.rig.folder / "hold")

    def release(self):
        (self.rig.folder / "hold").unlink(missing_ok=True)

    def starts(self):
        lines = (self.rig.folder / "starts").read_text().splitlines()
        return [Start(int(pid), kind, digest) for pid, kind, digest in map(str.split, lines)]

    def counted(self, total):
        """How far one of the ledger's totals has risen in this test."""
        return self.rig.total(total) - self.before[total]

    def assert_ends_once_with_the_local_plan(self, wave_id, wave, **options):
        assert_local_plan(self.rig, wave_id, wave, **options)
        assert len(wait_for(lambda: self.endings(wave_id))) == 1
        assert self.counted("done") == 1

    def endings(self, wave_id):
        return self.logged(wave_id, "wave done")

    def logged(self, wave_id, start):
        """The schedulers' lines about this wave whose message starts so."""
        events = [event for event in self.rig.events("scheduler") if event.get("wave") == wave_id]
        return [event for event in events if event["message"].startswith(start)]


def _with_metrics(start, *flags, **keywords):
    port = free_port()
    service = start(*flags, f"--metrics-port={port}", **keywords)
    service.port = port
    return service


def invoke(rig, *arguments):
    """A client's command, run in this process to save the time of starting one."""
    command = [*map(str, arguments), f"--broker={rig.url}"]
    return CliRunner().invoke(_pickwave, command, catch_exceptions=False)


def step_due_waves(rig, *steppers, seats=32, slots=1):
    """Play the scheduler for one round."""
    due = Steps(rig.broker).survey(seats, slots).due
    for wave_id in due:
        for one in steppers or [Stepper(rig.broker, "test")]:
            one.step(wave_id)
    return due


def claim(rig, queue="routing", seconds=60):
    return Jobs(rig.broker).claim(queue, "test", seconds)


def wave_field(rig, wave_id, name):
    """A number in the wave's hash, or None."""
    value = rig.broker.redis.hget(key("wave", wave_id), name)
    return None if value is None else float(value)


def work(rig):
    """Play the worker: run every job that waits, and return them."""
    done, jobs = [], Jobs(rig.broker)
    for queue in QUEUES:
        while found := claim(rig, queue):
            done.append(JobDecoder().decode(found.message, partial(jobs.layout, found.lease)))
            stop = Event()
            if found.terms.finishing:
                stop.set()
            result = run_job(done[-1], stop)
            jobs.complete(found.lease, encode(result), result.seconds)
    return done


def run_to_the_end(rig, *steppers):
    done = []
    while step_due_waves(rig, *steppers):
        done += work(rig)
    return done


def assert_local_plan(rig, wave_id, wave, **options):
    plan = assert_sound_plan(rig, wave_id, wave)
    assert timeless(plan) == timeless(pickwave.solve(wave, **options))


def assert_sound_plan(rig, wave_id, wave):
    plan = rig.farm.result(wave_id, timeout=120)
    assert not pickwave.check(plan, wave)
    return plan


def timeless(plan):
    return replace(plan, seconds=0.0)


def marked_wave(mark):
    """A wave of one trolley, whose jobs the gated worker knows by the first aisle's name."""
    wave = random_wave(1, orders=1)
    first, *others = wave.layout.aisles
    return replace(wave, layout=replace(wave.layout, aisles=(replace(first, name=mark), *others)))
