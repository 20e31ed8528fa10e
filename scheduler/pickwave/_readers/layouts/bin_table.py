"""Bins listed in a table, for names that do not say where they are."""

from collections.abc import Iterator
from pathlib import Path

from pickwave._readers.layouts.bin_names import (
    MAX_NAME,
    WORD,
    NearMisses,
    did_you_mean,
    name_key,
    only_one,
    runs_on,
    tidy,
)
from pickwave._readers.tables.numbers import read_numbers
from pickwave._readers.tables.table import open_source, read_table
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin, Layout

_COLUMNS = {
    "bin": ("bin", "bin name", "bin code", "location", "name"),
    "aisle": ("aisle", "alley", "corridor"),
    "y": ("y",),
    "level": ("level", "shelf"),
}
_MAX_FAULTS = 20


class BinTable:
    """Finds bins by name. A bin keeps the table's spelling."""

    def __init__(self, path: Path, layout: Layout) -> None:
        self._path = path
        self._exact = _read_bins(path, layout)
        self._loose: dict[str, list[Bin]] = {}
        for name, bin in self._exact.items():
            self._loose.setdefault(name_key(name), []).append(bin)
        self._most_words = max(len(WORD.findall(name)) for name in self._exact)
        self._near = NearMisses(self._exact)

    def named(self, text: str) -> Bin | None:
        """The bin of this whole name."""
        return only_one(text, self._spelt(text))

    def find(self, text: str) -> Bin | None:
        """The bin whose name stands in the text. "Shelf 1" outranks the "1" within it."""
        words = [word.span() for word in WORD.finditer(text)]
        found: list[Bin] = []
        covered = 0
        for first, (start, _) in enumerate(words):
            for _, end in reversed(words[first : first + self._most_words]):
                bins = self._spelt(text[start:end]) if end > covered else []
                if bins and not runs_on(text, start, end):
                    found += bins
                    covered = end
        return only_one(text, found)

    def explain(self, text: str, suggest: bool) -> str:
        """Why `find` found nothing."""
        near = self._near(text.rpartition("/")[2].partition(" - ")[0]) if suggest else []
        return f"it is not in {self._path.name}{did_you_mean(near)}"

    def examples(self) -> Iterator[Bin]:
        return iter(self._exact.values())

    def _spelt(self, name: str) -> list[Bin]:
        if name in self._exact:
            return [self._exact[name]]
        bins = self._loose.get(name_key(name), [])
        return [bin for bin in bins if bin.name.casefold() == name.casefold()] or bins


def misplaced(y: float, layout: Layout) -> str | None:
    """Why no bin can lie at this y."""
    first, last = layout.cross_aisles[0], layout.cross_aisles[-1]
    if not first <= y <= last:
        return f"y = {y:g} is outside the racks, which lie between y = {first:g} and {last:g}"
    if y in layout.cross_aisles:
        return f"y = {y:g} is on a cross-aisle; a bin must lie between two"
    return None


def _read_bins(path: Path, layout: Layout) -> dict[str, Bin]:
    """The bins by name; all the table's faults are reported together."""
    rows = list(read_table(open_source(path), _COLUMNS, {"bin", "aisle", "y"}))
    if not rows:
        raise InputError(f"{path}: the table lists no bins")
    placed = [(line, row["y"]) for line, row in rows if row["y"]]
    ys = dict(zip((line for line, _ in placed), read_numbers(placed, path, "y"), strict=True))
    aisles = {name_key(tidy(aisle.name)): index for index, aisle in enumerate(layout.aisles)}
    bins: dict[str, Bin] = {}
    lines: dict[str, int] = {}
    faults = []
    for line, row in rows:
        try:
            bin = _read_bin(row, ys.get(line), aisles, layout)
            first = lines.setdefault(bin.name, line)
            if bins.setdefault(bin.name, bin) != bin:
                raise InputError(f"bin {bin.name!r} has another place on line {first}")
        except InputError as error:
            faults.append(f"{path}, line {line}: {error}")
    if more := len(faults[_MAX_FAULTS:]):
        faults[_MAX_FAULTS:] = [f"and {more:,} more"]
    if faults:
        raise InputError("\n".join(faults))
    return bins


def _read_bin(row: dict[str, str], y: float | None, aisles: dict[str, int], layout: Layout) -> Bin:
    name, aisle = tidy(row["bin"]), aisles.get(name_key(tidy(row["aisle"])))
    if not 1 <= len(name) <= MAX_NAME:
        raise InputError(f"a bin needs a name of 1 to {MAX_NAME} characters")
    if aisle is None:
        raise InputError(
            f"bin {name!r}: the layout has no aisle {row['aisle']!r:.60}; its aisles run from "
            f"{layout.aisles[0].name} to {layout.aisles[-1].name}"
        )
    if y is None:
        raise InputError(f"bin {name!r} has no y")
    if cause := misplaced(y, layout):
        raise InputError(f"bin {name!r}: {cause}")
    return Bin(name, aisle, float(y), _read_level(row.get("level") or "1"))


def _read_level(cell: str) -> int:
    """A number, which a spreadsheet may write as 2.0, or a letter from A for the lowest."""
    whole, _, fraction = cell.replace(",", ".").partition(".")
    if whole.isdecimal() and len(whole) < 10 and not fraction.strip("0"):
        return int(whole)
    if len(cell) == 1 and "a" <= cell.lower() <= "z":
        return ord(cell.lower()) - ord("a") + 1
    raise InputError(f"the level must be a whole number or a letter, not {cell!r:.60}")
