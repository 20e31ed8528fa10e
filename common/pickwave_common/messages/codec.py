"""Messages as bytes: msgpack behind a format version.

A network's layout can take a megabyte, and each of a wave's hundreds of jobs names it. So a large
layout travels by itself, once, and a job holds only a reference to it.
"""

import copy
import hashlib
import importlib
import operator
import pkgutil
from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import cache, reduce
from typing import Any, TypeVar

from msgspec import Raw, Struct, convert, msgpack, structs

from pickwave_common import messages
from pickwave_common.floor.grid import Layout
from pickwave_common.messages.base import Job, Result

MESSAGE_FORMAT = 2
"""Raise it whenever jobs, results or a pipeline's steps change in a release."""

_LARGE_LAYOUT_BYTES = 2_000
"""A smaller layout stays in its job, which saves the worker a request."""
_LAYOUTS_KEPT = 8
_REFERENCE = 1
"""The msgpack extension type of a reference to a layout."""

T = TypeVar("T")


def encode(message: object, *, has_references: bool = False) -> bytes:
    return _pack((MESSAGE_FORMAT, has_references, message))


def decode(data: bytes, kind: type[T]) -> T:
    """Raises ValueError if the data is of another format or kind."""
    _, body = _open(data)
    return msgpack.decode(body, type=kind)


def decode_job(data: bytes) -> Job:
    """A job that holds its own layout."""
    return decode(data, _any_kind_of(Job))


def decode_result(data: bytes) -> Result:
    return decode(data, _any_kind_of(Result))


class JobEncoder:
    """Encodes one wave's jobs, and sets their large layouts aside."""

    def __init__(self) -> None:
        self._names: dict[int, tuple[Layout, str | None]] = {}
        self._new_layouts: dict[str, bytes] = {}

    def encode(self, job: Job) -> bytes:
        lighter = self._with_references(job)
        return encode(lighter, has_references=lighter is not job)

    def take_new_layouts(self) -> dict[str, bytes]:
        """By name, the layouts set aside since the last call."""
        layouts, self._new_layouts = self._new_layouts, {}
        return layouts

    def _with_references(self, owner: Struct) -> Struct:
        """The struct, or a copy with references for its own and its parts' large layouts."""
        lighter = owner
        for field, value in structs.asdict(owner).items():
            replacement: object = value
            if isinstance(value, Layout):
                name = self._name_if_large(value)
                replacement = msgpack.Ext(_REFERENCE, name.encode()) if name else value
            elif isinstance(value, Struct):
                replacement = self._with_references(value)
            if replacement is not value:
                lighter = copy.copy(lighter)
                structs.force_setattr(lighter, field, replacement)
        return lighter

    def _name_if_large(self, layout: Layout) -> str | None:
        # By identity, as hashing a layout costs as much as encoding it. The entry keeps it alive.
        if id(layout) not in self._names:
            data, name = _pack(layout), None
            if len(data) > _LARGE_LAYOUT_BYTES:
                name = hashlib.sha256(data).hexdigest()
                self._new_layouts[name] = data
            self._names[id(layout)] = layout, name
        return self._names[id(layout)][1]


class JobDecoder:
    """Decodes jobs, and keeps the layouts that the latest ones referred to."""

    def __init__(self) -> None:
        self._layouts: OrderedDict[str, Layout] = OrderedDict()

    def decode(self, data: bytes, fetch_layout: Callable[[str], bytes]) -> Job:
        has_references, body = _open(data)
        if not has_references:
            return msgpack.decode(body, type=_any_kind_of(Job))

        def resolve(_: int, name: memoryview) -> Layout:
            return self._layout(bytes(name).decode(), fetch_layout)

        return convert(msgpack.decode(body, ext_hook=resolve), _any_kind_of(Job))

    def _layout(self, name: str, fetch_layout: Callable[[str], bytes]) -> Layout:
        if name not in self._layouts:
            self._layouts[name] = msgpack.decode(fetch_layout(name), type=Layout)
        self._layouts.move_to_end(name)
        if len(self._layouts) > _LAYOUTS_KEPT:
            self._layouts.popitem(last=False)
        return self._layouts[name]


def _pack(value: object) -> bytes:
    # NumPy's scalars, which solvers easily let slip, become plain numbers.
    return msgpack.encode(value, enc_hook=operator.methodcaller("item"))


def _open(data: bytes) -> tuple[bool, Raw]:
    """Whether the message refers to layouts, and its body."""
    version, *parts = msgpack.decode(data, type=list[Raw])
    if msgpack.decode(version) != MESSAGE_FORMAT:
        raise ValueError("the message's format is unknown to this release of Pickwave")
    has_references, body = parts
    return msgpack.decode(has_references), body


@cache
def _any_kind_of(base: type) -> Any:
    for module in pkgutil.iter_modules(messages.__path__, f"{messages.__name__}."):
        importlib.import_module(module.name)
    return reduce(operator.or_, _subclasses(base))


def _subclasses(base: Any) -> Iterator[type]:
    for kind in base.__subclasses__():
        yield kind
        yield from _subclasses(kind)
