"""The connection to Redis, and what can be wrong with the server behind it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from pickwave_common.errors import FarmError, InputError

RELEASE = version("pickwave")
QUEUES = ("batching", "routing")
CONNECT_SECONDS = 3
REPLY_SECONDS = 5

_TLS_SETTINGS = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile", "ssl_cert_reqs")
_FULL = 0.8
"""The share of Redis's memory past which waves are refused, leaving room to finish the others."""


class BrokerError(FarmError):
    """Redis did not answer, or refused. The call may or may not have taken effect."""


def key(*parts: str) -> str:
    return ":".join(("pickwave", *parts))


class Broker:
    """A Redis server. It may be shared by threads and inherited over a fork."""

    def __init__(self, url: str) -> None:
        self.address, self.tls = _check_url(url)
        self.url = url.partition("?")[0]
        self.redis: Any = redis.Redis.from_url(
            self.url,
            protocol=2,
            socket_connect_timeout=CONNECT_SECONDS,
            socket_timeout=REPLY_SECONDS,
            socket_keepalive=True,
            # Only the caller knows whether a call is safe, and worth the wait, to repeat.
            retry=Retry(NoBackoff(), 0),
            **self.tls,
        )
        self._script = self.redis.register_script(_script())

    @contextmanager
    def reach(self) -> Iterator[Any]:
        """The Redis client, with its failures turned into `BrokerError`."""
        try:
            yield self.redis
        except (redis.ResponseError, redis.AuthenticationError) as error:
            raise BrokerError(f"the broker at {self.address} refused: {error}") from None
        except (redis.RedisError, OSError) as error:
            raise BrokerError(f"cannot reach the broker at {self.address}: {error}") from None

    def call(self, operation: str, *arguments: str | bytes | float) -> Any:
        """Run one of the Lua operations."""
        with self.reach():
            return self._script(args=(operation, *arguments))

    def risks(self) -> list[str]:
        """The ways in which this server could lose a wave, each with its remedy."""
        info, risks = self._info("memory") | self._info("persistence"), []
        policy = info.get("maxmemory_policy", "noeviction")
        if policy != "noeviction":
            risks.append(f"Redis may evict waves ({policy}): set maxmemory-policy noeviction")
        if not info.get("aof_enabled", True):
            risks.append("Redis may forget waves when it restarts: set appendonly yes")
        elif self._setting("appendfsync") not in ("always", None):
            risks.append("Redis may forget the newest waves in a power cut: set appendfsync always")
        return risks

    def check_room(self, size: int) -> None:
        info = self._info("memory")
        if 0 < _FULL * info.get("maxmemory", 0) < info.get("used_memory", 0) + size:
            raise FarmError(
                f"the broker at {self.address} is over {_FULL:.0%} full: raise its maxmemory, "
                "or keep finished waves for less time"
            )

    def _info(self, section: str) -> dict[str, Any]:
        # Hosted servers often withhold INFO or CONFIG.
        with self.reach() as client, suppress(redis.ResponseError):
            return client.info(section)
        return {}

    def _setting(self, name: str) -> str | None:
        with self.reach() as client, suppress(redis.ResponseError):
            return client.config_get(name).get(name)
        return None


def _check_url(url: str) -> tuple[str, dict[str, str]]:
    """The address without the password, and the TLS settings. No error repeats the URL."""
    try:
        parts = urlsplit(url)
        port = parts.port or 6379
        sound = parts.scheme in ("redis", "rediss") and parts.hostname and ";" not in url
        sound = sound and re.fullmatch(r"(/[0-9]*)?", parts.path) and not parts.fragment
    except ValueError:
        sound = False
    if not sound:
        raise InputError(
            "the broker must be redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS; "
            "percent-encode any of @ : ; / ? # % in the password"
        )
    tls = dict(parse_qsl(parts.query))
    if not set(tls) <= set(_TLS_SETTINGS if parts.scheme == "rediss" else ()):
        raise InputError(f"only a rediss:// broker takes settings: {', '.join(_TLS_SETTINGS)}")
    if parts.scheme == "rediss":
        tls.setdefault("ssl_cert_reqs", "required")
    return f"{parts.hostname}:{port}", tls


@cache
def _script() -> str:
    folder = files(__package__)
    parts = [(folder / f"{name}.lua").read_text() for name in ("common", "waves", "jobs", "farm")]
    # Lua can unpack only a few thousand values; `open_step` reads its jobs from ARGV itself.
    return "\n".join([*parts, "return op[ARGV[1]](unpack(ARGV, 2, math.min(#ARGV, 32)))"])
