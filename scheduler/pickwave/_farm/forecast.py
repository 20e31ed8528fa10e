"""When each open wave should end, if the farm keeps the workers that it has."""

import math
from itertools import groupby
from typing import NamedTuple

from pickwave._farm.deadlines import PARAMETERS, TimeShare, closing_seconds, seconds_left
from pickwave_common.ledger.timetable import OpenWave


class Remainder(NamedTuple):
    """What a wave has still to do, in slot-seconds, and the slots that it can use at once."""

    wave: OpenWave
    work: float
    width: int


def expected_ends(
    waves: list[OpenWave], shares: list[TimeShare], slots: int, now: float
) -> dict[str, float]:
    """Unix times, for the waves whose length is known: by a limit, a deadline or a `finish`."""
    if not slots:
        return {}
    remainders = [
        *(_without_deadline(wave, slots, len(waves)) for wave in waves if wave.finish_by is None),
        *(Remainder(share.wave, share.work, share.width) for share in shares),
    ]
    waits = _seconds_to_end([rest for rest in remainders if not rest.wave.finishing], slots)
    for share in shares:
        if share.wave.id in waits:
            waits[share.wave.id] = min(waits[share.wave.id], max(0.0, share.last_call))
    ends = {}
    closing_before = 0.0
    for wave in waves:
        # Waves that are interrupted together pass through the scheduler one by one.
        wait = closing_before if wave.finishing else waits[wave.id]
        closing_before += closing_seconds(wave) if wave.finishing else 0.0
        if wave.finishing or wave.finish_by or wave.time_limit:
            ends[wave.id] = round(now + wait + closing_seconds(wave), 1)
    return ends


def waves_at_risk(shares: list[TimeShare], ends: dict[str, float]) -> list[str]:
    """The waves that no worker serves, or that will be late even with their best plan so far."""
    return [s.wave.id for s in shares if ends.get(s.wave.id, math.inf) > s.finish_by]


def _without_deadline(wave: OpenWave, slots: int, num_open: int) -> Remainder:
    width = wave.width or math.ceil(slots / num_open)
    left = seconds_left(wave)
    return Remainder(wave, width * (PARAMETERS.unlimited_seconds if left is None else left), width)


def _seconds_to_end(remainders: list[Remainder], slots: int) -> dict[str, float]:
    """Running waves of one priority share the slots evenly. Queued ones follow in their order."""
    running = [rest for rest in remainders if rest.wave.state == "running"]
    running.sort(key=lambda rest: (-rest.wave.priority, rest.work))
    work_until_end: dict[str, float] = {}
    done = 0.0
    for _, members in groupby(running, key=lambda rest: rest.wave.priority):
        equals = list(members)
        for place, rest in enumerate(equals):
            work_until_end[rest.wave.id] = done + rest.work * (len(equals) - place)
            done += rest.work
    for rest in remainders:
        if rest.wave.state == "queued":
            done += rest.work
            work_until_end[rest.wave.id] = done
    return {
        rest.wave.id: max(work_until_end[rest.wave.id] / slots, rest.work / min(rest.width, slots))
        for rest in remainders
    }
