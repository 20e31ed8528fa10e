"""A wave's hash in Redis, read as whichever struct its reader needs."""

from collections.abc import Iterable
from typing import TypeVar

import msgspec

T = TypeVar("T")


def read_record(wave_id: str, fields: Iterable[tuple[bytes, bytes | None]], record: type[T]) -> T:
    """Fields that the struct lacks are ignored, and those without a value keep their default."""
    texts = {
        name.decode(): value.decode(errors="replace") for name, value in fields if value is not None
    }
    return msgspec.convert({**texts, "id": wave_id}, record, strict=False)
