"""How large a workbook may be, and what is said of a damaged one."""

from collections.abc import Iterator
from contextlib import contextmanager

from pickwave._readers.tables.sheet import MAX_ROWS
from pickwave_common.errors import InputError, PickwaveError

MAX_UNPACKED = 600_000_000
"""Bytes of all parts, or of all cells' texts, where a shared text counts for each use."""

MAX_CELLS = 20_000_000
"""Cells of all sheets, in the rectangles from A1 that hold every value."""


def check_unpacked(file: str, size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(
            f"{file}: the workbook unpacks to more than {MAX_UNPACKED // 10**6} MB, "
            "which is the limit"
        )


def check_extent(file: str, height: int, area: int) -> None:
    """`height` is that of the longest sheet, and `area` the cells that all sheets span."""
    if height > MAX_ROWS:
        raise InputError(f"{file}: more than {MAX_ROWS:,} rows, which is the limit")
    if area > MAX_CELLS:
        raise InputError(
            f"{file}: its sheets span {area:,} cells and the limit is {MAX_CELLS:,}; "
            "look for a stray cell far from the table, or save the table as CSV"
        )


@contextmanager
def reporting_damage(file: str) -> Iterator[None]:
    """The libraries answer a damaged file with exceptions of almost any class."""
    try:
        yield
    except (PickwaveError, MemoryError):
        raise
    except BaseException as error:
        # Calamine's panics derive from BaseException, and their class cannot be imported.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{file}: the workbook is damaged or cut off ({error})") from None
