"""Rows of cells, as a text file and a workbook both give them."""

from collections.abc import Iterator
from typing import Any

MAX_ROWS = 2_000_000

Row = tuple[int, list[Any]]
"""The line on which a row starts, and its cells."""


class Sheet:
    """`file` is how messages name it, and `name` is the sheet's own within a workbook."""

    file: str
    name: str = ""

    def rows(self) -> Iterator[Row]:
        raise NotImplementedError

    def texts(self, column: int, lines: list[int], cells: list[Any]) -> list[str]:
        """These cells of one column as the user sees them, without padding."""
        raise NotImplementedError

    def merged(self, column: int) -> dict[int, int]:
        """The last line of each merged cell of the column, by its first line."""
        return {}

    def misfit(self, cells: list[Any], header: list[str]) -> str | None:
        """What is wrong with a row that is not as long as the header, if anything."""
        return None
