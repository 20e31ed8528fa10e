"""The scheduler's loop: start waves, step those that are due, resend lapsed jobs, call workers."""

import logging
import signal
import sys
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from pickwave._farm.deadline_keeper import DeadlineKeeper
from pickwave._farm.metrics import farm_registry
from pickwave._farm.stepper import Stepper
from pickwave._farm.tickets import TicketSender
from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.jobs import Jobs, wave_of
from pickwave_common.ledger.roster import Member, Roster, count_slots, process_name
from pickwave_common.ledger.steps import Steps, Survey
from pickwave_common.ledger.url import Address
from pickwave_workers.farm.endpoint import serve_endpoint
from pickwave_workers.jobs import warm_up

log = logging.getLogger(__name__)

_ROUND_SECONDS = 0.05
_CHORES_SECONDS = 0.5
_GRACE_SECONDS = 3.0
"""After an outage, live workers get this long to renew their leases before any is reaped."""
_LEAST_RUNNING, _RUNNING_PER_SLOT = 32, 4
"""Only so many waves run at once, which bounds memory however many are queued."""
_LARGE_WAVE_BYTES = 100_000
_STUCK_SECONDS = 30


class Scheduler:
    """Of several, one leads and the rest stand by. The ledger is safe even if two act at once."""

    def __init__(self, broker: Broker, keep_seconds: float) -> None:
        self._keep_seconds = keep_seconds
        self._steps, self._jobs, self._roster = Steps(broker), Jobs(broker), Roster(broker)
        self._member = Member("scheduler", process_name())
        self._stepper = Stepper(broker, self._member.name)
        self._deadline_keeper = DeadlineKeeper(broker, keep_seconds)
        self._tickets = TicketSender(broker)
        # A large wave's step takes seconds. Its own thread keeps small waves and leases moving.
        self._small_waves, self._large_waves = ThreadPoolExecutor(2), ThreadPoolExecutor(1)
        self._stepping: dict[str, Future[None]] = {}
        self._slots = count_slots([])
        self._leading = self._stopping = False
        self._next_chores = self._reap_from = 0.0
        self._last_round = time.monotonic()
        self._trouble: str | None = "starting"

    def run(self, address: Address | None) -> None:
        """Work until SIGTERM or SIGINT."""
        if address:
            serve_endpoint(address, farm_registry(self._roster), self._health)
        warm_up()
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: setattr(self, "_stopping", True))
        # Each reply from Redis waits this long for the GIL while a large wave is stepped.
        sys.setswitchinterval(0.001)
        log.info("scheduler started", extra={"scheduler": self._member.name})
        self._reap_from = time.monotonic() + _GRACE_SECONDS
        while not self._stopping:
            self._try_round()
        for threads in (self._small_waves, self._large_waves):
            threads.shutdown(cancel_futures=True)
        with suppress(BrokerError):
            self._roster.leave(self._member)
        log.info("scheduler stopped")

    def _health(self) -> str | None:
        stuck = time.monotonic() - self._last_round > _STUCK_SECONDS
        return self._trouble or ("the scheduler's loop is stuck" if stuck else None)

    def _try_round(self) -> None:
        if time.monotonic() - self._last_round > _GRACE_SECONDS:
            # Redis or this machine stood still, and so perhaps did the workers.
            self._reap_from = time.monotonic() + _GRACE_SECONDS
        self._last_round = time.monotonic()
        try:
            self._round()
            self._trouble = None
        except BrokerError as error:
            if self._trouble != str(error):
                log.warning("%s", error)
            # Another scheduler may lead meanwhile, so the lead is taken anew afterwards.
            self._trouble, self._leading = str(error), False
            time.sleep(_CHORES_SECONDS)
            self._reap_from = time.monotonic() + _GRACE_SECONDS

    def _round(self) -> None:
        if time.monotonic() >= self._next_chores:
            self._do_chores()
            self._next_chores = time.monotonic() + _CHORES_SECONDS
        if not self._leading:
            time.sleep(_CHORES_SECONDS)
            return
        slots = self._slots["batching"] or self._slots["routing"]
        most_running = max(_LEAST_RUNNING, _RUNNING_PER_SLOT * slots) if slots else 0
        survey = self._steps.survey(most_running, slots)
        self._send_tickets(survey)
        self._step_due_waves(survey)
        # Without a worker for routes no wave can end, and so every deadline is at risk.
        self._deadline_keeper.review_if_due(slots if self._slots["routing"] else 0, survey.num_open)
        self._steps.wait(_ROUND_SECONDS)

    def _do_chores(self) -> None:
        self._roster.announce(self._member)
        leading = self._roster.lead(self._member, self._keep_seconds)
        if leading != self._leading:
            log.info("leading" if leading else "standing by")
        self._leading = leading
        if not leading:
            self._stepper.keep_only(set())
            return
        self._stepper.keep_only(self._steps.running())
        self._slots = count_slots(self._roster.members())
        for wave_id in self._steps.restart_other_releases():
            log.warning("wave of another release starts again", extra={"wave": wave_id})
        if time.monotonic() >= self._reap_from:
            for lease, outcome in self._jobs.reap():
                about = {"wave": wave_of(lease), "lease": lease}
                log.warning("lease lapsed: %s", outcome, extra=about)

    def _send_tickets(self, survey: Survey) -> None:
        """Keep a ticket waiting for every process that could use one."""
        for queue, depth in survey.depth.items():
            for _ in range(min(depth, self._slots[queue]) - survey.tickets[queue]):
                self._tickets.send(queue)

    def _step_due_waves(self, survey: Survey) -> None:
        done = [wave_id for wave_id, future in self._stepping.items() if future.done()]
        # All are removed before any raises, so that one outage costs one round.
        for future in [self._stepping.pop(wave_id) for wave_id in done]:
            future.result()
        for wave_id, size in survey.due.items():
            if wave_id not in self._stepping:
                threads = self._large_waves if size > _LARGE_WAVE_BYTES else self._small_waves
                self._stepping[wave_id] = threads.submit(self._stepper.step, wave_id)
