"""A wave and its options as Redis holds them. Later releases must go on reading each format."""

import zlib
from typing import Any

import msgspec
from msgspec import Struct

from pickwave_common.errors import FarmError, InputError
from pickwave_common.options import Options
from pickwave_common.wave import Wave

FORMAT = 2
"""Format 1 has fewer fields, and its release would ignore the others and so plan wrongly. For the
same reason, raise this whenever a wave or its options gain a field that changes plans."""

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
