"""`pickwave scheduler` and `pickwave worker`: the farm's long-running processes."""

import math
import os
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from pickwave._cli.farm import broker_option
from pickwave_common.options import MAX_JOBS

if TYPE_CHECKING:
    from pickwave_common.ledger.broker import Broker

MAX_KEEP_HOURS = 1_000_000
"""Over a century, and far below what would overflow Redis's milliseconds."""

_QUEUES = ("batching", "routing")
_RETRY_SECONDS = 0.5


def endpoint_options(command: Callable[..., None]) -> Callable[..., None]:
    port = click.option(
        "--metrics-port",
        type=click.IntRange(1, 65535),
        metavar="N",
        help="Serve /metrics and /health on this port.",
    )
    host = click.option(
        "--metrics-host",
        default="127.0.0.1",
        show_default=True,
        metavar="ADDRESS",
        help="The address to serve them on.",
    )
    return port(host(command))


def _a_number(_: click.Context, __: click.Parameter, value: float) -> float:
    if math.isnan(value):
        raise click.BadParameter("must be a number")
    return value


def _queues(_: click.Context, __: click.Parameter, text: str) -> tuple[str, ...]:
    names = {name.strip() for name in text.split(",")}
    if not names <= set(_QUEUES):
        raise click.BadParameter(f"choose batching, routing or batching,routing, not {text!r}")
    return tuple(sorted(names))


@click.command()
@broker_option
@click.option(
    "--keep-hours",
    type=click.FloatRange(0, MAX_KEEP_HOURS, min_open=True),
    callback=_a_number,
    default=168,
    show_default=True,
    metavar="H",
    help="How long a wave and its plan are kept after it ends.",
)
@endpoint_options
def scheduler(broker: str, keep_hours: float, metrics_host: str, metrics_port: int | None) -> None:
    """Run a farm's scheduler, which turns waves into jobs and results into plans."""
    connection = _connect(broker)
    from pickwave._farm.scheduler import Scheduler

    address = (metrics_host, metrics_port) if metrics_port else None
    Scheduler(connection, keep_hours * 3600).run(address)


@click.command()
@broker_option
@click.option(
    "--concurrency",
    type=click.IntRange(1, MAX_JOBS),
    metavar="N",
    help="Jobs to run at once; default: one a core.",
)
@click.option(
    "--queues",
    default=",".join(_QUEUES),
    show_default=True,
    callback=_queues,
    metavar="LIST",
    help="The queues to serve. With both, one extra process is kept for routes.",
)
@click.option(
    "--lease",
    type=click.FloatRange(1, 3600),
    callback=_a_number,
    default=15,
    show_default=True,
    metavar="S",
    help="Seconds of silence after which this worker's jobs go to another.",
)
@endpoint_options
def worker(
    broker: str,
    concurrency: int | None,
    queues: tuple[str, ...],
    lease: float,
    metrics_host: str,
    metrics_port: int | None,
) -> None:
    """Run a farm's worker, which solves batching and routing jobs."""
    connection = _connect(broker)
    from pickwave_workers.farm.worker import Worker

    address = (metrics_host, metrics_port) if metrics_port else None
    Worker(connection, queues, concurrency or _num_cores(), lease).run(address)


def _connect(url: str) -> "Broker":
    """Reach Redis before the solvers load, so that a wrong address is reported at once.

    One that is loading its data or failing over is waited for, however long that takes.
    """
    import logging

    from pickwave_common.ledger.broker import Broker, BrokerNotReadyError
    from pickwave_common.ledger.durability import refuse_cluster, risks
    from pickwave_common.ledger.roster import Roster
    from pickwave_workers.farm.logs import start_logging

    broker, log = Broker(url), logging.getLogger(__name__)
    start_logging()
    last_trouble = None
    while True:
        try:
            refuse_cluster(broker)
            Roster(broker).members()
            for risk in risks(broker):
                log.warning("%s", risk)
            return broker
        except BrokerNotReadyError as error:
            if str(error) != last_trouble:
                log.warning("%s", error)
            last_trouble = str(error)
            time.sleep(_RETRY_SECONDS)


def _num_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
