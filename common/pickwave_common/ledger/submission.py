"""A wave and its options as Redis holds them. Later releases must go on reading this format."""

import zlib
from typing import Any

import msgspec
from msgspec import Struct

from pickwave_common.errors import FarmError, InputError
from pickwave_common.options import Options
from pickwave_common.wave import Wave

FORMAT = 1
SHIFT_FORMAT = 2
"""A wave with pickers or started trolleys, which a reader of format 1 would plan without them."""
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
    has_shift = submission.options.pickers is not None or submission.options.replan is not None
    return bytes([SHIFT_FORMAT if has_shift else FORMAT]) + zlib.compress(data, 1)


def unpack(data: bytes) -> Submission:
    if data[0] not in (FORMAT, SHIFT_FORMAT):
        raise FarmError(f"the wave is stored in format {data[0]}, unknown to this release")
    return msgspec.msgpack.decode(zlib.decompress(data[1:]), type=Submission)


def _plain(value: Any) -> Any:
    """NumPy's numbers as Python's."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"{type(value).__name__} is not plain data")
