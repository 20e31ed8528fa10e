"""How far a sheet's XML reaches, measured three ways from quick to thorough.

Each takes the XML in pieces that hold whole rows.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

_USUAL_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_ONE_LETTER_CELL = re.compile(rb'<c r="([A-Z])(\d{1,6})"')
_UNUSUAL_CELL = re.compile(rb'<c(?! r="[A-Z]{1,3}\d{1,7}")[\s>]')
_PREFIXED_CELL = re.compile(rb":c[\s>]")
_ANY_TAG = re.compile(rb"<(?:[^<>:\s]+:)?(row|c)\b([^<>]*)>")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,18})""")


class Extent(NamedTuple):
    """The rectangle from A1 that holds every value, and the number of cells in it."""

    height: int
    width: int
    cells: int

    @property
    def area(self) -> int:
        return max(self.height * self.width, self.cells)


_UNKNOWN = Extent(10**9, 10**9, 0)


def rough(pieces: Iterable[bytes]) -> Extent:
    """An upper bound, found by looking only for cells beyond the bound so far."""
    letter, digits, cells = b"A", 1, 0
    for piece in pieces:
        while beyond := re.search(rb'<c(?! r="[A-%b]\d{1,%d}")[\s>]' % (letter, digits), piece):
            if not (cell := _ONE_LETTER_CELL.match(piece, beyond.start())):
                return _UNKNOWN
            letter, digits = max(letter, cell[1]), max(digits, len(cell[2]))
        if _PREFIXED_CELL.search(piece):
            return _UNKNOWN
        cells += piece.count(b"<c ")
    return Extent(10**digits, column_number(letter), cells)


def exact(pieces: Iterable[bytes]) -> Extent | None:
    """None unless every cell starts with its reference, as Excel writes it."""
    height = width = count = 0
    for piece in pieces:
        if _UNUSUAL_CELL.search(piece) or _PREFIXED_CELL.search(piece):
            return None
        if cells := _USUAL_CELL.findall(piece):
            count += len(cells)
            height = max(height, *map(int, {line for _, line in cells}))
            width = max(width, *map(column_number, {letters for letters, _ in cells}))
    return Extent(height, width, count)


def tag_by_tag(pieces: Iterable[bytes], enough: int) -> Extent:
    """For any writer; a cell with no reference follows the one before. Stops past `enough`."""
    line = column = height = width = count = 0
    for piece in pieces:
        for tag, attributes in _ANY_TAG.findall(piece):
            given = _REFERENCE.search(attributes)
            if tag == b"row":
                line, column = int(given[2]) if given else line + 1, 0
                continue
            column = column_number(given[1]) if given else column + 1
            if not attributes.endswith(b"/"):
                height = max(height, int(given[2]) if given else line)
                width, count = max(width, column), count + 1
        if max(height * width, count) > enough:
            break
    return Extent(height, width, count)


def column_number(letters: bytes) -> int:
    """1 for A, 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number
