"""One Celery worker with its prefork processes, run as a child of `pickwave worker`."""

import logging
import os
import signal
import time
from ctypes import c_double
from typing import Any, NamedTuple

from celery import platforms, signals
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown

from pickwave_common.ledger.broker import Broker
from pickwave_workers.farm.app import SERVE, make_app
from pickwave_workers.farm.processes import process_state
from pickwave_workers.farm.task import JobRunner

log = logging.getLogger(__name__)

STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)
_RECOVERY_SECONDS = 0.5


class Pool(NamedTuple):
    """So many processes that serve these queues."""

    queues: tuple[str, ...]
    size: int


class PromptConsumer(Consumer):
    """Celery's consumer, quicker to get back to work."""

    def ensure_connected(self, connection: Any) -> Any:
        # Celery's own pause between attempts grows to half a minute.
        return connection.ensure_connection(
            lambda error, _: log.warning("Celery cannot reach the broker: %s", error),
            interval_start=_RECOVERY_SECONDS,
            interval_step=0,
            callback=maybe_shutdown,
        )


def run_pool(broker: Broker, runner: JobRunner, pool: Pool, last_ready: c_double) -> None:
    """Serve until told to stop. `last_ready` is shared memory for when the pool last could."""
    # The pool hears of signals from the main process alone, and never outlives it.
    os.setpgid(0, 0)
    platforms.set_pdeathsig("SIGKILL")
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    # Celery prints its farewells on standard output, between the lines of our log.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Any receiver of this signal keeps Celery from replacing our log handler.
    signals.setup_logging.connect(lambda **_: None, weak=False)

    @signals.worker_ready.connect(weak=False)
    def start_checks(sender: Consumer, **_: object) -> None:
        # The timer runs only while Celery is connected and listening.
        sender.timer.call_repeatedly(_RECOVERY_SECONDS, _check_processes, (sender, last_ready))

    app = make_app(broker)

    @app.task(name=SERVE)
    def serve(queue: str) -> None:
        runner.serve(queue)

    app.Worker(
        hostname=f"{'+'.join(pool.queues)}@{runner.worker}",
        queues=list(pool.queues),
        concurrency=pool.size,
        pool_cls="prefork",
        consumer_cls=PromptConsumer,
        quiet=True,
        redirect_stdouts=False,
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    ).start()


def _check_processes(consumer: Consumer, last_ready: c_double) -> None:
    # Left alone, Celery holds a dead process's slot for up to five seconds.
    consumer.pool.maintain_pool()
    states = map(process_state, consumer.pool.info["processes"])
    if any(state in ("running", "waiting") for state in states):
        last_ready.value = time.monotonic()
