"""What a layout file describes: the aisles, the trolley, and where each bin name leads."""

from collections.abc import Iterator

from pickwave._readers.layouts.bin_names import MAX_NAME, UnknownBin, only_one, tidy
from pickwave._readers.layouts.bin_pattern import BinPattern
from pickwave._readers.layouts.bin_table import BinTable
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.wave import Trolley

# With more wrong names than this the layout file is the wrong one, and suggestions only cost time.
_MAX_SUGGESTIONS = 500


class Floor:
    """A layout with its trolley and its bins, known by a pattern, a table, or both."""

    def __init__(
        self, layout: Layout, trolley: Trolley, pattern: BinPattern | None, table: BinTable | None
    ) -> None:
        self.layout = layout
        self.trolley = trolley
        self._table = table
        self._sources = [source for source in (table, pattern) if source]
        self._answers: dict[str, Bin | str] = {}
        self._unknown = 0

    def find_bin(self, text: str) -> Bin:
        """The bin that the text names, however spelt; raises UnknownBin."""
        answer = self._answers.get(text)
        if answer is None:
            try:
                answer = self._look_up(tidy(text))
            except UnknownBin as error:
                answer = str(error)
            self._answers[text] = answer
        if isinstance(answer, str):
            raise UnknownBin(answer)
        return answer

    def examples(self) -> Iterator[Bin]:
        """Every bin of the table, and one for each aisle and slot of the pattern."""
        for source in self._sources:
            yield from source.examples()

    def _look_up(self, text: str) -> Bin:
        if not text:
            raise UnknownBin("the bin is empty")
        if len(text) > MAX_NAME:
            raise UnknownBin(f"bin {text[:40]!r}... is longer than {MAX_NAME} characters")
        bin, culprit = self._search(text), text
        leaf = text.rpartition("/")[2]
        # In A1/Stock/Z99 the bin is Z99 and is unknown, though the site's name fits a bin.
        if bin and leaf != text and "/" not in bin.name and any(map(str.isdigit, leaf)):
            bin, culprit = self._search(leaf), leaf
        if bin:
            return bin
        self._unknown += 1
        suggest = self._unknown <= _MAX_SUGGESTIONS
        causes = (source.explain(culprit, suggest) for source in reversed(self._sources))
        raise UnknownBin(f"unknown bin {text!r}: {'; '.join(causes)}")

    def _search(self, text: str) -> Bin | None:
        if bin := self._listed(text):
            return bin
        # The table has the last word on a bin that also fits the pattern.
        found = (source.find(text) for source in self._sources)
        return only_one(text, (self._listed(bin.name) or bin for bin in found if bin))

    def _listed(self, name: str) -> Bin | None:
        return self._table.named(name) if self._table else None
