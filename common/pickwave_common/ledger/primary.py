"""Finding the Redis server that takes writes, which a failover changes."""

from contextlib import suppress
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from pickwave_common.ledger.url import Address, BrokerUrl

CONNECT_SECONDS = 3
REPLY_SECONDS = 5

_SENTINEL_SECONDS = 1
"""Well within a scheduler's hold on the lead, which must outlast asking a dead sentinel."""


def connect(url: BrokerUrl, address: Address) -> Any:
    """A redis-py client for the server at `address`, with the URL's credentials."""
    return _client(
        address,
        db=url.database,
        username=url.username,
        password=url.password,
        socket_connect_timeout=CONNECT_SECONDS,
        socket_timeout=REPLY_SECONDS,
        ssl=bool(url.tls),
        **url.tls,
    )


class PrimaryFinder:
    """Asks the URL's sentinels, or its one server. Raises redis-py's errors."""

    def __init__(self, url: BrokerUrl) -> None:
        self._url = url
        self._last_to_answer = url.addresses[0]

    def find(self) -> Address:
        return self._ask_sentinels() if self._url.service else self._ask_server()

    def _ask_server(self) -> Address:
        """The URL's own server, unless that has become a replica of another."""
        (address,) = self._url.addresses
        if self._url.tls:
            # The other server's certificate would be checked against an address, not its name.
            return address
        with connect(self._url, address) as client, suppress(redis.ResponseError):
            replication = client.info("replication")
            if replication.get("master_link_status") == "up":
                return str(replication["master_host"]), replication["master_port"]
        return address

    def _ask_sentinels(self) -> Address:
        failure: Exception = redis.ResponseError(
            f"no sentinel watches a primary named {self._url.service!r}"
        )
        for sentinel in dict.fromkeys([self._last_to_answer, *self._url.addresses]):
            try:
                if primary := self._ask_sentinel(sentinel):
                    self._last_to_answer = sentinel
                    return primary
            except (redis.RedisError, OSError) as error:
                failure = error
        raise failure

    def _ask_sentinel(self, sentinel: Address) -> Address | None:
        """A sentinel has either no password, or that of the servers."""
        try:
            return self._primary_known_to(sentinel)
        except redis.AuthenticationError:
            url = self._url
            return self._primary_known_to(sentinel, username=url.username, password=url.password)

    def _primary_known_to(self, sentinel: Address, **credentials: str | None) -> Address | None:
        limits = {"socket_connect_timeout": _SENTINEL_SECONDS, "socket_timeout": _SENTINEL_SECONDS}
        with _client(sentinel, **limits, **credentials) as client:
            reply = client.execute_command("SENTINEL", "GET-MASTER-ADDR-BY-NAME", self._url.service)
        return (reply[0].decode(), int(reply[1])) if reply else None


def _client(address: Address, **settings: Any) -> Any:
    host, port = address
    # Only the caller knows whether a call is safe, and worth the wait, to repeat.
    no_retry = Retry(NoBackoff(), 0)
    return redis.Redis(host, port, protocol=2, socket_keepalive=True, retry=no_retry, **settings)
