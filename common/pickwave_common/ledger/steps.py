"""The ledger as the scheduler uses it: a running wave is a series of steps, each a set of jobs."""

import zlib
from typing import NamedTuple

from msgspec import Struct

from pickwave_common.ledger.broker import RELEASE, Broker, key
from pickwave_common.ledger.waves import read_record
from pickwave_common.plan import Plan


class Progress(Struct, frozen=True, kw_only=True):
    """How far a running wave has come. Steps `first_step` to `step` have all their results.

    `elapsed` is the working time before `step`, and `holders` the number of schedulers that have
    tried to take the wave past it.
    """

    id: str
    step: int
    first_step: int
    width: int
    elapsed: float = 0.0
    holders: int = 0
    restarts: int = 0


class StoredStep(NamedTuple):
    """A digest of a step's jobs, their results, and the time it was closed with, if it was."""

    digest: bytes | None
    results: list[bytes | None]
    elapsed: float | None


class Survey(NamedTuple):
    """The due waves with their stored sizes; by queue, unclaimed jobs and unread tickets."""

    due: dict[str, int]
    depth: dict[str, int]
    tickets: dict[str, int]


class Steps:
    """Each change returns False, having done nothing, if the wave has moved on or ended."""

    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def wait(self, seconds: float) -> None:
        """Sleep until something may have changed."""
        with self._broker.reach() as client:
            client.blpop([key("bell")], seconds)

    def survey(self, seats: int, slots: int) -> Survey:
        """Start queued waves, up to `seats` running, and see what needs doing."""
        due, queues = self._broker.call("survey", seats, slots, RELEASE)
        return Survey(
            {wave_id.decode(): size for wave_id, size in due},
            {queue.decode(): depth for queue, depth, _ in queues},
            {queue.decode(): tickets for queue, _, tickets in queues},
        )

    def running(self) -> set[str]:
        with self._broker.reach() as client:
            return {wave_id.decode() for wave_id in client.zrange(key("running"), 0, -1)}

    def take(self, wave_id: str, scheduler: str) -> Progress | None:
        """The wave's progress, if it is due. A `scheduler` that is named counts as a holder."""
        flat = self._broker.call("take", wave_id, scheduler)
        if not flat:
            return None
        return read_record(wave_id, dict(zip(flat[::2], flat[1::2], strict=True)), Progress)

    def stored(self, wave_id: str, step: int, num_jobs: int) -> StoredStep:
        names = [f"{step}:{name}" for name in ("digest", "elapsed", *range(num_jobs))]
        with self._broker.reach() as client:
            digest, elapsed, *results = client.hmget(key("wave", wave_id, "results"), names)
        return StoredStep(digest, results, None if elapsed is None else float(elapsed))

    def open_next(
        self,
        wave: Progress,
        jobs: list[tuple[str, bytes]],
        *,
        digest: bytes,
        stage: str,
        closed_at: float,
        elapsed: float,
    ) -> bool:
        """Close the present step at working time `closed_at`, and queue the jobs of the next."""
        flat = (part for job in jobs for part in job)
        return self._change("open_step", wave, closed_at, elapsed, stage, digest, *flat)

    def finish(self, wave: Progress, plan: Plan) -> bool:
        data = zlib.compress(plan.to_json().encode(), 1)
        orders = len({order for route in plan.trolleys for order in route.orders})
        saved = max(0.0, plan.baseline.distance - plan.distance)
        return self._change("finish", wave, data, orders, float(plan.distance), float(saved))

    def fail(self, wave: Progress, reason: str, exit_code: int) -> bool:
        return self._change("fail", wave, reason.encode(errors="backslashreplace"), exit_code)

    def restart(self, wave: Progress) -> bool:
        return self._change("restart", wave, RELEASE)

    def restart_other_releases(self) -> list[str]:
        """Send back to their input the waves that another release began, and name them."""
        restarted = []
        for wave_id in self.running():
            with self._broker.reach() as client:
                release, step = client.hmget(key("wave", wave_id), ["release", "step"])
            if step and release != RELEASE.encode():
                self._broker.call("restart", wave_id, step, RELEASE)
                restarted.append(wave_id)
        return restarted

    def _change(self, operation: str, wave: Progress, *arguments: str | bytes | float) -> bool:
        return bool(self._broker.call(operation, wave.id, wave.step, *arguments))
