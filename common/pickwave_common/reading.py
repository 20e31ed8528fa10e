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
    a role. `headers` are all the table's headers. `use` says what the used rows are for,
    and `line_word` what its line numbers count.
    """

    file: str
    headers: tuple[str, ...]
    roles: tuple[tuple[str, str], ...]
    rows: int
    used: int
    skipped: tuple[SkippedRows, ...] = ()
    use: str = "to pick"
    line_word: str = "line"

    def account(self) -> list[str]:
        """Notes on how many rows were used and left out, and one for each reason."""
        total = f"{_lines(self.rows)}: {self.used:,} {self.use}, {self.rows - self.used:,} left out"
        reasons = (
            f"skipped {_lines(rows.count)} {rows.reason}, from {self.line_word} {rows.lines[0]}"
            for rows in self.skipped
        )
        return [f"{self.file}: {text}" for text in (total, *reasons)]


def _lines(count: int) -> str:
    return "1 line" if count == 1 else f"{count:,} lines"
