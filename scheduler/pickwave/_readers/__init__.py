"""From a user's files to a wave."""

from pathlib import Path
from typing import Any

from pickwave._readers.text import decode, read_bytes
from pickwave_common.errors import InputError
from pickwave_common.wave import Wave


def read_wave(orders: Any, *, layout: Any = None, stock: Any = None, **settings: Any) -> Wave:
    """Read a wave, telling its format by content."""
    from pickwave._readers import foodmart, mainz

    path = Path(orders)
    text, _ = decode(read_bytes(path), path, settings.get("encoding"))
    if foodmart.is_foodmart(text):
        return foodmart.read_foodmart(text, path, layout and Path(layout), stock and Path(stock))[0]
    if mainz.is_mainz(text):
        return mainz.read_mainz(text, path)[0]
    raise InputError(f"{path}: neither a Foodmart nor a Mainz file")
