"""The sheets of an OpenDocument spreadsheet.

The format writes a run of equal cells or rows once, with a count, and the libraries spell such runs
out before they can be measured. So the XML is read here, as a stream, with the limits kept as it
goes. That also gives a number's text as it is shown.
"""

import re
from collections.abc import Iterator
from xml.parsers import expat

from pickwave._readers.tables.cell_text import cell_text
from pickwave._readers.tables.sheet import CellRange, Row, Sheet
from pickwave._readers.tables.workbooks.archive import Archive
from pickwave._readers.tables.workbooks.limits import check_extent, check_unpacked
from pickwave_common.errors import InputError

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 "
    for name in ("office", "style", "table", "text")
)
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_MIME_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_MAX_SPACES = 100
_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+)(?:\.\d+)?S")
_CODE = re.compile(r"0\d+|[^\W\d]*[-/ ]?\d+(?:[-/]\d+)+|[^\W\d]+[-/]?\d+")
"""How a number looks when its format makes it a code: 000481, A-03-1 or SO1001."""

Attributes = dict[str, str]


def is_ods(archive: Archive) -> bool:
    if not {"mimetype", "content.xml"} <= archive.members.keys():
        return False
    return next(archive.chunks("mimetype"), b"").startswith(_MIME_TYPE)


def ods_sheets(archive: Archive) -> list[Sheet]:
    manifest = "meta-inf/manifest.xml"
    if manifest in archive.members and b"encryption-data" in next(archive.chunks(manifest), b""):
        raise InputError(f"{archive.file}: the workbook has a password; save it without one")
    content = _OdsContent(archive.file)
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.add_text
    parser.EntityDeclHandler = _refuse_entity
    for piece in archive.pieces("content.xml", b">"):
        parser.Parse(piece)
    parser.Parse(b"", True)
    return list(content.sheets)


def _refuse_entity(*_: object) -> None:
    raise ValueError("it declares an XML entity, which no spreadsheet does")


class OdsSheet(Sheet):
    """The rows that hold anything, as text."""

    def __init__(self, name: str, hidden: bool) -> None:
        self.name, self.hidden = name, hidden
        self.filled: list[Row] = []
        self.merges: list[CellRange] = []

    def rows(self) -> Iterator[Row]:
        return iter(self.filled)

    def merged(self, column: int) -> dict[int, int]:
        return {top + 1: last[0] + 1 for (top, left), last in self.merges if left == column}

    def merged_ranges(self) -> list[CellRange]:
        return self.merges


class _OdsContent:
    """Gathers the sheets from the events of content.xml."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.sheets: list[OdsSheet] = []
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._earlier_area = self._area = self._characters = 0
        self._line = self._width = self._column = self._repeats = 0
        self._row: list[str] = []
        self._cell: Attributes | None = None
        self._text: list[str] = []
        self._depth_in_cell = self._comment_depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._cell is not None:
            self._start_within_cell(tag, attributes)
        elif tag in _CELLS:
            self._cell, self._text = attributes, []
        elif tag == _TABLE + "table-row":
            self._row, self._column = [], 0
            self._repeats = _count(attributes, _TABLE + "number-rows-repeated")
        elif tag == _TABLE + "table":
            hidden = attributes.get(_TABLE + "style-name") in self._hidden_styles
            name = attributes.get(_TABLE + "name") or f"Sheet{len(self.sheets) + 1}"
            self.sheets.append(OdsSheet(name, hidden))
            self._earlier_area, self._line, self._width = self._area, 1, 0
        elif tag == _STYLE + "style":
            self._style = attributes.get(_STYLE + "name", "")
        elif tag == _STYLE + "table-properties" and attributes.get(_TABLE + "display") == "false":
            self._hidden_styles.add(self._style)

    def end(self, tag: str) -> None:
        if self._depth_in_cell:
            if self._depth_in_cell == self._comment_depth:
                self._comment_depth = 0
            self._depth_in_cell -= 1
        elif self._cell is not None:
            self._end_cell(self._cell)
            self._cell = None
        elif tag == _TABLE + "table-row":
            if self._row:
                lines = range(self._line, self._line + self._repeats)
                self.sheets[-1].filled += [(line, self._row) for line in lines]
            self._line += self._repeats

    def add_text(self, text: str) -> None:
        if self._depth_in_cell and not self._comment_depth:
            self._text.append(text)

    def _start_within_cell(self, tag: str, attributes: Attributes) -> None:
        self._depth_in_cell += 1
        if self._depth_in_cell == 1 and tag != _TEXT + "p":
            self._comment_depth = 1  # Or a drawing: no part of the cell's value.
        elif tag in (_TEXT + "p", _TEXT + "line-break"):
            self.add_text("\n")
        elif tag == _TEXT + "s":
            self.add_text(" " * min(_count(attributes, _TEXT + "c"), _MAX_SPACES))
        elif tag == _TEXT + "tab":
            self.add_text("\t")

    def _end_cell(self, attributes: Attributes) -> None:
        repeats = _count(attributes, _TABLE + "number-columns-repeated")
        if text := _value(attributes, "".join(self._text).strip()):
            self._measure(text, repeats)
            self._row += [""] * (self._column - len(self._row)) + [text] * repeats
            height = _count(attributes, _TABLE + "number-rows-spanned")
            width = _count(attributes, _TABLE + "number-columns-spanned")
            if height * width > 1:
                top, left = self._line - 1, self._column
                self.sheets[-1].merges.append(((top, left), (top + height - 1, left + width - 1)))
        self._column += repeats

    def _measure(self, text: str, repeats: int) -> None:
        """Check the limits before a run of cells is spelt out."""
        self._width = max(self._width, self._column + repeats)
        height = self._line + self._repeats - 1
        self._area = self._earlier_area + height * self._width
        self._characters += len(text) * repeats * self._repeats
        check_extent(self.file, height, self._area)
        check_unpacked(self.file, self._characters)


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1


def _value(attributes: Attributes, shown: str) -> str:
    """The stored value, which depends on no locale, unless the cell shows a code."""
    kind = attributes.get(_OFFICE + "value-type")
    if kind in ("float", "percentage", "currency") and _OFFICE + "value" in attributes:
        number = float(attributes[_OFFICE + "value"])
        is_code = kind == "float" and number.is_integer() and _CODE.fullmatch(shown)
        return shown if is_code else cell_text(number)
    if kind == "date":
        day, _, clock = attributes.get(_OFFICE + "date-value", shown).partition("T")
        shows_time = ":" in shown or clock.strip("0:.")
        return f"{day} {clock or '00:00:00'}" if shows_time else day
    if kind == "time" and (time := _DURATION.fullmatch(attributes.get(_OFFICE + "time-value", ""))):
        return ":".join(part.zfill(2) for part in time.groups())
    if kind == "boolean":
        return attributes.get(_OFFICE + "boolean-value", shown).capitalize()
    return shown or attributes.get(_OFFICE + "string-value", "").strip()
