"""A wave and its options as Redis holds them. Later releases must go on reading each format."""

import zlib
from typing import Any

import msgspec
from msgspec import Struct

from pickwave_common.errors import FarmError, InputError
from pickwave_common.options import Options
from pickwave_common.wave import Wave

FORMAT = 2
"""The version of a stored wave: the first byte of its input, and the `format` field of its hash.

A release refuses formats above its own, since it would ignore the fields that it does not know and
so plan wrongly. Raise this in any release whose waves or options gain a field that changes plans,
and add a sample of the last release with tests/farm/redis_sample.py.
"""

MAX_BYTES = 128 * 2**20
"""The largest submission, as msgpack before it is compressed."""


class Submission(Struct, frozen=True):
    wave: Wave
    options: Options


def pack(submission: Submission) -> bytes:
    """One byte for the format, then compressed msgpack. Equal submissions give equal bytes."""
    try:
        data = msgspec.msgpack.encode(submission, enc_hook=_plain)
        if len(data) > MAX_BYTES:
            raise InputError(
                f"the wave takes {len(data) / 2**20:.0f} MiB, and a farm accepts at most "
                f"{MAX_BYTES // 2**20} MiB: split it, or solve it locally"
            )
        # A wave built by hand may hold a wrong type; its author should hear now, not tomorrow.
        msgspec.msgpack.decode(data, type=Submission)
    except (TypeError, OverflowError, UnicodeError, msgspec.ValidationError) as error:
        raise InputError(f"the wave cannot be stored: {error}") from None
    return bytes([FORMAT]) + zlib.compress(data, 1)


def unpack(data: bytes) -> Submission:
    if not 1 <= data[0] <= FORMAT:
        raise FarmError(f"the wave is stored in format {data[0]}, unknown to this release")
    return msgspec.msgpack.decode(zlib.decompress(data[1:]), type=Submission)


def _plain(value: Any) -> Any:
    """NumPy's numbers as Python's."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"{type(value).__name__} is not plain data")
