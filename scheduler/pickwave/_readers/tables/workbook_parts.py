"""Looks inside an xlsx file for what the workbook library neither checks nor tells.

The library holds a sheet as a full rectangle, with a copy of a shared text in each cell that uses
it, so a small file can ask for any amount of memory. The parts are measured first, as a stream.
"""

import copy
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from pickwave._readers.tables import sheet_extent as extent
from pickwave._readers.tables.sheet import MAX_ROWS
from pickwave_common.errors import InputError

MAX_UNPACKED = 600_000_000
MAX_CELLS = 20_000_000
_MAX_PIECE = 32_000_000
_CHUNK = 1 << 20
_SHARED = "xl/sharedstrings.xml"

_SHARED_USE = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*<(?:\w+:)?v>\s*(\d{1,18})""")
_SHARED_TEXT = re.compile(rb"<(?:\w{1,20}:)?si\b")
_SHARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,30})""")


class Parts:
    """The parts of one workbook. Making it raises `InputError` if they pass a limit."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        self.members = {info.filename.lower(): info for info in self.archive.infolist()}
        if "xl/workbook.xml" not in self.members:
            raise InputError(f"{file}: a zip archive but no xlsx workbook; save it as xlsx or CSV")
        self._limit(sum(info.file_size for info in self.archive.infolist()))
        self.sheets = self._sheet_parts()
        self._check_sheets(sorted(set(self.sheets.values())))
        for part in self.members.keys() - {*self.sheets.values(), _SHARED}:
            for _ in self._chunks(part):
                pass

    def formats(self, sheet: str, wanted: re.Pattern[str]) -> dict[int, dict[int, str]]:
        """The number formats that match `wanted`, by column (from 0) and line."""
        styles = self._styles(wanted)
        if not styles:
            return {}
        styled = re.compile(rb'c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? s="(%b)"' % b"|".join(styles))
        found: dict[bytes, dict[int, str]] = {}
        for piece in self._pieces(self.sheets[sheet], b"row>"):
            for letters, line, style in styled.findall(piece):
                found.setdefault(letters, {})[int(line)] = styles[style]
        return {extent.column_number(letters) - 1: lines for letters, lines in found.items()}

    def _check_sheets(self, parts: list[str]) -> None:
        extents = [extent.rough(self._pieces(part, b"row>")) for part in parts]
        if sum(found.area for found in extents) > MAX_CELLS:
            extents = [
                extent.exact(self._pieces(part, b"row>"))
                or extent.tag_by_tag(self._pieces(part, b"row>"), MAX_CELLS)
                for part in parts
            ]
            if max(found.height for found in extents) > MAX_ROWS:
                raise InputError(f"{self.file}: more than {MAX_ROWS:,} rows, which is the limit")
            if (area := sum(found.area for found in extents)) > MAX_CELLS:
                raise InputError(
                    f"{self.file}: its sheets span {area:,} cells and the limit is {MAX_CELLS:,}; "
                    "look for a stray cell far from the table, or save the table as CSV"
                )
        lengths = self._shared_lengths()
        if sum(found.cells for found in extents) * max(lengths, default=0) > MAX_UNPACKED:
            self._limit(sum(self._copied(part, lengths) for part in parts))

    def _limit(self, size: int) -> None:
        if size > MAX_UNPACKED:
            raise InputError(
                f"{self.file}: the workbook unpacks to more than {MAX_UNPACKED // 10**6} MB, "
                "which is the limit"
            )

    def _chunks(self, part: str) -> Iterator[bytes]:
        # The size that an archive states may be false, and zipfile would stop reading there.
        info = copy.copy(self.members[part])
        left, info.file_size = info.file_size, info.file_size + 2 * _CHUNK
        with self.archive.open(info) as stream:
            while chunk := stream.read(_CHUNK):
                if (left := left - len(chunk)) < 0:
                    raise zipfile.BadZipFile(f"{part} is larger than the archive says")
                yield chunk

    def _pieces(self, part: str, end: bytes) -> Iterator[bytes]:
        """The part in pieces that each stop after `end`, so that no cell is cut in two."""
        rest = b""
        for chunk in self._chunks(part):
            piece, found, rest = (rest + chunk).rpartition(end)
            if len(rest) > _MAX_PIECE:
                raise InputError(f"{self.file}: one item of {part} unpacks beyond all reason")
            yield piece + found
        yield rest

    def _tree(self, part: str) -> ElementTree.Element:
        if self.members[part].file_size > _MAX_PIECE:
            raise InputError(f"{self.file}: {part} unpacks beyond all reason")
        return ElementTree.fromstring(b"".join(self._chunks(part)))

    def _sheet_parts(self) -> dict[str, str]:
        targets = {
            link.get("Id"): "xl/" + link.get("Target", "").lower().lstrip("/").removeprefix("xl/")
            for link in self._tree("xl/_rels/workbook.xml.rels")
        }
        return {
            sheet.get("name", ""): targets[link]
            for sheet in self._tree("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link
        }

    def _styles(self, wanted: re.Pattern[str]) -> dict[bytes, str]:
        if "xl/styles.xml" not in self.members:
            return {}
        tree = self._tree("xl/styles.xml")
        codes = {
            entry.get("numFmtId"): code
            for entry in tree.iterfind("{*}numFmts/{*}numFmt")
            if len(code := entry.get("formatCode", "")) < 100 and wanted.fullmatch(code)
        }
        return {
            b"%d" % index: codes[style.get("numFmtId")]
            for index, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf"))
            if style.get("numFmtId") in codes
        }

    def _shared_lengths(self) -> list[int]:
        lengths: list[int] = []
        if _SHARED in self.members:
            for piece in self._pieces(_SHARED, b"si>"):
                lengths += map(len, _SHARED_TEXT.split(piece)[1:])
                if max([len(lengths), *map(int, _SHARED_COUNT.findall(piece))]) > MAX_CELLS:
                    raise InputError(f"{self.file}: more than {MAX_CELLS:,} texts, the limit")
        return lengths

    def _copied(self, part: str, lengths: list[int]) -> int:
        """The bytes of shared text that a sheet's cells refer to."""
        pieces = self._pieces(part, b"row>")
        uses = (int(index) for piece in pieces for index in _SHARED_USE.findall(piece))
        return sum(lengths[index] for index in uses)
