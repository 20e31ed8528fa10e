"""Handing waves to a farm and collecting their plans."""

from datetime import datetime
from typing import Unpack

from pickwave._farm.connection import FarmConnection
from pickwave._options import read_options
from pickwave._pipeline.validate import validate
from pickwave_common.keywords import SolveKeywords
from pickwave_common.ledger.intake import Handling, NewWave
from pickwave_common.ledger.submission import Submission
from pickwave_common.ledger.waves import WaveStatus
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave


class Farm:
    """A farm, by the URL of its Redis.

    That is `redis://:PASSWORD@HOST:PORT/DB`, `rediss://` for TLS, or
    `redis+sentinel://:PASSWORD@HOST:PORT,HOST:PORT/NAME/DB`. Every method raises `FarmError` if the
    broker is out of reach, and `InputError` for an id that the farm does not know.
    """

    def __init__(self, url: str) -> None:
        self._farm = FarmConnection(url)

    def submit(
        self,
        wave: Wave,
        *,
        name: str = "",
        priority: int = 0,
        key: str | None = None,
        finish_by: datetime | None = None,
        **options: Unpack[SolveKeywords],
    ) -> str:
        """Store a wave and return its id. `options` are those of `pickwave.solve`.

        Waves of a higher `priority`, from -100 to 100, go first. Submitting the same wave under
        the same `key` again returns the first id and adds nothing. `name` shows in its status.
        With `finish_by` (local time, unless it has a zone), the plan is there by then, and the
        search uses the wave's share of the time until then, up to any `time_limit`.
        """
        handling = Handling(priority=priority, key=key, finish_by=finish_by)
        settings = read_options(options)
        validate(wave, settings)
        (wave_id,) = self._farm.submit([NewWave(Submission(wave, settings), name)], handling)
        return wave_id

    def status(self, wave_id: str) -> WaveStatus:
        """The wave's `state` (queued, running, done, failed or cancelled) and its progress."""
        return self._farm.status(wave_id)

    def finish(self, wave_id: str) -> WaveStatus:
        """Tell the wave to end now with its best plan so far, and return its status.

        Routing and checking that plan take some seconds more, for which `result` waits.
        """
        self._farm.broker.patiently(lambda: self._farm.waves.interrupt(wave_id))
        return self.status(wave_id)

    def cancel(self, wave_id: str) -> WaveStatus:
        """Stop the wave, unless it has ended already, and return its status."""
        self._farm.broker.patiently(lambda: self._farm.waves.cancel(wave_id))
        return self.status(wave_id)

    def result(self, wave_id: str, *, timeout: float | None = None) -> Plan:
        """Wait for the wave's plan, for at most `timeout` seconds if that is given.

        Raises what `pickwave.solve` would have raised, or `FarmError` if the wave failed on the
        farm, was cancelled, or is not finished in time.
        """
        (status,) = self._farm.as_they_end([wave_id], timeout)
        return self._farm.plan(status)
