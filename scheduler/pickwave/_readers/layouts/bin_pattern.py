"""Bins whose names say where they are."""

import re
from collections.abc import Iterator

from pickwave._readers.layouts.bin_names import (
    JOINERS,
    WORD,
    NearMisses,
    did_you_mean,
    name_key,
    only_one,
    runs_on,
    tidy,
)
from pickwave._readers.layouts.bin_syntax import Field, pattern_regex, split_pattern
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin, Layout

_LOOK_ALIKES = str.maketrans("OoIl", "0011")
_SPACED_MARK = re.compile(r" ?([^\w ]) ?")


class BinPattern:
    """Finds bins by a pattern. A bin keeps the zero padding that it was first spelt with."""

    def __init__(self, pattern: str, layout: Layout, slots: list[float], first_slot: int) -> None:
        self._pattern = pattern
        self._fields, self._ending = split_pattern(pattern)
        self._names = [tidy(aisle.name) for aisle in layout.aisles]
        self._aisles = {name_key(name): index for index, name in enumerate(self._names)}
        self._near_aisles = NearMisses(self._names)
        self._slots = dict(enumerate(slots, start=first_slot))
        self._slot_range = f"{first_slot} to {first_slot + len(slots) - 1}"
        self._at = {field.name: index for index, field in enumerate(self._fields)}
        self._joiners = JOINERS + "".join(f.before for f in self._fields[1:] if len(f.before) == 1)
        regex = pattern_regex(self._fields, self._ending, self._names)
        self._whole = re.compile(regex, re.IGNORECASE)
        # A lookahead consumes nothing, so readings that overlap are all found.
        self._within = re.compile(rf"(?<![^\W_])(?={regex}()(?![^\W_]))", re.IGNORECASE)
        self._known: dict[tuple[str, ...], Bin] = {}
        self._check_aisle_width()

    def find(self, text: str) -> Bin | None:
        """The bin that a tidy text names or contains."""
        if whole := self._match_whole(text):
            return self._bin(whole.groups())
        found = (self._bin(cells) for cells in self._readings(text))
        return only_one(text, filter(None, found))

    def explain(self, text: str, suggest: bool) -> str:
        """Why `find` found nothing."""
        whole = self._match_whole(text)
        cells = whole.groups() if whole else next(self._readings(text), None)
        if cells is None:
            hint = did_you_mean(self._repairs(text)) if suggest else ""
            return f"it does not fit the pattern {self._pattern}" + (hint or self._advice(text))
        aisle = cells[self._at["aisle"]]
        if name_key(aisle) in self._aisles:
            return f"there is no slot {int(cells[self._at['slot']])}, only {self._slot_range}"
        near = self._near_aisles(aisle) if suggest else []
        extent = f"; the aisles run from {self._names[0]} to {self._names[-1]}"
        return f"there is no aisle {aisle}" + (did_you_mean(near) or extent)

    def examples(self) -> Iterator[Bin]:
        """One bin for each aisle and slot."""
        for aisle, name in enumerate(self._names):
            for slot, y in self._slots.items():
                yield Bin(self._example(name, slot), aisle, y)

    def _match_whole(self, text: str) -> re.Match[str] | None:
        if match := self._whole.fullmatch(text):
            return match
        if text.isdecimal() and all(field.width for field in self._fields):
            # A spreadsheet takes an all-digit code for a number and drops its leading zeros.
            width = sum(field.width for field in self._fields)
            return self._whole.fullmatch(text.lstrip("0").zfill(width))
        return self._whole.fullmatch(_SPACED_MARK.sub(r"\1", text)) if " " in text else None

    def _readings(self, text: str) -> Iterator[tuple[str, ...]]:
        for match in self._within.finditer(text):
            if not runs_on(text, match.start(), match.end(len(self._fields) + 1), self._joiners):
                yield match.groups()[:-1]

    def _bin(self, cells: tuple[str, ...]) -> Bin | None:
        key = tuple(map(name_key, cells))
        if known := self._known.get(key):
            return known
        aisle = self._aisles.get(key[self._at["aisle"]])
        y = self._slots.get(int(cells[self._at["slot"]]))
        if aisle is None or y is None:
            return None
        level = key[self._at["level"]] if "level" in self._at else "1"
        height = int(level) if level.isdecimal() else ord(level[0]) - ord("a") + 1
        self._known[key] = Bin(self._spell(cells, self._names[aisle]), aisle, y, height)
        return self._known[key]

    def _spell(self, cells: tuple[str, ...], aisle: str) -> str:
        """The user's digits, in the layout file's letter case and with the pattern's widths."""
        parts = []
        for field, cell in zip(self._fields, cells, strict=True):
            if field.name == "aisle" and cell.casefold() == aisle.casefold():
                cell = aisle
            elif not aisle.islower():
                cell = cell.upper()
            parts.append(field.before + (cell.zfill(field.width) if cell.isdecimal() else cell))
        return "".join(parts) + self._ending

    def _example(self, aisle: str, slot: int) -> str:
        def cell(field: Field) -> str:
            if field.name == "aisle":
                return aisle
            return str(slot).zfill(field.width or 2) if field.name == "slot" else "1"

        return self._spell(tuple(map(cell, self._fields)), aisle)

    def _check_aisle_width(self) -> None:
        """An aisle that no code can name is a fault of the file, not of each order."""
        width = self._fields[self._at["aisle"]].width
        for name in self._names:
            if width and len(name_key(name)) > width:
                raise InputError(f"aisle {name} is longer than the pattern's {{aisle:{width}}}")

    def _repairs(self, text: str) -> list[str]:
        """The bin that other separators, or digits for their look-alikes, would give."""
        words = WORD.findall(text)
        if len(words) != len(self._fields):
            words = re.findall(r"\d+|[^\W\d_]+", text)
        if len(words) != len(self._fields):
            return []
        cells = tuple(
            word.translate(_LOOK_ALIKES) if field.name in ("slot", "level") else word
            for field, word in zip(self._fields, words, strict=True)
        )
        name = self._spell(cells, "")
        known = name_key(cells[self._at["aisle"]]) in self._aisles
        slot = cells[self._at["slot"]]
        fits = self._whole.fullmatch(name) and slot.isdecimal() and int(slot) in self._slots
        return [name] if known and fits else []

    def _advice(self, text: str) -> str:
        if self._within.search(text):
            return "; it has more parts, and each needs a field, such as {level} or {side}"
        if any(not field.before and not field.width for field in self._fields[1:]):
            return "; numbers with no separator between them need widths, such as {slot:2}"
        return f", as {next(self.examples()).name} does"
