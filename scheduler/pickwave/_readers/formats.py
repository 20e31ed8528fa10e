"""Tells a file's format by its content, and sends it to its reader."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pickwave._readers.admission import admit
from pickwave._readers.benchmarks.foodmart import is_foodmart, read_foodmart
from pickwave._readers.benchmarks.mainz import is_mainz, read_mainz
from pickwave._readers.problems import Problems
from pickwave._readers.settings import Settings
from pickwave._readers.tables.memory import Origin
from pickwave._readers.tables.table import open_source
from pickwave_common.errors import InputError
from pickwave_common.wave import Wave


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
    source = open_source(orders, settings.encoding)
    path = source.path
    problems, file = Problems(), str(path)
    if is_foodmart(source.text):
        _refuse_table_settings(path, "Foodmart", settings)
        if not isinstance(stock, Path | None):
            raise InputError(f"{path}: the stock of a Foodmart wave must be a Foodmart file")
        if not isinstance(layout, Path | None):
            raise InputError(f"{path}: the layout of a Foodmart wave must be a Foodmart file")
        wave, lines = read_foodmart(source.text, path, layout, stock)
    elif is_mainz(source.text):
        _refuse_table_settings(path, "Mainz", settings)
        if layout or stock:
            raise InputError(f"{path}: a Mainz file stands alone; drop --layout and --stock")
        wave, lines = read_mainz(source.text, path)
    else:
        from pickwave._readers.orders.lines import read_orders

        wave, lines, file = read_orders(source, layout, stock, settings, problems)
    return admit(wave, lines, file, settings, problems)


def _refuse_table_settings(path: Path, kind: str, settings: Settings) -> None:
    if settings.columns or settings.sheet or settings.urgent or settings.due_window:
        raise InputError(
            f"{path}: a {kind} file has no columns, so --column, --sheet, --urgent and "
            "--due-window do not apply"
        )
