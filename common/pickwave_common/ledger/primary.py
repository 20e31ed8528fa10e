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

    def is_being_replaced(self, primary: Address) -> bool:
        """Whether a failover away from this server has begun. Only its own sentinel knows yet."""
        for sentinel in self._url.addresses:
            with suppress(redis.RedisError, OSError):
                reply = self._ask_sentinel(sentinel, "MASTER")
                known = dict(zip(reply[::2], reply[1::2], strict=True))
                address = known[b"ip"].decode(), int(known[b"port"])
                if address == primary and b"failover_in_progress" in known[b"flags"]:
                    return True
        return False

    def _ask_sentinels(self) -> Address:
        sentinels = dict.fromkeys([self._last_to_answer, *self._url.addresses])
        failures: list[Exception] = []
        for sentinel in sentinels:
            try:
                if reply := self._ask_sentinel(sentinel, "GET-MASTER-ADDR-BY-NAME"):
                    self._last_to_answer = sentinel
                    return reply[0].decode(), int(reply[1])
            except (redis.RedisError, OSError) as error:
                failures.append(error)
        if len(failures) < len(sentinels):
            raise redis.ResponseError(f"no sentinel watches a primary named {self._url.service!r}")
        # A wrong password says more than a sentinel that is down.
        raise max(failures, key=lambda error: isinstance(error, redis.AuthenticationError))

    def _ask_sentinel(self, sentinel: Address, question: str) -> Any:
        """A sentinel has either no password, or that of the servers."""

        def ask(**credentials: str | None) -> Any:
            limits = dict.fromkeys(("socket_connect_timeout", "socket_timeout"), _SENTINEL_SECONDS)
            with _client(sentinel, **limits, **credentials) as client:
                return client.execute_command("SENTINEL", question, self._url.service)

        try:
            return ask()
        except redis.AuthenticationError:
            return ask(username=self._url.username, password=self._url.password)


def _client(address: Address, **settings: Any) -> Any:
    host, port = address
    # Only the caller knows whether a call is safe, and worth the wait, to repeat.
    no_retry = Retry(NoBackoff(), 0)
    return redis.Redis(host, port, protocol=2, socket_keepalive=True, retry=no_retry, **settings)
