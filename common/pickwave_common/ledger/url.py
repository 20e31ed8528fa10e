"""A broker's URL. No error here repeats it, since it holds the password."""

import re
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, unquote, urlsplit

from pickwave_common.errors import InputError

Address = tuple[str, int]
"""A host and a port."""

_REDIS_PORT, _SENTINEL_PORT = 6379, 26379
_SENTINEL_SCHEME = "redis+sentinel"
_TLS_SETTINGS = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile", "ssl_cert_reqs")
_SERVER_PATH = re.compile(r"(/(?P<database>[0-9]*))?")
_SENTINEL_PATH = re.compile(r"/(?P<service>[^/]+)(/(?P<database>[0-9]*))?")


@dataclass(frozen=True, kw_only=True)
class BrokerUrl:
    """`addresses` holds the one server, or else the sentinels that watch the named `service`.

    `tls` holds redis-py's `ssl_*` settings, and is empty without TLS.
    """

    addresses: tuple[Address, ...]
    service: str | None
    database: int
    username: str | None
    password: str | None = field(repr=False)
    tls: dict[str, str]

    def __str__(self) -> str:
        hosts = ",".join(f"{host}:{port}" for host, port in self.addresses)
        return f"{hosts}/{self.service}" if self.service else hosts


def parse_url(url: str) -> BrokerUrl:
    try:
        return _parse(url)
    except ValueError:
        raise InputError(
            "the broker must be redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], rediss:// for TLS, or "
            "redis+sentinel://[:PASSWORD@]HOST:PORT[,HOST:PORT]/NAME[/DB]; "
            "percent-encode any of @ : ; / ? # % in the password"
        ) from None


def _parse(url: str) -> BrokerUrl:
    parts = urlsplit(url)
    hosts = parts.netloc.rpartition("@")[2]
    if parts.scheme == _SENTINEL_SCHEME:
        path = _SENTINEL_PATH.fullmatch(parts.path)
        addresses = tuple(_address(host, _SENTINEL_PORT) for host in hosts.split(","))
    elif parts.scheme in ("redis", "rediss"):
        path = _SERVER_PATH.fullmatch(parts.path)
        addresses = (_address(hosts, _REDIS_PORT),)
    else:
        raise ValueError("unknown scheme")
    if path is None or parts.fragment or ";" in url:
        raise ValueError("stray characters")
    return BrokerUrl(
        addresses=addresses,
        service=unquote(path["service"]) if parts.scheme == _SENTINEL_SCHEME else None,
        database=int(path["database"] or 0),
        username=unquote(parts.username or "") or None,
        password=unquote(parts.password or "") or None,
        tls=_tls_settings(parts.scheme, parts.query),
    )


def _address(text: str, default_port: int) -> Address:
    parts = urlsplit(f"//{text}")
    if not parts.hostname or "," in text:
        raise ValueError("not one host")
    return parts.hostname, parts.port or default_port


def _tls_settings(scheme: str, query: str) -> dict[str, str]:
    settings = dict(parse_qsl(query))
    if not set(settings) <= set(_TLS_SETTINGS if scheme == "rediss" else ()):
        raise InputError(f"only a rediss:// broker takes settings: {', '.join(_TLS_SETTINGS)}")
    return {"ssl_cert_reqs": "required"} | settings if scheme == "rediss" else {}
