"""How a table was read: which column had which role, and what became of every row."""

from msgspec import Struct


class SkippedRows(Struct, frozen=True):
    """Rows that were left out for one reason. `lines` holds the first few of their line numbers."""

    reason: str
    count: int
    lines: tuple[int, ...]


class TableReading(Struct, frozen=True, kw_only=True):
    """The account of the orders or of the stock, in which `rows` are `used` plus all `skipped`.

    `roles` pairs each role, spelt as for `--column`, with its header; several columns may share
    a role. `headers` are all the table's headers.
    """

    file: str
    headers: tuple[str, ...]
    roles: tuple[tuple[str, str], ...]
    rows: int
    used: int
    skipped: tuple[SkippedRows, ...] = ()
