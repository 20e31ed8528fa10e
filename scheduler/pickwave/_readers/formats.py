"""Tells a file's format by its content, and sends it to its reader."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec import structs

from pickwave._readers.admission import admit
from pickwave._readers.benchmarks.foodmart import is_foodmart, read_foodmart
from pickwave._readers.benchmarks.mainz import is_mainz, read_mainz
from pickwave._readers.problems import Problems
from pickwave._readers.settings import Settings
from pickwave._readers.tables.memory import Origin
from pickwave._readers.tables.table import TableContent, open_source
from pickwave_common.errors import InputError
from pickwave_common.wave import Wave

_TABLE_FLAGS = {
    "columns": "--column",
    "only": "--only",
    "exclude": "--except",
    "ignore": "--ignore",
    "fill_down": "--fill-down",
    "units": "--unit",
    "kits": "--kits",
    "sheet": "--sheet",
    "urgent": "--urgent",
    "due_window": "--due-window",
}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, so looking for cycles only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_any(
    orders: Origin,
    layout: Path | Mapping[str, Any] | None,
    stock: Origin | None,
    settings: Settings,
) -> Wave:
    """Read the wave, in whichever format its orders are."""
    source = open_source(orders, settings.encoding)
    if is_foodmart(source.text) or is_mainz(source.text):
        wave = _read_benchmark(source, layout, stock, settings)
    else:
        from pickwave._readers.orders.wave_reader import read_orders

        wave = read_orders(source, layout, stock, settings)
    return structs.replace(wave, source=source.path.name if isinstance(orders, Path) else "")


def _read_benchmark(
    source: TableContent, layout: object, stock: object, settings: Settings
) -> Wave:
    path = source.path
    kind = "Foodmart" if is_foodmart(source.text) else "Mainz"
    if flags := [flag for name, flag in _TABLE_FLAGS.items() if getattr(settings, name)]:
        raise InputError(f"{path}: a {kind} file has no columns, so drop {' and '.join(flags)}")
    if kind == "Mainz":
        if layout or stock:
            raise InputError(f"{path}: a Mainz file stands alone; drop --layout and --stock")
        wave, lines = read_mainz(source.text, path)
    elif isinstance(layout, Path | None) and isinstance(stock, Path | None):
        wave, lines = read_foodmart(source.text, path, layout, stock)
    else:
        raise InputError(f"{path}: the layout and stock of a Foodmart wave must be Foodmart files")
    return admit(wave, lines, str(path), settings, Problems())
