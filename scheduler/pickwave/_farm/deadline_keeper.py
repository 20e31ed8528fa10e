"""The scheduler's watch over all open waves: their deadlines, and that none goes missing."""

import logging
import math
import time

from pickwave._farm.deadlines import make_timetable, share_time
from pickwave._farm.forecast import expected_ends, waves_at_risk
from pickwave._farm.vanishing import VanishingWatch
from pickwave_common.ledger.broker import Broker
from pickwave_common.ledger.timetable import FarmTimetable, apply_timetable, read_open_waves

log = logging.getLogger(__name__)

_REVIEW_SECONDS = 0.5
_MOST_LOAD = 0.1
"""The share of the scheduler's time that reviews may take, however many waves are open."""


class DeadlineKeeper:
    def __init__(self, broker: Broker, keep_seconds: float) -> None:
        self._broker, self._watch = broker, VanishingWatch(broker, keep_seconds)
        self._num_open = 0
        self._last = FarmTimetable()
        self._reviewed_at, self._review_took = -math.inf, 0.0

    def review_if_due(self, slots: int, num_open: int) -> None:
        """Review twice a second, and sooner when a wave has come or gone. Raises `BrokerError`."""
        started = time.monotonic()
        pause = self._review_took / _MOST_LOAD
        if num_open == self._num_open:
            pause = max(pause, _REVIEW_SECONDS)
        if started >= self._reviewed_at + pause:
            cpu_before = time.thread_time()
            self.review(slots)
            self._review_took = time.thread_time() - cpu_before

    def review(self, slots: int) -> None:
        now, waves = read_open_waves(self._broker)
        self._num_open, self._reviewed_at = len(waves), time.monotonic()
        self._watch.look({wave.id for wave in waves}, now)
        shares = share_time(waves, slots, now)
        timetable = make_timetable(shares, slots)
        timetable.ends = expected_ends(waves, shares, slots, now)
        timetable.at_risk = waves_at_risk(shares, timetable.ends)
        if timetable != FarmTimetable() or self._last != FarmTimetable():
            apply_timetable(self._broker, timetable)
        for wave_id in timetable.interrupts:
            log.warning("wave must finish now to keep its deadline", extra={"wave": wave_id})
        for wave_id in set(timetable.at_risk) - set(self._last.at_risk):
            log.warning("wave may miss its deadline", extra={"wave": wave_id})
        self._last = timetable
