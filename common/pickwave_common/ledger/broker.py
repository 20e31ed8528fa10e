"""The connection to Redis, kept pointed at the primary."""

import hashlib
import math
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from typing import Any, NamedTuple, TypeVar

import redis
from redis.exceptions import NoScriptError, ReadOnlyError

from pickwave_common.errors import FarmError
from pickwave_common.ledger.primary import PrimaryFinder, connect
from pickwave_common.ledger.url import Address, parse_url
from pickwave_common.messages.codec import MESSAGE_FORMAT

T = TypeVar("T")
Argument = str | bytes | float

RELEASE = f"{version('pickwave')}+{MESSAGE_FORMAT}"
"""Schedulers and workers share jobs only with those of the same version and message format."""

QUEUES = ("batching", "routing")

_PATIENCE_SECONDS = 60
"""How long a client waits out a failover. By default, sentinels take 30 s to begin one."""
_RETRY_SECONDS = 0.25
_FIND_AGAIN_SECONDS, _FIND_AFTER_FAILURE_SECONDS = 2, 30
"""A replaced primary goes on taking writes for a while, so only the sentinels can tell."""

_SCRIPT_PARTS = ("common", "waves", "steps", "timetable", "jobs", "roster")
_IS_REPLICA = re.compile(r"READONLY|MASTERDOWN|UNBLOCKED|Link with MASTER is down")
_IS_SHARDED = re.compile(r"undeclared key|non local key|same slot|CROSSSLOT|cluster", re.IGNORECASE)


class BrokerError(FarmError):
    """Redis did not answer, or refused. The call may or may not have taken effect."""


class BrokerNotReadyError(BrokerError):
    """Redis is loading its data or failing over, and should soon be back by itself."""


class _Primary(NamedTuple):
    address: Address
    client: Any


def key(*parts: str) -> str:
    return ":".join(("pickwave", *parts))


class Broker:
    """A farm's Redis. It may be shared by threads and inherited over a fork."""

    def __init__(self, url: str) -> None:
        self.url = parse_url(url)
        self.address = str(self.url)
        self._finder = PrimaryFinder(self.url)
        self._primary: _Primary | None = None
        self._find_at = math.inf
        if not self.url.service:
            self._use(self.url.addresses[0])

    @property
    def redis(self) -> Any:
        """The redis-py client of the primary. Prefer `reach`."""
        if self._primary is None or time.monotonic() >= self._find_at:
            self.follow_failover()
        assert self._primary is not None
        return self._primary.client

    def find_primary(self) -> Address:
        """Where a client of another library should connect now. Raises redis-py's errors."""
        self.follow_failover()
        assert self._primary is not None
        return self._primary.address

    def follow_failover(self) -> bool:
        """Look for the primary again, and say whether it has moved."""
        try:
            address = self._finder.find()
        except (redis.RedisError, OSError):
            if self._primary is None:
                raise
            # The last primary may well outlive those who know of it.
            self._find_at = time.monotonic() + _FIND_AFTER_FAILURE_SECONDS
            return False
        self._find_at = time.monotonic() + _FIND_AGAIN_SECONDS if self.url.service else math.inf
        return self._use(address)

    def confirm_primary(self, client: Any) -> None:
        """Raise `BrokerNotReadyError` if a failover may discard what `client` has just written."""
        if not self.url.service:
            return
        assert self._primary is not None
        is_being_replaced = self._finder.is_being_replaced(self._primary.address)
        self.follow_failover()
        if is_being_replaced or self._primary.client is not client:
            raise BrokerNotReadyError(f"the broker at {self.address} is failing over")

    @contextmanager
    def reach(self) -> Iterator[Any]:
        """The Redis client, with its failures turned into `BrokerError`."""
        try:
            yield self.redis
        except (redis.RedisError, OSError) as error:
            failure = self._explain(error)
            if isinstance(failure, BrokerNotReadyError) or self._has_left_the_url():
                self._reconnect()
            raise failure from None

    def call(self, operation: str, *arguments: Argument) -> Any:
        """Run one of the Lua operations."""
        with self.reach() as client:
            return run_operation(client, operation, *arguments)

    def patiently(self, action: Callable[[], T]) -> T:
        """Do something that is safe to repeat, waiting for Redis to load or to fail over."""
        give_up_at = time.monotonic() + _PATIENCE_SECONDS
        while True:
            try:
                return action()
            except BrokerNotReadyError:
                if time.monotonic() > give_up_at:
                    raise
                time.sleep(_RETRY_SECONDS)

    def _use(self, address: Address) -> bool:
        has_moved = self._primary is None or self._primary.address != address
        if has_moved:
            self._primary = _Primary(address, connect(self.url, address))
        return has_moved

    def _has_left_the_url(self) -> bool:
        return self._primary is not None and self._primary.address not in self.url.addresses

    def _reconnect(self) -> None:
        """The same name may lead to another server now, so open connections are dropped too."""
        self._find_at = 0.0
        if self._primary is not None:
            self._primary.client.connection_pool.disconnect(inuse_connections=False)

    def _explain(self, error: Exception) -> BrokerError:
        broker = f"the broker at {self.address}"
        if isinstance(error, redis.BusyLoadingError):
            return BrokerNotReadyError(f"{broker} is still loading its data")
        if isinstance(error, ReadOnlyError) or _IS_REPLICA.search(str(error)):
            return BrokerNotReadyError(f"{broker} is a replica: waiting for a primary")
        if isinstance(error, redis.ResponseError) and _IS_SHARDED.search(str(error)):
            return BrokerError(f"{broker} is sharded, and a farm needs a single primary: {error}")
        if isinstance(error, redis.ResponseError | redis.AuthenticationError):
            return BrokerError(f"{broker} refused: {error}")
        will_fail_over = self.url.service and self._primary is not None
        kind = BrokerNotReadyError if will_fail_over else BrokerError
        return kind(f"cannot reach {broker}: {error}")


def run_operation(client: Any, operation: str, *arguments: Argument) -> Any:
    """As `Broker.call`, on a client in hand."""
    source, digest = _script()
    try:
        return client.evalsha(digest, 0, operation, *arguments)
    except NoScriptError:
        return client.eval(source, 0, operation, *arguments)


@cache
def _script() -> tuple[str, str]:
    """The Lua source of all operations, and the digest by which Redis knows it."""
    parts = [(files(__package__) / f"{name}.lua").read_text() for name in _SCRIPT_PARTS]
    # Lua can unpack only a few thousand values; operations that take more read ARGV themselves.
    dispatch = "return op[ARGV[1]](unpack(ARGV, 2, math.min(#ARGV, 32)))"
    source = "\n".join([*parts, dispatch])
    return source, hashlib.sha1(source.encode(), usedforsecurity=False).hexdigest()
