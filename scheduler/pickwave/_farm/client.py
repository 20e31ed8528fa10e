"""Handing waves to a farm and collecting their plans."""

import logging
import math
import time
from typing import Unpack

from pickwave._options import read_options
from pickwave._pipeline.validate import validate
from pickwave_common.errors import FarmError, InfeasibleError, InputError
from pickwave_common.keywords import SolveKeywords
from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.roster import Roster
from pickwave_common.ledger.submission import Submission
from pickwave_common.ledger.waves import Waves, WaveStatus
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave

log = logging.getLogger(__name__)

_ERRORS = {error.exit_code: error for error in (InputError, InfeasibleError)}
_OUTAGE_SECONDS = 60
"""How long a wait that has begun outlasts a silent broker."""
_POLL_SECONDS = 1.0


class Farm:
    """A farm, by the URL of its Redis: `redis://:PASSWORD@HOST:PORT/DB`, or `rediss://` for TLS.

    Every method raises `FarmError` if the broker is out of reach, and `InputError` for an id that
    the farm does not know.
    """

    def __init__(self, url: str) -> None:
        self._broker = Broker(url)
        self._waves = Waves(self._broker)
        self._warned: set[str] = set()

    def submit(
        self,
        wave: Wave,
        *,
        name: str = "",
        priority: int = 0,
        key: str | None = None,
        **options: Unpack[SolveKeywords],
    ) -> str:
        """Store a wave and return its id. `options` are those of `pickwave.solve`.

        Waves of a higher `priority`, from -100 to 100, go first. Submitting the same wave under
        the same `key` again returns the first id and adds nothing. `name` shows in its status.
        """
        settings = read_options(options)
        validate(wave, settings)
        wave_id = self._waves.submit(Submission(wave, settings), name, priority, key)
        try:
            self._warn_once([*self._broker.risks(), *Roster(self._broker).missing()])
        except BrokerError as error:
            # The wave is stored, so the caller must get its id.
            self._warn_once([str(error)])
        return wave_id

    def status(self, wave_id: str) -> WaveStatus:
        """The wave's `state` (queued, running, done, failed or cancelled) and its progress."""
        return self._waves.status(wave_id)

    def cancel(self, wave_id: str) -> WaveStatus:
        """Stop the wave, unless it has ended already, and return its status."""
        self._waves.cancel(wave_id)
        return self.status(wave_id)

    def result(self, wave_id: str, *, timeout: float | None = None) -> Plan:
        """Wait for the wave's plan, for at most `timeout` seconds if that is given.

        Raises what `pickwave.solve` would have raised, or `FarmError` if the wave failed on the
        farm, was cancelled, or is not finished in time.
        """
        if timeout is not None and not timeout >= 0:
            raise InputError(f"timeout must be zero or more seconds; got {timeout!r}")
        status = self._wait(wave_id, math.inf if timeout is None else timeout)
        if status.state == "done":
            return self._waves.plan(wave_id)
        if status.state == "failed":
            error = _ERRORS.get(status.exit_code or 0, FarmError)
            raise error(f"wave {wave_id} failed: {status.error}")
        if status.state == "cancelled":
            raise FarmError(f"wave {wave_id} was cancelled")
        missing = Roster(self._broker).missing()
        raise FarmError("; ".join([f"wave {wave_id} is still {status.state}", *missing]))

    def _wait(self, wave_id: str, seconds: float) -> WaveStatus:
        status = self.status(wave_id)
        start = heard = time.monotonic()
        while status.ended is None and (waited := time.monotonic() - start) < seconds:
            pause = min(seconds - waited, _POLL_SECONDS)
            try:
                self._warn_once(Roster(self._broker).missing())
                self._waves.wait_for_end(wave_id, pause)
                status = self.status(wave_id)
                heard = time.monotonic()
            except BrokerError:
                if time.monotonic() - heard > _OUTAGE_SECONDS:
                    raise
                self._warn_once([f"lost the broker at {self._broker.address}: trying again"])
                time.sleep(pause)
        return status

    def _warn_once(self, warnings: list[str]) -> None:
        for warning in warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                log.warning("warning: %s", warning)
