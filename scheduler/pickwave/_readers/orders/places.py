"""The bins that a wave's tables name: in one column, within a longer text, or in parts."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pickwave._readers.layouts.layout_file import Floor, UnknownBin
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary.header_words import BIN_PARTS
from pickwave._readers.tables.table import Column
from pickwave_common.floor.grid import Bin

# So many distinct cells show whether a column holds bins.
_SAMPLED = 200
_SEPARATORS = ("-", "", ".", " ", "/", "_")


class Surroundings(NamedTuple):
    """The text before and after a bin's name in a cell such as "WH/Stock/C-06-1"."""

    before: str
    after: str

    @property
    def pattern(self) -> str:
        """All bins with these surroundings, as --only takes them."""
        return f"{self.before}*{self.after}"


class Places:
    """Numbers the bins in the order in which they are first met."""

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self.bins: dict[Bin, int] = {}
        self._found: dict[str, int | str] = {}

    def find(self, text: str) -> int | str:
        """The bin's index, or why there is no such bin."""
        if text not in self._found:
            try:
                self._found[text] = self.bins.setdefault(self.floor.find_bin(text), len(self.bins))
            except UnknownBin as error:
                self._found[text] = str(error)
        return self._found[text]

    def bin_of(self, text: str) -> Bin | None:
        """The bin that the text names, if any, without giving it a number."""
        try:
            return self.floor.find_bin(text)
        except UnknownBin:
            return None

    def surroundings(self, column: Column) -> dict[str, Surroundings]:
        """For each cell that holds more than a bin's name, the rest."""
        found = ((cell, self._text_around(cell)) for cell in dict.fromkeys(column.cells))
        return {cell: text for cell, text in found if text}

    def column(self, export: Export, *, optional: bool) -> Column | None:
        """The table's bins. A header such as Location or Warehouse often means the whole site."""
        found = export.main_column("bin", self._names_bins)
        if "bin" not in export.given:
            found = self._joined(export, found) or found or self._site_of_bins(export)
        if not found and not optional:
            found = export.main_column("bin")
        for column in export.columns("site", "zone"):
            if found and self._names_bins(column):
                del export.roles[column.position]  # It repeats the bins, or gives other ones.
        return found

    def _names_bins(self, column: Column) -> bool:
        cells = islice(filter(None, dict.fromkeys(column.cells)), _SAMPLED)
        return any(map(self.bin_of, cells))

    def _site_of_bins(self, export: Export) -> Column | None:
        """The one column such as From location, which was taken for a site and holds bins."""
        found = [column for column in export.columns("site") if self._names_bins(column)]
        if len(found) != 1:
            return None
        export.table.chosen["bin"] = found[0].name
        del export.roles[found[0].position]
        return found[0]

    def _text_around(self, cell: str) -> Surroundings | None:
        found = self.bin_of(cell)
        if not found or found.name == cell:
            return None
        start = cell.lower().rfind(found.name.lower())
        end = start + len(found.name)
        if start < 0:
            # The bin keeps its first spelling, which may have other zeros and separators.
            pieces = re.findall(r"\d+|[^\W\d_]+", found.name)
            spelling = r"[\W_]*".join(f"0*{int(p)}" if p.isdecimal() else p for p in pieces)
            match = re.search(spelling, cell, re.IGNORECASE)
            start, end = match.span() if match else (0, len(cell))
        text = Surroundings(cell[:start], cell[end:])
        return text if any(map(str.isalnum, text.before + text.after)) else None

    def _joined(self, export: Export, named: Column | None) -> Column | None:
        """The bins that columns such as Aisle, Bay and Level spell, if the layout knows them."""
        parts = [
            column for role in BIN_PARTS for column in export.columns(role) if any(column.cells)
        ]
        if named and self._names_bins(named):
            parts = [named, *export.columns("level")]
        elif named and parts:
            parts.append(named)  # Beside Aisle and Rack, Bin is only the last part.
        if len(parts) < 2 or any("{" in part.name or "}" in part.name for part in parts):
            return None
        spellings = [
            (columns, separator)
            for columns in _orders_of_parts(export, parts)
            for separator in _SEPARATORS
            if self._spell_bins(columns, separator)
        ]
        levels = export.columns("level")
        if parts[0] is named:  # A name that is whole already must not get a second level.
            spellings = [way for way in spellings if self._levels_agree(*way, levels)]
        if not spellings:
            return None
        columns, separator = max(
            spellings, key=lambda way: self._levels_agree(way[0], way[1], levels)
        )
        template = separator.join(f"{{{column.name}}}" for column in columns)
        export.table.chosen["bin"] = template
        for column in columns:
            export.roles.pop(column.position, None)
        return export.table.join(template)

    def _spell_bins(self, columns: list[Column], separator: str) -> bool:
        """Whether most rows spell a bin, with nothing left over."""
        texts = set(filter(None, _first_texts(columns, separator)))
        spelt = [text for text in texts if self.bin_of(text) and not self._text_around(text)]
        return 2 * len(spelt) > len(texts)

    def _levels_agree(self, columns: list[Column], separator: str, levels: list[Column]) -> bool:
        """Whether the layout finds each bin's level where the file has it, and not its slot."""
        pairs = zip(
            _first_texts(columns, separator), levels[0].cells if levels else (), strict=False
        )
        return all(
            str(found.level) == level.lstrip("0")
            for text, level in pairs
            if level.isdecimal() and (found := self.bin_of(text))
        )


def _orders_of_parts(export: Export, parts: list[Column]) -> Iterator[list[Column]]:
    """The parts from large to small, or with the level last; then both again after a zone."""
    level_last = sorted(parts, key=lambda part: export.roles.get(part.position) == "level")
    for zone in ([], *([column] for column in export.columns("zone"))):
        yield zone + parts
        yield zone + level_last


def _first_texts(columns: list[Column], separator: str) -> list[str]:
    rows = islice(zip(*(column.cells for column in columns), strict=True), _SAMPLED)
    return [separator.join(filter(None, cells)) for cells in rows]
