"""Lines of blank-separated words, as the benchmark formats have them."""

import math
from pathlib import Path
from typing import NamedTuple

from pickwave._readers.tables.text import with_line_feeds
from pickwave_common.errors import InputError


class Row(NamedTuple):
    """A line's words, and where it stands."""

    path: Path
    line: int
    words: list[str]

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}: {cause}")

    def word(self, index: int, what: str) -> str:
        if index >= len(self.words):
            raise self.error(f"{what} is missing; is the line cut off?")
        return self.words[index]

    def whole(self, index: int, what: str, least: int = 0, most: int = 10**9) -> int:
        """The word at this index as a whole number within bounds."""
        word = self.word(index, what)
        if word.isdecimal() and len(word) < 20 and least <= int(word) <= most:
            return int(word)
        raise self.error(
            f"{what} must be a whole number from {least} to {most:,}, not {word[:40]!r}"
        )

    def amount(self, index: int, what: str) -> float:
        """The word at this index as a number of zero or more."""
        word = self.word(index, what)
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if not 0 <= value <= 1e9:
            raise self.error(f"{what} must be a number from 0 to 1e9, not {word[:40]!r}")
        return int(value) if value.is_integer() else value


def split_rows(text: str, path: Path) -> list[Row]:
    """The lines that are not blank."""
    lines = enumerate(with_line_feeds(text).split("\n"), start=1)
    return [Row(path, number, words) for number, line in lines if (words := line.split())]


def check_count(header: Row, stated: int, found: int, what: str, last: Row) -> None:
    """Hold a file to the count it states, which is how a cut-off file shows."""
    if found < stated:
        raise last.error(
            f"only {found:,} of the {stated:,} {what} stated on line {header.line} are here; "
            "is the file cut off?"
        )
    if found > stated:
        raise header.error(f"{stated:,} {what} are stated, but {found:,} follow")
