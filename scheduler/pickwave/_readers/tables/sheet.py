"""Rows of cells, as a text file and a workbook both give them."""

from collections.abc import Iterator
from typing import Any

MAX_ROWS = 2_000_000

Row = tuple[int, list[Any]]
"""The line on which a row starts, and its cells."""

CellRange = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of a range's first cell and of its last, from 0 at cell A1."""


class Sheet:
    """Rows of cells. `file` is how messages name it; `name` is its own within a workbook."""

    file: str
    name: str = ""
    hidden: bool = False
    shares_texts: bool = False
    """Whether `texts` gives one string for all equal cells of a column, which saves memory."""

    def rows(self) -> Iterator[Row]:
        """Its rows from the top, which may be asked for more than once."""
        raise NotImplementedError

    def texts(self, column: int, lines: list[int], cells: list[Any]) -> list[str]:
        """These cells of one column as the user sees them, without padding."""
        return cells

    def merged(self, column: int) -> dict[int, int]:
        """The last line of each merged cell of the column, by its first line."""
        return {}

    def merged_ranges(self) -> list[CellRange]:
        return []

    def first_column(self) -> int:
        """The number of blank columns to the left of the cells that `rows` gives."""
        return 0

    def misfit(self, cells: list[Any], header: list[str]) -> str | None:
        """What is wrong with a row that is not as long as the header, if anything."""
        return None
