"""The ledger as its clients use it: waves go in, their state and plans come out."""

import hashlib
import re
import secrets
import zlib
from typing import Literal, TypeVar

import msgspec
from msgspec import Struct

from pickwave_common.errors import InputError
from pickwave_common.ledger.broker import Broker, key
from pickwave_common.ledger.submission import Submission, pack, unpack
from pickwave_common.plan import Plan

T = TypeVar("T")
State = Literal["queued", "running", "done", "failed", "cancelled"]

MAX_PRIORITY = 100
_ID_BYTES = 8


class WaveStatus(Struct, frozen=True, kw_only=True):
    """Where a wave stands. `jobs` and `jobs_left` count the present step; times are Unix times."""

    id: str
    state: State
    name: str = ""
    orders: int = 0
    priority: int = 0
    submitted: float
    ended: float | None = None
    stage: str = ""
    jobs: int = 0
    jobs_left: int = 0
    distance: float | None = None
    error: str | None = None
    exit_code: int | None = None


class Waves:
    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def submit(self, submission: Submission, name: str, priority: int, once: str | None) -> str:
        """Store a wave and return its id. The same idempotency key, `once`, gives the same id."""
        if not isinstance(priority, int) or abs(priority) > MAX_PRIORITY:
            raise InputError(
                f"priority must be a whole number from -{MAX_PRIORITY} to {MAX_PRIORITY}; "
                f"got {priority!r}"
            )
        if once is not None and not (isinstance(once, str) and once):
            raise InputError(f"the key must be some text; got {once!r}")
        data = pack(submission)
        digest = hashlib.sha256(data).hexdigest()
        wave_id = hashlib.sha256(_bytes(once) if once else secrets.token_bytes()).hexdigest()
        wave_id = wave_id[: 2 * _ID_BYTES]
        self._broker.check_room(len(data))
        about = ("name", _bytes(name), "orders", len(submission.wave.orders))
        stored = self._broker.call("submit", wave_id, digest, int(priority), data, *about)
        if stored.decode() != digest:
            raise InputError(
                f"the key {once!r} belongs to wave {wave_id}, which has other orders or options"
            )
        return wave_id

    def cancel(self, wave_id: str) -> None:
        self._broker.call("cancel", _checked(wave_id))

    def status(self, wave_id: str) -> WaveStatus:
        with self._broker.reach() as client:
            fields = client.hgetall(key("wave", _checked(wave_id)))
        if not fields:
            raise _unknown(wave_id)
        return read_record(wave_id, fields, WaveStatus)

    def wait_for_end(self, wave_id: str, seconds: float) -> None:
        """Return once the wave has ended, or after `seconds`, which must be few."""
        with self._broker.reach() as client:
            client.xread({key("wave", _checked(wave_id), "ended"): 0}, block=int(seconds * 1e3) + 1)

    def statuses(self) -> list[WaveStatus]:
        """Every wave that has not expired, oldest first."""
        with self._broker.reach() as client:
            lists = client.pipeline()
            for state in ("queued", "running", "done", "failed", "cancelled"):
                lists.zrange(key(state), 0, -1)
            ids = list({wave_id.decode() for ids in lists.execute() for wave_id in ids})
            reads = client.pipeline(transaction=False)
            for wave_id in ids:
                reads.hgetall(key("wave", wave_id))
            rows = zip(ids, reads.execute(), strict=True)
        found = [read_record(wave_id, fields, WaveStatus) for wave_id, fields in rows if fields]
        return sorted(found, key=lambda status: status.submitted)

    def submission(self, wave_id: str) -> Submission:
        return unpack(self._read(wave_id, "input"))

    def plan(self, wave_id: str) -> Plan:
        return Plan.from_json(zlib.decompress(self._read(wave_id, "plan")))

    def _read(self, wave_id: str, part: str) -> bytes:
        with self._broker.reach() as client:
            data = client.get(key("wave", _checked(wave_id), part))
        if data is None:
            raise _unknown(wave_id)
        return data


def read_record(wave_id: str, fields: dict[bytes, bytes], record: type[T]) -> T:
    texts = {name.decode(): value.decode(errors="replace") for name, value in fields.items()}
    return msgspec.convert({**texts, "id": wave_id}, record, strict=False)


def _bytes(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _checked(wave_id: str) -> str:
    """An id becomes part of a Redis key, so nothing else may pass for one."""
    if not isinstance(wave_id, str) or not re.fullmatch("[0-9a-f]+", wave_id):
        raise _unknown(wave_id)
    return wave_id


def _unknown(wave_id: str) -> InputError:
    return InputError(f"this farm has no wave {wave_id!r}: the id is wrong, or the wave expired")
