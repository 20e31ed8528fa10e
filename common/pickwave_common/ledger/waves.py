"""The ledger as its clients read it: the state of waves, their input and their plans."""

import hashlib
import re
import secrets
import zlib
from pathlib import Path
from typing import Literal, get_args

from msgspec import Struct, structs

from pickwave_common.errors import InputError
from pickwave_common.ledger.broker import Broker, key
from pickwave_common.ledger.records import read_record
from pickwave_common.ledger.submission import Submission, unpack
from pickwave_common.plan import Plan

State = Literal["queued", "running", "done", "failed", "cancelled"]

MAX_PRIORITY = 100
_ID_DIGITS = 16


class WaveStatus(Struct, frozen=True, kw_only=True):
    """Where a wave stands. `jobs` and `jobs_left` count the present step; times are Unix times.

    `best_distance` is that of the best batches so far, where the method knows one. `expected_end`
    is known for an open wave with a time limit or a `finish_by`, and `at_risk` says that the latter
    may be missed. A `finishing` wave was told to end with what it has.
    """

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
    best_distance: float | None = None
    expected_end: float | None = None
    finish_by: float | None = None
    at_risk: bool = False
    finishing: bool = False


class UnknownWaveError(InputError):
    def __init__(self, wave_id: object) -> None:
        super().__init__(f"this farm has no wave {wave_id!r}: the id is wrong, or the wave expired")


class KeyConflictError(InputError):
    """The key belongs to a wave with other orders or options."""


def wave_id_for(idempotency_key: str | None) -> str:
    """The id of the wave that is submitted under this key, or without one a random id."""
    if idempotency_key is None:
        return secrets.token_hex(_ID_DIGITS // 2)
    return hashlib.sha256(idempotency_key.encode(errors="backslashreplace")).hexdigest()[
        :_ID_DIGITS
    ]


class Waves:
    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def cancel(self, wave_id: str) -> None:
        self._broker.call("cancel", _checked(wave_id))

    def interrupt(self, wave_id: str) -> None:
        """Tell the wave to finish with its best plan so far."""
        self._broker.call("interrupt", _checked(wave_id))

    def status(self, wave_id: str) -> WaveStatus:
        found = self.statuses_of([wave_id])
        if not found:
            raise UnknownWaveError(wave_id)
        return found[0]

    def statuses(self) -> list[WaveStatus]:
        """Every wave that has not expired, oldest first."""
        with self._broker.reach() as client:
            lists = client.pipeline()
            for state in get_args(State):
                lists.zrange(key(state), 0, -1)
            ids = {wave_id.decode() for ids in lists.execute() for wave_id in ids}
        return sorted(self.statuses_of(list(ids)), key=lambda status: status.submitted)

    def statuses_of(self, ids: list[str]) -> list[WaveStatus]:
        """The statuses of those of these waves that the farm knows."""
        with self._broker.reach() as client:
            reads = client.pipeline(transaction=False)
            for wave_id in ids:
                reads.hgetall(key("wave", _checked(wave_id)))
                reads.hmget(key("forecast"), [wave_id, f"{wave_id}:at_risk"])
            replies = reads.execute()
        rows = zip(ids, replies[::2], replies[1::2], strict=True)
        return [_status(wave_id, fields, *forecast) for wave_id, fields, forecast in rows if fields]

    def wait_for_end(self, ids: list[str], seconds: float) -> None:
        """Return once one of the waves has ended, or after `seconds`, which must be few."""
        streams = {key("wave", _checked(wave_id), "ended"): 0 for wave_id in ids}
        with self._broker.reach() as client:
            client.xread(streams, block=int(seconds * 1e3) + 1)

    def file(self, wave_id: str) -> Path:
        """The file that the wave was read from. Failing that, its name, or else its id."""
        with self._broker.reach() as client:
            name, path = client.hmget(key("wave", _checked(wave_id)), ["name", "path"])
        # The path has its links resolved, and the name is the one that the user gave.
        folder = Path(path.decode()).parent if path else Path()
        return folder / (name.decode() if name else wave_id)

    def submission(self, wave_id: str) -> Submission:
        return unpack(self._read(wave_id, "input"))

    def plan(self, wave_id: str) -> Plan:
        return Plan.from_json(zlib.decompress(self._read(wave_id, "plan")))

    def _read(self, wave_id: str, part: str) -> bytes:
        with self._broker.reach() as client:
            data = client.get(key("wave", _checked(wave_id), part))
        if data is None:
            raise UnknownWaveError(wave_id)
        return data


def _status(
    wave_id: str, fields: dict[bytes, bytes], expected_end: bytes | None, at_risk: bytes | None
) -> WaveStatus:
    status = read_record(wave_id, fields.items(), WaveStatus)
    if status.ended is not None:
        return structs.replace(status, best_distance=status.distance)
    end = None if expected_end is None else float(expected_end)
    return structs.replace(status, expected_end=end, at_risk=at_risk is not None)


def _checked(wave_id: str) -> str:
    """An id becomes part of a Redis key, so nothing else may pass for one."""
    if not isinstance(wave_id, str) or not re.fullmatch("[0-9a-f]+", wave_id):
        raise UnknownWaveError(wave_id)
    return wave_id
