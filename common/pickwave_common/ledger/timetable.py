"""The ledger as a whole night: every open wave, and the scheduler's decisions about their time."""

import msgspec
from msgspec import Struct

from pickwave_common.ledger.broker import RELEASE, Broker
from pickwave_common.ledger.records import read_record


class OpenWave(Struct, frozen=True, kw_only=True):
    """A queued or running wave. `submitted` and `finish_by` are Unix times.

    `time_limit` is the user's, and `allotted` the limit that a wave with a deadline started with.
    Of that it used `elapsed` before its present step, whose `jobs` have used `step_used` between
    them. `width` is the number of jobs that it runs at once, if that is settled.
    """

    id: str
    state: str
    orders: int = 0
    priority: int = 0
    submitted: float
    finish_by: float | None = None
    finishing: bool = False
    time_limit: float | None = None
    allotted: float | None = None
    width: int | None = None
    elapsed: float = 0.0
    step_used: float = 0.0
    jobs: int = 0


class Allotment(Struct, frozen=True):
    """The time limit that a wave starts with, and the number of jobs that it runs at once."""

    seconds: float
    width: int


class FarmTimetable(Struct, kw_only=True):
    """By wave: which to start, at what pace to run, which to finish now, and when each should end.

    A pace of None lets a wave keep its own time limit.
    """

    starts: dict[str, Allotment] = {}
    paces: dict[str, float | None] = {}
    interrupts: list[str] = []
    ends: dict[str, float] = {}
    at_risk: list[str] = []


def read_open_waves(broker: Broker) -> tuple[float, list[OpenWave]]:
    """Redis's time, and the running waves followed by the queued ones in their order."""
    names = [name.encode() for name in OpenWave.__struct_fields__]
    now, rows = broker.call("open_waves", *names)
    return float(now), [
        read_record(wave_id.decode(), zip(names, values, strict=True), OpenWave)
        for wave_id, values in rows
        if any(values)
    ]


def apply_timetable(broker: Broker, timetable: FarmTimetable) -> None:
    broker.call("apply_timetable", msgspec.json.encode(timetable), RELEASE)


def count_vanished(broker: Broker, wave_ids: set[str]) -> list[str]:
    """Those of these waves of which Redis has no trace. They are added to the farm's totals."""
    return [wave_id.decode() for wave_id in broker.call("count_vanished", *wave_ids)]
