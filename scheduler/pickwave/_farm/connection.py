"""A client's dealings with the ledger, for one wave or a whole night of them."""

import logging
import math
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from pickwave_common.errors import FarmError, InfeasibleError, InputError
from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.durability import risks
from pickwave_common.ledger.intake import Handling, NewWave, store_waves
from pickwave_common.ledger.roster import Roster, count_slots
from pickwave_common.ledger.waves import Waves, WaveStatus
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave

log = logging.getLogger(__name__)

_ERRORS = {error.exit_code: error for error in (InputError, InfeasibleError)}
_OUTAGE_SECONDS = 60
"""How long a wait that has begun outlasts a silent broker."""
_POLL_SECONDS = 1.0
_NOT_REPLICATED = (
    "no replica has confirmed the submission, so a failover could lose it: "
    "if it has a key, repeat it to make sure"
)


class FarmConnection:
    """Every call waits out a failover. Each warning is logged once."""

    def __init__(self, url: str) -> None:
        self.broker = Broker(url)
        self.waves, self.roster = Waves(self.broker), Roster(self.broker)
        self._warned: set[str] = set()

    def submit(self, waves: Sequence[NewWave], handling: Handling) -> list[str]:
        receipt = store_waves(self.broker, waves, handling)
        if not receipt.is_replicated:
            self._warn_once([_NOT_REPLICATED])
        try:
            self._warn_once(self.warnings())
        except BrokerError as error:
            # The waves are stored, so the caller must get their ids.
            self._warn_once([str(error)])
        return receipt.ids

    def warnings(self) -> list[str]:
        """What could lose a wave, or keep it from ending."""
        return [*risks(self.broker), *self.roster.missing()]

    def overview(self) -> dict[str, Any]:
        """The farm's members, its queues and the status of every wave."""
        members = self.roster.members()
        return {
            "schedulers": sum(member.role == "scheduler" for member in members),
            "workers": sum(member.role == "worker" for member in members),
            "slots": count_slots(members),
            "waiting_jobs": self.roster.census().depth,
            "waves": self.waves.statuses(),
        }

    def status(self, wave_id: str) -> WaveStatus:
        return self.broker.patiently(lambda: self.waves.status(wave_id))

    def file(self, wave_id: str) -> Path:
        return self.broker.patiently(lambda: self.waves.file(wave_id))

    def wave(self, wave_id: str) -> Wave:
        return self.broker.patiently(lambda: self.waves.submission(wave_id)).wave

    def as_they_end(self, ids: Iterable[str], timeout: float | None) -> Iterator[WaveStatus]:
        """Each wave's status once it has ended, and after `timeout` seconds those of the rest."""
        if timeout is not None and not timeout >= 0:
            raise InputError(f"timeout must be zero or more seconds; got {timeout!r}")
        waiting = {wave_id: self.status(wave_id) for wave_id in ids}
        give_up_at = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            for status in [status for status in waiting.values() if status.ended is not None]:
                yield waiting.pop(status.id)
            if not waiting or time.monotonic() >= give_up_at:
                yield from waiting.values()
                return
            waiting = self._wait_for_news(waiting, give_up_at)

    def plan(self, status: WaveStatus) -> Plan:
        """The wave's plan, or the error that says why it has none."""
        if status.state == "done":
            return self.broker.patiently(lambda: self.waves.plan(status.id))
        if status.state == "failed":
            error = _ERRORS.get(status.exit_code or 0, FarmError)
            raise error(f"wave {status.id} failed: {status.error}")
        if status.state == "cancelled":
            raise FarmError(f"wave {status.id} was cancelled")
        missing = self.broker.patiently(self.roster.missing)
        raise FarmError("; ".join([f"wave {status.id} is still {status.state}", *missing]))

    def _wait_for_news(
        self, waiting: dict[str, WaveStatus], give_up_at: float
    ) -> dict[str, WaveStatus]:
        """The statuses a moment later, or as they were if the time runs out in an outage."""
        ids, silent_since = list(waiting), time.monotonic()
        while (pause := min(give_up_at - time.monotonic(), _POLL_SECONDS)) > 0:
            try:
                self._warn_once(self.roster.missing())
                self.waves.wait_for_end(ids, pause)
                found = {status.id: status for status in self.waves.statuses_of(ids)}
                return {id_: found.get(id_) or _vanished(waiting[id_]) for id_ in ids}
            except BrokerError:
                if time.monotonic() - silent_since > _OUTAGE_SECONDS:
                    raise
                self._warn_once([f"lost the broker at {self.broker.address}: trying again"])
                time.sleep(pause)
        return waiting

    def _warn_once(self, warnings: list[str]) -> None:
        for warning in warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                log.warning("warning: %s", warning)


def _vanished(last_seen: WaveStatus) -> WaveStatus:
    return WaveStatus(
        id=last_seen.id,
        name=last_seen.name,
        orders=last_seen.orders,
        submitted=last_seen.submitted,
        state="failed",
        ended=time.time(),
        error="it vanished from Redis, which must have lost data; submit it again",
        exit_code=FarmError.exit_code,
    )
