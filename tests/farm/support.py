"""What the farm's tests share."""

from typing import NamedTuple

from msgspec.structs import replace

import pickwave
from benchmarks.farm_rig import wait_for
from tests.support import ROOT, random_wave

LEASE = 2


class Start(NamedTuple):
    pid: int
    kind: str
    digest: str


class GatedFarm:
    """One scheduler and one gated worker, replaced between tests if a test killed them."""

    def __init__(self, rig):
        self.rig, self.client = rig, rig.farm
        self.scheduler, self.worker = rig.scheduler(), self.new_worker()

    def new_worker(self):
        return self.rig.worker(f"--lease={LEASE}", program=[ROOT / "tests/farm/gated_worker.py"])

    def reset(self):
        for status in self.rig.waves.statuses():
            self.client.cancel(status.id)
        self.release()
        if self.scheduler.poll() is not None:
            self.scheduler = self.rig.scheduler()
        if self.worker.poll() is not None:
            self.worker = self.new_worker()
        self.scheduler.wait_until_logged("leading")
        self.worker.wait_until_logged("worker started")
        wait_for(lambda: self.rig.roster.census().leases == 0)
        (self.rig.folder / "starts").write_text("")
        self.before = self.rig.roster.census().totals

    def submit_and_hold(self, wave, after=0, **options):
        """Returns once a job is in a worker's hands, `after` others having run."""
        (self.rig.folder / "hold").write_text(str(after))
        wave_id = self.client.submit(wave, **options)
        wait_for(lambda: len(self.starts()) > after)
        return wave_id

    def release(self):
        (self.rig.folder / "hold").unlink(missing_ok=True)

    def starts(self):
        lines = (self.rig.folder / "starts").read_text().splitlines()
        return [Start(int(pid), kind, digest) for pid, kind, digest in map(str.split, lines)]

    def counted(self, total):
        """How far one of the ledger's totals has risen in this test."""
        return self.rig.total(total) - self.before[total]

    def assert_ends_once_with_the_local_plan(self, wave_id, wave, **options):
        plan = self.client.result(wave_id, timeout=120)
        assert not pickwave.check(plan, wave)
        assert timeless(plan) == timeless(pickwave.solve(wave, **options))
        assert len(wait_for(lambda: self.endings(wave_id))) == 1
        assert self.counted("done") == 1

    def endings(self, wave_id):
        events = [event for event in self.rig.events("scheduler") if event.get("wave") == wave_id]
        return [event for event in events if event["message"] == "wave done"]


def timeless(plan):
    return replace(plan, seconds=0.0)


def marked_wave(mark):
    """A wave of one trolley, whose jobs the gated worker knows by the first aisle's name."""
    wave = random_wave(1, orders=1)
    first, *others = wave.layout.aisles
    return replace(wave, layout=replace(wave.layout, aisles=(replace(first, name=mark), *others)))
