"""A worker: one main process that supervises Celery pools and answers for them."""

import logging
import multiprocessing
import signal
import time
from contextlib import suppress
from ctypes import c_bool
from multiprocessing.process import BaseProcess
from tempfile import TemporaryDirectory

from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.jobs import Jobs
from pickwave_common.ledger.roster import Member, Roster, process_name
from pickwave_workers.farm.endpoint import Address, serve_endpoint
from pickwave_workers.farm.metrics import WorkerMetrics
from pickwave_workers.farm.pool import STOP_SIGNALS, Pool, run_pool
from pickwave_workers.farm.task import Server
from pickwave_workers.jobs import warm_up

log = logging.getLogger(__name__)

_ROUND_SECONDS = 0.5


class Worker:
    def __init__(
        self, broker: Broker, queues: tuple[str, ...], concurrency: int, lease_seconds: float
    ) -> None:
        self._broker, self._lease_seconds = broker, lease_seconds
        self._roster = Roster(broker)
        self._member = Member("worker", process_name(), dict.fromkeys(queues, concurrency))
        self._pools = [Pool(queues, concurrency)]
        if len(queues) > 1:
            # Long MIPs can fill every other process, and routes must not wait for them.
            self._pools.append(Pool(("routing",), 1))
        self._processes: dict[Pool, BaseProcess] = {}
        self._draining = multiprocessing.RawValue(c_bool, False)
        self._trouble: str | None = "starting"

    def run(self, address: Address | None) -> None:
        """Work until SIGTERM or SIGINT, then finish the jobs in hand. A second signal quits."""
        for risk in self._broker.risks():
            log.warning("%s", risk)
        with TemporaryDirectory(prefix="pickwave-metrics-") as directory:
            metrics = WorkerMetrics(directory)
            if address:
                serve_endpoint(address, metrics.registry, lambda: self._trouble)
            warm_up()
            for number in STOP_SIGNALS:
                signal.signal(number, self._on_signal)
            server = Server(
                Jobs(self._broker), metrics, self._member.name, self._lease_seconds, self._draining
            )
            log.info("worker started", extra={"worker": server.worker, "slots": self._member.slots})
            try:
                while not self._draining.value:
                    self._start_missing_pools(server)
                    self._announce()
                    time.sleep(_ROUND_SECONDS)
            finally:
                self._drain()
        log.info("worker stopped")

    def _start_missing_pools(self, server: Server) -> None:
        for pool in self._pools:
            old = self._processes.get(pool)
            if old and old.is_alive():
                continue
            if old:
                log.error("a Celery pool exited with code %s: starting another", old.exitcode)
            fork = multiprocessing.get_context("fork")
            process = fork.Process(target=run_pool, args=(self._broker, server, pool))
            process.start()
            self._processes[pool] = process

    def _announce(self) -> None:
        try:
            self._roster.announce(self._member)
            self._trouble = None
        except BrokerError as error:
            if not self._trouble:
                log.warning("%s", error)
            self._trouble = str(error)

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
        for process in self._processes.values():
            process.join()
