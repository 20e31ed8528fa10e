"""The Celery application, shared by the scheduler that sends and the workers that receive.

A Celery message is a ticket: it asks one free process to serve a queue. Which job that process
gets is settled by the ledger at the last moment, so priority and fairness hold however long the
ticket waited, a duplicate finds other work or none, and a lost one is simply replaced.
"""

import os
from typing import Any

from celery import Celery
from kombu.transport import TRANSPORT_ALIASES, redis

from pickwave_common.ledger.broker import Broker, key
from pickwave_common.ledger.primary import CONNECT_SECONDS, REPLY_SECONDS

SERVE = "pickwave.serve.v1"
"""The task's name, with the version of its arguments."""

_MAX_CHILD_KILOBYTES = 2 * 2**20


class PrimaryChannel(redis.Channel):
    """Connects where the ledger does, so that Celery follows a failover in the same way."""

    def _connparams(self, asynchronous: bool = False) -> dict[str, Any]:
        broker: Broker = self.connection.client.transport_options["broker"]
        host, port = broker.find_primary()
        credentials = {"username": broker.url.username, "password": broker.url.password}
        return super()._connparams(asynchronous) | {"host": host, "port": port} | credentials


class PrimaryTransport(redis.Transport):
    Channel = PrimaryChannel


def make_app(broker: Broker) -> Celery:
    TRANSPORT_ALIASES["pickwave"] = f"{__name__}:{PrimaryTransport.__name__}"
    url = f"pickwave://primary/{broker.url.database}"
    # Celery would let these overrule the URL that the ledger uses.
    for name in ("CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL"):
        os.environ.pop(name, None)
    app = Celery("pickwave", set_as_current=False)
    app.conf.update(
        # Unlike broker_url, these two are not overridden by a stray CELERY_BROKER_URL.
        broker_read_url=url,
        broker_write_url=url,
        broker_use_ssl=broker.url.tls or None,
        broker_transport_options={
            "broker": broker,
            "global_keyprefix": key("celery", ""),
            # A lost ticket is replaced, so Redis need not keep a copy of each.
            "ack_emulation": False,
            "priority_steps": [0],
            "socket_connect_timeout": CONNECT_SECONDS,
            "socket_timeout": REPLY_SECONDS,
            "socket_keepalive": True,
        },
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        task_serializer="msgpack",
        accept_content=["msgpack"],
        task_ignore_result=True,
        task_publish_retry=False,
        # Leases do the work of late acks, with which Celery 5.7 dies when Redis restarts.
        task_acks_late=False,
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_enable_remote_control=False,
        worker_lost_wait=0.001,
        worker_max_memory_per_child=_MAX_CHILD_KILOBYTES,
        worker_proc_alive_timeout=30,
    )
    return app
