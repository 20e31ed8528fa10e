"""Text files with a separator between cells."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pickwave._readers.tables.sheet import MAX_ROWS, Row, Sheet
from pickwave_common.errors import InputError

MAX_LINE = 1_000_000

_SEPARATORS = ",;\t|"
# White space, fixed and zero-width spaces, direction marks, a byte-order mark, the DOS end mark.
_PADDING = " \t\r\n\u00a0\u2007\u202f\u3000\u200b\u200e\u200f\ufeff\x1a"


def readings(text: str, path: Path) -> list["Delimited"]:
    """The file under each separator that it may have; the header tells which is right."""
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise InputError(f"{path}: more than {MAX_ROWS:,} lines, which is the limit")
    # Excel takes a first line such as sep=; as naming the separator.
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    separators = declared[1] if declared and declared[1] not in '"\r\n ' else _SEPARATORS
    data = text.encode(errors="replace")
    return [Delimited(data, str(path), separator) for separator in separators]


class _Unpadded(dict[str, str]):
    """Each cell's text without its padding, worked out when the cell is first met."""

    def __missing__(self, cell: str) -> str:
        text = self[cell] = cell.strip(_PADDING)
        return text


class Delimited(Sheet):
    """UTF-8 text, split at one separator."""

    shares_texts = True

    def __init__(self, data: bytes, file: str, separator: str) -> None:
        self.data, self.file, self.separator = data, file, separator
        self._last_text = ""
        self._unpadded: dict[int, _Unpadded] = defaultdict(_Unpadded)

    def rows(self) -> Iterator[Row]:
        # Strictly, or a quote that is never closed would swallow the lines below it unseen.
        reader = csv.reader(
            self._lines(), delimiter=self.separator, skipinitialspace=True, strict=True
        )
        line = 1
        while True:
            try:
                for cells in reader:
                    yield line, cells
                    line = reader.line_num + 1
                return
            except csv.Error as error:
                yield line, self._recover(error, line, reader.line_num)
                line = reader.line_num + 1

    def texts(self, column: int, lines: list[int], cells: list[Any]) -> list[str]:
        return list(map(self._unpadded[column].__getitem__, cells))

    def misfit(self, cells: list[Any], header: list[str]) -> str | None:
        count = f"{len(cells)} cells where the header has {len(header)}"
        if len(cells) > len(header):
            last_named = max(index for index, name in enumerate(header) if name)
            if "".join(cells[last_named + 1 :]).strip(_PADDING):
                return f"{count}; a cell that holds {self.separator!r} needs quotes around it"
        # Spreadsheets drop the empty cells at the end of a row, but never the line end after it.
        elif not self._last_text.endswith(("\n", "\r")):
            return f"{count} and no line end; the file seems to be cut off"
        return None

    def _lines(self) -> Iterator[str]:
        for text in io.TextIOWrapper(io.BytesIO(self.data), "utf-8", newline=""):
            if len(text) > MAX_LINE:
                raise InputError(f"{self.file}: a line is longer than {MAX_LINE:,} characters")
            self._last_text = text
            yield text

    def _recover(self, error: csv.Error, first: int, last: int) -> list[str]:
        """Text after a closing quote, such as padding, is harmless within one line."""
        text = self._last_text
        if first == last and "expected after" in str(error) and len(text) < csv.field_size_limit():
            cells = next(csv.reader([text], delimiter=self.separator, skipinitialspace=True))
            if not cells[-1].endswith(("\n", "\r")):
                return cells
        if first == last and "field limit" in str(error):
            cause = f"a cell is longer than {csv.field_size_limit():,} characters"
        else:
            cause = 'a quote (") opens a cell and none closes it; is the file cut off?'
        raise InputError(f"{self.file}, line {first}: {cause}")
