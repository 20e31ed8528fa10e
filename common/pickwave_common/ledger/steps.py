"""The ledger as the scheduler uses it: a running wave is a series of steps, each a set of jobs."""

import hashlib
import zlib
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

from msgspec import Struct

from pickwave_common.ledger.broker import RELEASE, Argument, Broker, key
from pickwave_common.ledger.records import read_record
from pickwave_common.plan import Plan

_TOKEN_DIGITS = 16


class DueWave(Struct, frozen=True, kw_only=True):
    """A running wave whose steps `first_step` to `step` have all their results.

    `elapsed` is what its time limit was charged before `step`, and `worked` the same in real
    seconds. A wave with a deadline is `allotted` a limit, and runs at a `pace`. `holders` is the
    number of schedulers that have tried to take it past this step.
    """

    id: str
    step: int
    token: str = ""
    first_step: int
    width: int
    elapsed: float = 0.0
    worked: float = 0.0
    allotted: float | None = None
    pace: float = 1.0
    finishing: bool = False
    holders: int = 0
    restarts: int = 0


class Closing(NamedTuple):
    """What a pipeline was told with a step's results. A replay tells it the same."""

    elapsed: float
    interrupted: bool


class StoredStep(NamedTuple):
    """The token of a step's jobs, their results, and how it was closed, if it was."""

    token: str
    results: list[bytes | None]
    closing: Closing | None


class NextStep(Struct, frozen=True, kw_only=True):
    """A step's `jobs`, each a queue and a message, with the `layouts` that they newly refer to.

    `status` holds the wave's fields that change with it, such as its stage.
    """

    jobs: list[tuple[str, bytes]]
    layouts: dict[str, bytes] = {}
    status: dict[str, Argument | None] = {}


class Survey(NamedTuple):
    """The due waves with their stored sizes; by queue, unclaimed jobs and unread tickets."""

    due: dict[str, int]
    depth: dict[str, int]
    tickets: dict[str, int]
    num_open: int


def token_of(jobs: list[tuple[str, bytes]]) -> str:
    """A digest that tells a step's jobs from any others."""
    digest = hashlib.sha256()
    for _, message in jobs:
        digest.update(message)
    return digest.hexdigest()[:_TOKEN_DIGITS]


class Steps:
    """Each change returns False, having done nothing, if the wave has moved on or ended."""

    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def wait(self, seconds: float) -> None:
        """Sleep until something may have changed."""
        with self._broker.reach() as client:
            client.blpop([key("bell")], seconds)

    def survey(self, most_running: int, slots: int) -> Survey:
        """Start queued waves that have no deadline, and see what needs doing."""
        due, queues, num_open = self._broker.call("survey", most_running, slots, RELEASE)
        return Survey(
            due={wave_id.decode(): size for wave_id, size in due},
            depth={queue.decode(): depth for queue, depth, _ in queues},
            tickets={queue.decode(): tickets for queue, _, tickets in queues},
            num_open=num_open,
        )

    def running(self) -> set[str]:
        with self._broker.reach() as client:
            return {wave_id.decode() for wave_id in client.zrange(key("running"), 0, -1)}

    def take(self, wave_id: str, scheduler: str) -> DueWave | None:
        """The wave, if it is due. A `scheduler` that is named counts as a holder."""
        flat = self._broker.call("take", wave_id, scheduler)
        if not flat:
            return None
        return read_record(wave_id, zip(flat[::2], flat[1::2], strict=True), DueWave)

    def stored(self, wave_id: str, step: int, num_jobs: int) -> StoredStep:
        names = [
            f"{step}:{name}" for name in ("digest", "elapsed", "interrupted", *range(num_jobs))
        ]
        with self._broker.reach() as client:
            values = client.hmget(key("wave", wave_id, "results"), names)
        token, elapsed, interrupted, *results = values
        closing = None if elapsed is None else Closing(float(elapsed), interrupted == b"1")
        return StoredStep((token or b"").decode(errors="replace"), results, closing)

    def open_next(self, wave: DueWave, closing: Closing, step: NextStep) -> bool:
        """Close the present step, and queue the jobs of the next."""
        token = token_of(step.jobs)
        status = {name: value for name, value in step.status.items() if value is not None}
        history: dict[str, Argument] = {
            f"{wave.step}:elapsed": closing.elapsed,
            f"{wave.step}:interrupted": int(closing.interrupted),
            f"{wave.step + 1}:digest": token,
            **{f"layout:{name}": data for name, data in step.layouts.items()},
        }
        lists = [(status | {"token": token}).items(), history.items(), step.jobs]
        return self._change("open_step", wave, *chain.from_iterable(map(_counted, lists)))

    def store_plan(self, wave: DueWave, plan: Plan) -> bool:
        data = zlib.compress(plan.to_json().encode(), 1)
        orders = len({order for route in plan.trolleys for order in route.orders})
        saved = max(0.0, plan.baseline.distance - plan.distance)
        return self._change("store_plan", wave, data, orders, float(plan.distance), float(saved))

    def fail(self, wave: DueWave, reason: str, exit_code: int) -> bool:
        return self._change("fail", wave, reason.encode(errors="backslashreplace"), exit_code)

    def restart(self, wave: DueWave) -> bool:
        return self._change("restart", wave, RELEASE)

    def restart_other_releases(self) -> list[str]:
        """Send back to their input the waves that another release began, and name them."""
        return [
            wave_id.decode() for wave_id in self._broker.call("restart_other_releases", RELEASE)
        ]

    def _change(self, operation: str, wave: DueWave, *arguments: Argument) -> bool:
        return bool(self._broker.call(operation, wave.id, wave.step, wave.token, *arguments))


def _counted(pairs: Collection[tuple[str, Argument]]) -> list[Argument]:
    """A list of pairs as `open_step` reads it: their number, then their parts."""
    return [len(pairs), *chain.from_iterable(pairs)]
