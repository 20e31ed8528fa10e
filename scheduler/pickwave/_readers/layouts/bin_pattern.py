"""Bins whose names say where they are."""

import re
from collections.abc import Iterator

from pickwave._readers.layouts.bin_names import (
    JOINERS,
    WORD,
    NearMisses,
    did_you_mean,
    is_part_of_code,
    name_key,
    only_one,
)
from pickwave._readers.layouts.bin_syntax import Field, pattern_regex, split_pattern
from pickwave._readers.layouts.rack_labels import RackLabels
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin

_LOOK_ALIKES = str.maketrans("OoIl", "0011")
_SPACED_MARK = re.compile(r" ?([^\w ]) ?")


class BinPattern:
    """Finds bins by a pattern. A bin keeps the zero padding that it was first spelt with."""

    def __init__(self, pattern: str, labels: RackLabels) -> None:
        self._pattern = pattern
        self._labels = labels
        self._fields, self._ending = split_pattern(pattern, labels.noun)
        self._names = [face.name for face in labels.faces]
        self._faces = {name_key(face.name): face for face in labels.faces}
        self._near_faces = NearMisses(self._names)
        self._position = {field.name: index for index, field in enumerate(self._fields)}
        separators = [field.before for field in self._fields[1:] if len(field.before) == 1]
        self._joiners = JOINERS + "".join(separators)
        regex = pattern_regex(self._fields, self._ending, self._names)
        self._whole = re.compile(regex, re.IGNORECASE)
        self._within = _as_a_word(regex)
        self._without_level = self._regex_without_level()
        self._known: dict[tuple[str, ...], Bin] = {}
        self._check_aisle_width()

    def find(self, text: str) -> Bin | None:
        """The bin that a tidy text names or contains."""
        if whole := self._match_whole(text):
            return self._bin(whole.groups())
        found = map(self._bin, self._readings(text))
        return only_one(text, filter(None, found))

    def explain(self, text: str, suggest: bool) -> str:
        """Why `find` found nothing."""
        whole = self._match_whole(text)
        cells = whole.groups() if whole else next(iter(self._readings(text)), None)
        if cells is None:
            hint = did_you_mean(self._corrections(text)) if suggest else ""
            return f"it does not fit the pattern {self._pattern}" + (hint or self._advice(text))
        name, noun = cells[self._position["aisle"]], self._labels.noun
        if face := self._faces.get(name_key(name)):
            slot = int(cells[self._position["slot"]])
            return f"there is no slot {slot}, only {self._labels.spell_numbers(face)}"
        near = self._near_faces(name) if suggest else []
        extent = f"; the {noun}s run from {self._names[0]} to {self._names[-1]}"
        return f"there is no {noun} {name}" + (did_you_mean(near) or extent)

    def examples(self) -> Iterator[Bin]:
        """One bin for each face and slot."""
        for face in self._labels.faces:
            for slot in self._labels.numbers(face):
                if (y := self._labels.y_of(face, slot)) is not None:
                    yield Bin(self._example(face.name, slot), face.aisle, y)

    def _regex_without_level(self) -> re.Pattern[str] | None:
        """A place on the floor under the shelves has no level, as C-06 under C-06-1.

        Only a last field with a separator before it can be missed without doubt about the others.
        """
        *others, last = self._fields
        if last.name != "level" or not last.before or self._ending:
            return None
        # What follows must not look like a level that is mistyped or set off in another way.
        no_level = r"(?![-._][^\W_]|\W+(?:\d|[^\W_](?![^\W_])))"
        return _as_a_word(pattern_regex(others, "", self._names) + no_level)

    def _match_whole(self, text: str) -> re.Match[str] | None:
        if match := self._whole.fullmatch(text):
            return match
        if text.isdecimal() and all(field.width for field in self._fields):
            # A spreadsheet takes an all-digit code for a number and drops its leading zeros.
            width = sum(field.width for field in self._fields)
            return self._whole.fullmatch(text.lstrip("0").zfill(width))
        return self._whole.fullmatch(_SPACED_MARK.sub(r"\1", text)) if " " in text else None

    def _readings(self, text: str) -> list[tuple[str, ...]]:
        """The fields' cells for each code that stands in the text."""
        matches = list(self._within.finditer(text))
        if not matches and self._without_level:
            matches = list(self._without_level.finditer(text))
        return [
            match.groups()[:-1]
            for match in matches
            if not is_part_of_code(text, match.start(), match.end(match.re.groups), self._joiners)
        ]

    def _bin(self, cells: tuple[str, ...]) -> Bin | None:
        key = tuple(map(name_key, cells))
        if known := self._known.get(key):
            return known
        face = self._faces.get(key[self._position["aisle"]])
        y = self._labels.y_of(face, int(cells[self._position["slot"]])) if face else None
        if face is None or y is None:
            return None
        has_level = self._position.get("level", len(key)) < len(key)
        level = key[self._position["level"]] if has_level else "1"
        height = int(level) if level.isdecimal() else ord(level[0]) - ord("a") + 1
        self._known[key] = Bin(self._spell(cells, face.name), face.aisle, y, height)
        return self._known[key]

    def _spell(self, cells: tuple[str, ...], aisle: str) -> str:
        """The user's digits, in the layout file's letter case and with the pattern's widths."""
        parts = []
        for field, cell in zip(self._fields, cells, strict=False):  # The level may be missing.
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
        width = self._fields[self._position["aisle"]].width
        for name in self._names:
            if width and len(name_key(name)) > width:
                noun = self._labels.noun
                raise InputError(f"{noun} {name} is longer than the pattern's {{{noun}:{width}}}")

    def _corrections(self, text: str) -> list[str]:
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
        face = self._faces.get(name_key(cells[self._position["aisle"]]))
        slot = cells[self._position["slot"]]
        if not (face and slot.isdecimal() and self._whole.fullmatch(name)):
            return []
        return [] if self._labels.y_of(face, int(slot)) is None else [name]

    def _advice(self, text: str) -> str:
        if self._within.search(text):
            return "; it has more parts, and each needs a field, such as {level} or {side}"
        if any(not field.before and not field.width for field in self._fields[1:]):
            return "; numbers with no separator between them need widths, such as {slot:2}"
        return f", as {next(self.examples()).name} does"


def _as_a_word(regex: str) -> re.Pattern[str]:
    """Finds the expression between word boundaries; a last, empty group marks where it ends.

    A lookahead consumes nothing, so readings that overlap are all found.
    """
    return re.compile(rf"(?<![^\W_])(?={regex}()(?![^\W_]))", re.IGNORECASE)
