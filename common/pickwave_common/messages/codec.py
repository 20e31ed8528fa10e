"""Messages as bytes: msgpack behind a format version."""

import importlib
import operator
import pkgutil
from collections.abc import Iterator
from functools import cache, reduce
from typing import Any, TypeVar

from msgspec import Raw, msgpack

from pickwave_common import messages
from pickwave_common.messages.base import Job, Result

MESSAGE_FORMAT = 1

T = TypeVar("T")


def encode(message: object) -> bytes:
    # NumPy's scalars, which solvers easily let slip, become plain numbers.
    return msgpack.encode((MESSAGE_FORMAT, message), enc_hook=operator.methodcaller("item"))


def decode(data: bytes, kind: type[T]) -> T:
    """Raises ValueError if the data is of another format or kind."""
    version, body = msgpack.decode(data, type=tuple[int, Raw])
    if version != MESSAGE_FORMAT:
        raise ValueError(f"message format {version} is unknown to this release of Pickwave")
    return msgpack.decode(body, type=kind)


def decode_job(data: bytes) -> Job:
    return decode(data, _any_kind_of(Job))


def decode_result(data: bytes) -> Result:
    return decode(data, _any_kind_of(Result))


@cache
def _any_kind_of(base: type) -> Any:
    for module in pkgutil.iter_modules(messages.__path__, f"{messages.__name__}."):
        importlib.import_module(module.name)
    return reduce(operator.or_, _subclasses(base))


def _subclasses(base: Any) -> Iterator[type]:
    for kind in base.__subclasses__():
        yield kind
        yield from _subclasses(kind)
