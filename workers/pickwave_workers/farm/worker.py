"""A worker: one main process that supervises Celery pools and answers for them."""

import logging
import math
import multiprocessing
import signal
import time
from contextlib import suppress
from ctypes import c_bool, c_double
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from pickwave_common.ledger.broker import RELEASE, Broker, BrokerError
from pickwave_common.ledger.jobs import Jobs
from pickwave_common.ledger.roster import Member, Roster, process_name
from pickwave_common.ledger.url import Address
from pickwave_workers.farm.endpoint import serve_endpoint
from pickwave_workers.farm.lease_keeper import LeaseKeeper
from pickwave_workers.farm.metrics import WorkerMetrics
from pickwave_workers.farm.pool import STOP_SIGNALS, Pool, run_pool
from pickwave_workers.farm.task import JobRunner
from pickwave_workers.jobs import warm_up

log = logging.getLogger(__name__)

_ROUND_SECONDS = 0.25
_SILENT_SECONDS = 5
"""A pool reports twice a second. After this long without, it is taken for unable to work."""
_STUCK_SECONDS = 30
_MOST_ERRORS_IN_A_ROW, _ERRORS_COUNT_SECONDS = 8, 300
"""One bad job raises four times. Beyond two such jobs in a row, the worker itself is suspect."""


class Worker:
    def __init__(
        self, broker: Broker, queues: tuple[str, ...], concurrency: int, lease_seconds: float
    ) -> None:
        self._broker, self._roster = broker, Roster(broker)
        self._member = Member("worker", process_name(), dict.fromkeys(queues, concurrency))
        pools = [Pool(queues, concurrency)]
        if len(queues) > 1:
            # Long MIPs can fill every other process, and routes must not wait for them.
            pools.append(Pool(("routing",), 1))
        self._last_ready = {pool: multiprocessing.RawValue(c_double, -math.inf) for pool in pools}
        self._processes: dict[Pool, BaseProcess] = {}
        self._draining = multiprocessing.RawValue(c_bool, False)
        self._metrics = WorkerMetrics()
        jobs, name = Jobs(broker), self._member.name
        self._runner = JobRunner(jobs, self._metrics, name, lease_seconds, self._draining)
        self._lease_keeper = LeaseKeeper(jobs, name, lease_seconds)
        self._trouble: str | None = "starting"
        self._last_round = time.monotonic()

    def run(self, address: Address | None) -> None:
        """Work until SIGTERM or SIGINT, then finish the jobs in hand. A second signal quits."""
        if address:
            serve_endpoint(address, self._metrics.registry, self._health)
        warm_up()
        for number in STOP_SIGNALS:
            signal.signal(number, self._on_signal)
        log.info("worker started", extra={"worker": self._member.name, "slots": self._member.slots})
        try:
            while not self._draining.value:
                self._start_missing_pools()
                self._round()
                time.sleep(_ROUND_SECONDS)
        finally:
            self._drain()
        log.info("worker stopped")

    def _start_missing_pools(self) -> None:
        for pool, last_ready in self._last_ready.items():
            old = self._processes.get(pool)
            if old and old.is_alive():
                continue
            if old:
                log.error("a Celery pool exited with code %s: starting another", old.exitcode)
            arguments = self._broker, self._runner, pool, last_ready
            process = multiprocessing.get_context("fork").Process(target=run_pool, args=arguments)
            process.start()
            self._processes[pool] = process

    def _round(self) -> None:
        try:
            self._lease_keeper.check(is_draining=self._draining.value)
            trouble = self._silent_pool()
            if trouble is None:
                # Deadlines are planned by the slots announced, so only working ones are.
                self._roster.announce(self._member)
        except BrokerError as error:
            trouble = str(error)
        if trouble and not self._trouble:
            log.warning("%s", trouble)
        self._trouble, self._last_round = trouble, time.monotonic()

    def _silent_pool(self) -> str | None:
        for pool, last_ready in self._last_ready.items():
            if time.monotonic() - last_ready.value > _SILENT_SECONDS:
                return f"the processes for {' and '.join(pool.queues)} are not taking jobs"
        return None

    def _health(self) -> str | None:
        """Why this worker cannot work, if it cannot."""
        if self._trouble:
            return self._trouble
        if time.monotonic() - self._last_round > _STUCK_SECONDS:
            return "the worker's loop is stuck"
        errors, last_error = self._metrics.errors_in_a_row, self._metrics.last_error
        if errors > _MOST_ERRORS_IN_A_ROW and time.monotonic() - last_error < _ERRORS_COUNT_SECONDS:
            return f"its last {errors} jobs all raised errors"
        try:
            members = self._roster.members()
        except BrokerError as error:
            return str(error)
        releases = {member.release for member in members if member.role == "scheduler"}
        if releases and RELEASE not in releases:
            return f"it is of release {RELEASE}, and takes no jobs from release {min(releases)}"
        return None

    def _on_signal(self, *_: object) -> None:
        if self._draining.value:
            for process in self._processes.values():
                process.kill()
        self._draining.value = True

    def _drain(self) -> None:
        log.info("draining: finishing the jobs in hand")
        self._trouble = "draining"
        for process in self._processes.values():
            process.terminate()
        with suppress(BrokerError):
            self._roster.leave(self._member)
        while alive := [process for process in self._processes.values() if process.is_alive()]:
            wait([process.sentinel for process in alive], _ROUND_SECONDS)
            with suppress(BrokerError):
                self._lease_keeper.check(is_draining=True)
        with suppress(BrokerError):
            self._lease_keeper.hand_back_all()
