"""Noticing the waves that Redis has lost, as it may when it comes back with older data."""

import logging
import math
from itertools import islice

from pickwave_common.ledger.broker import Broker
from pickwave_common.ledger.timetable import count_vanished

log = logging.getLogger(__name__)

_RECOUNT_SECONDS = 10
_MOST_WATCHED = 10_000
"""Looking for so many waves takes Redis some milliseconds."""


class VanishingWatch:
    """Watches each wave from when it is first seen open until it could have expired.

    A finished plan that nobody has fetched yet is as much a loss as an open wave.
    """

    def __init__(self, broker: Broker, keep_seconds: float) -> None:
        self._broker, self._keep_seconds = broker, keep_seconds
        self._open: set[str] = set()
        self._ended: dict[str, float] = {}
        """By wave, oldest first: the earliest Unix time at which it can expire."""
        self._looked_at = self._recounted_at = -math.inf

    def look(self, open_now: set[str], now: float) -> None:
        """Log and count what has vanished by `now`, Redis's time. Raises `BrokerError`."""
        suspects = self._open - open_now
        self._ended |= dict.fromkeys(suspects, self._looked_at + self._keep_seconds)
        is_recount_due = abs(now - self._recounted_at) >= _RECOUNT_SECONDS
        if is_recount_due:
            self._forget_old_waves(now)
            suspects = set(self._ended)
        # A second to spare, for a wave that expires while Redis is asked.
        suspects = {wave_id for wave_id in suspects if self._ended[wave_id] > now + 1}
        for wave_id in count_vanished(self._broker, suspects) if suspects else []:
            log.error("wave vanished from Redis: submit it again", extra={"wave": wave_id})
            del self._ended[wave_id]
        # A wave that is open again, after Redis went back in time, is watched as an open one.
        for wave_id in open_now:
            self._ended.pop(wave_id, None)
        self._open, self._looked_at = open_now, now
        if is_recount_due:
            self._recounted_at = now

    def _forget_old_waves(self, now: float) -> None:
        newest = islice(self._ended.items(), max(0, len(self._ended) - _MOST_WATCHED), None)
        self._ended = {wave_id: expiry for wave_id, expiry in newest if expiry > now}
