"""Looks inside an xlsx file for what the workbook library neither checks nor tells.

The library holds a sheet as a full rectangle, with a copy of a shared text in each cell that uses
it, so a small file can ask for any amount of memory. The parts are measured first, as a stream.
"""

import re
from collections.abc import Iterator

from pickwave._readers.tables.workbooks import limits
from pickwave._readers.tables.workbooks import xlsx_extent as extent
from pickwave._readers.tables.workbooks.archive import Archive
from pickwave_common.errors import InputError

_BUILT_IN_FORMATS = {"22": "m/d/yy h:mm"}
"""Those of Excel's own formats that matter here. A file names them by number alone."""

_SHARED = "xl/sharedstrings.xml"

_SHARED_USE = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*<(?:\w+:)?v>\s*(\d{1,18})""")
_SHARED_TEXT = re.compile(rb"<(?:\w{1,20}:)?si\b")
_SHARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,30})""")


class XlsxParts:
    """The parts of one workbook. Making it raises `InputError` if they pass a limit."""

    def __init__(self, archive: Archive) -> None:
        self.archive, self.file = archive, archive.file
        self.sheets = self._sheet_parts()
        sheet_parts = sorted(set(self.sheets.values()))
        cells = self._check_extents(sheet_parts)
        self._check_shared_texts(sheet_parts, cells)
        # Reading the other parts through shows that they are no larger than they claim.
        for part in archive.members.keys() - {*sheet_parts, _SHARED}:
            for _ in archive.chunks(part):
                pass

    def formats(self, sheet: str, wanted: re.Pattern[str]) -> dict[int, dict[int, str]]:
        """The number formats that match `wanted`, by column (from 0) and line."""
        styles = self._styles(wanted)
        if not styles:
            return {}
        styled = re.compile(rb'c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? s="(%b)"' % b"|".join(styles))
        found: dict[bytes, dict[int, str]] = {}
        for piece in self._rows(self.sheets[sheet]):
            for letters, line, style in styled.findall(piece):
                found.setdefault(letters, {})[int(line)] = styles[style]
        return {extent.column_number(letters) - 1: lines for letters, lines in found.items()}

    def _check_extents(self, parts: list[str]) -> int:
        """Measure closely only if the rough bound is too large. Returns the number of cells."""
        extents = [extent.rough(self._rows(part)) for part in parts]
        if sum(found.area for found in extents) > limits.MAX_CELLS:
            extents = [
                extent.exact(self._rows(part))
                or extent.tag_by_tag(self._rows(part), limits.MAX_CELLS)
                for part in parts
            ]
            height = max(found.height for found in extents)
            limits.check_extent(self.file, height, sum(found.area for found in extents))
        return sum(found.cells for found in extents)

    def _check_shared_texts(self, parts: list[str], cells: int) -> None:
        """Count the copies only if the longest text in every cell would be too much."""
        lengths = self._shared_lengths()
        if cells * max(lengths, default=0) > limits.MAX_UNPACKED:
            limits.check_unpacked(self.file, sum(self._copied(part, lengths) for part in parts))

    def _rows(self, part: str) -> Iterator[bytes]:
        return self.archive.pieces(part, b"row>")

    def _sheet_parts(self) -> dict[str, str]:
        """The part that holds each sheet, by the sheet's name."""
        targets = {
            link.get("Id"): "xl/" + link.get("Target", "").lower().lstrip("/").removeprefix("xl/")
            for link in self.archive.tree("xl/_rels/workbook.xml.rels")
        }
        return {
            sheet.get("name", ""): targets[link]
            for sheet in self.archive.tree("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link
        }

    def _styles(self, wanted: re.Pattern[str]) -> dict[bytes, str]:
        """The formats that match `wanted`, by the number of the cell style that uses them."""
        if "xl/styles.xml" not in self.archive.members:
            return {}
        tree = self.archive.tree("xl/styles.xml")
        formats = _BUILT_IN_FORMATS | {
            entry.get("numFmtId", ""): entry.get("formatCode", "")
            for entry in tree.iterfind("{*}numFmts/{*}numFmt")
        }
        codes = {
            id: code for id, code in formats.items() if len(code) < 100 and wanted.fullmatch(code)
        }
        return {
            b"%d" % index: codes[style.get("numFmtId", "")]
            for index, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf"))
            if style.get("numFmtId") in codes
        }

    def _shared_lengths(self) -> list[int]:
        """The bytes of each shared text."""
        lengths: list[int] = []
        if _SHARED in self.archive.members:
            for piece in self.archive.pieces(_SHARED, b"si>"):
                lengths += map(len, _SHARED_TEXT.split(piece)[1:])
                declared = map(int, _SHARED_COUNT.findall(piece))
                if max([len(lengths), *declared]) > (most := limits.MAX_CELLS):
                    raise InputError(f"{self.file}: more than {most:,} texts, the limit")
        return lengths

    def _copied(self, part: str, lengths: list[int]) -> int:
        """The bytes of shared text that a sheet's cells refer to."""
        pieces = self._rows(part)
        uses = (int(index) for piece in pieces for index in _SHARED_USE.findall(piece))
        return sum(lengths[index] for index in uses)
