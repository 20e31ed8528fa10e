"""Bins that are listed by name, for names that do not say where they are."""

from collections.abc import Iterable, Iterator

from pickwave._readers.layouts.bin_names import (
    WORD,
    NearMisses,
    did_you_mean,
    is_part_of_code,
    name_key,
    only_one,
)
from pickwave_common.floor.grid import Bin


class BinList:
    """Finds bins by name. A bin keeps the list's spelling; `file` is where that came from."""

    def __init__(self, bins: Iterable[Bin], file: str) -> None:
        self._file = file
        self._exact = {bin.name: bin for bin in bins}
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
                if bins and not is_part_of_code(text, start, end):
                    found += bins
                    covered = end
        return only_one(text, found)

    def explain(self, text: str, suggest: bool) -> str:
        """Why `find` found nothing."""
        near = self._near(text.rpartition("/")[2].partition(" - ")[0]) if suggest else []
        return f"it is not in {self._file}{did_you_mean(near)}"

    def examples(self) -> Iterator[Bin]:
        return iter(self._exact.values())

    def _spelt(self, name: str) -> list[Bin]:
        if name in self._exact:
            return [self._exact[name]]
        bins = self._loose.get(name_key(name), [])
        return [bin for bin in bins if bin.name.casefold() == name.casefold()] or bins
