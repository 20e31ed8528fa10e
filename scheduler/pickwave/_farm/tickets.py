"""Calling workers: the scheduler's side of Celery."""

from typing import Any

from kombu.exceptions import OperationalError

from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_workers.farm.app import SERVE, make_app


class TicketSender:
    """Keeps one connection, and makes a new one after an error or a failover."""

    def __init__(self, broker: Broker) -> None:
        self._broker, self._celery = broker, make_app(broker)
        self._connection: Any = None
        self._ledger_client: Any = None

    def send(self, queue: str) -> None:
        """Ask one free process to serve the queue. Raises `BrokerError`."""
        try:
            with self._broker.reach() as client:
                if client is not self._ledger_client:
                    self._connect()
                    self._ledger_client = client
                self._publish(queue)
        except BrokerError:
            self._ledger_client = None
            raise

    def _connect(self) -> None:
        if self._connection is not None:
            self._connection.collect()
        self._connection = self._celery.connection_for_write()
        # Left to itself, Celery would go on trying while the scheduler's lead runs out.
        self._connection.ensure_connection(max_retries=0, reraise_as_library_errors=False)

    def _publish(self, queue: str) -> None:
        try:
            self._celery.send_task(
                SERVE, [queue], queue=queue, ignore_result=True, connection=self._connection
            )
        except OperationalError as error:
            raise ConnectionError(error) from error
