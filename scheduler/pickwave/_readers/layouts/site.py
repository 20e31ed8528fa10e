"""What a layout file describes: the floor, the trolley, and where each bin name leads."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from pickwave._readers.layouts.bin_list import BinList
from pickwave._readers.layouts.bin_names import MAX_NAME, UnknownBin, UnreachableBin, only_one, tidy
from pickwave._readers.layouts.bin_pattern import BinPattern
from pickwave._readers.units import Unit
from pickwave_common.floor.geometry import Point
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.wave import Trolley

if TYPE_CHECKING:
    from pickwave._readers.layouts.reach import Reachability

MAX_SURVEYED = 200_000
"""A pattern may imply millions of bins. Any bin is still checked when an order names it."""

# With more wrong names than this the layout file is the wrong one, and suggestions only cost time.
_MAX_SUGGESTIONS = 500


class Floor:
    """A layout with its trolley and its bins, known by a pattern, a list, or both.

    `limit_units` has the unit of the trolley's weight or volume, if the file names one. `shelves`
    says where a map draws each bin, by name. `reach` is None on a plain grid, where every bin can
    be reached.
    """

    def __init__(
        self,
        layout: Layout,
        trolley: Trolley,
        *,
        limit_units: dict[str, Unit],
        pattern: BinPattern | None,
        listed: BinList | None,
        shelves: dict[str, Point],
        reach: "Reachability | None",
    ) -> None:
        self.layout = layout
        self.trolley = trolley
        self.limit_units = limit_units
        self.shelves = shelves
        self._list = listed
        self._sources = [source for source in (listed, pattern) if source]
        self._reach = reach
        self._answers: dict[str, Bin | UnknownBin] = {}
        self._unknown = 0

    def find_bin(self, text: str) -> Bin:
        """The bin that the text names, however spelt; raises UnknownBin or UnreachableBin."""
        answer = self._answers.get(text)
        if answer is None:
            answer = self._answers[text] = self._answer(text)
        if isinstance(answer, UnknownBin):
            raise answer.with_traceback(None)
        return answer

    def examples(self) -> Iterator[Bin]:
        """Every listed bin, and one for each aisle and slot of the pattern."""
        for source in self._sources:
            yield from source.examples()

    def unreachable_bins(self) -> Iterator[Bin]:
        """Those of the first `MAX_SURVEYED` examples that no tour can pass."""
        surveyed = islice(self.examples(), MAX_SURVEYED if self._reach else 0)
        return filter(self.why_unreachable, surveyed)

    def is_listed(self, bin: Bin) -> bool:
        """Whether the bin is known by its name, and not just implied by the pattern."""
        return self._listed(bin.name) is not None

    def why_unreachable(self, bin: Bin) -> str | None:
        """A sentence on why no tour can pick from the bin, or None if one can."""
        cause = self._reach and self._reach.obstacle(bin.spot)
        return f"bin {bin.name!r} {cause}" if cause else None

    def _answer(self, text: str) -> Bin | UnknownBin:
        try:
            bin = self._look_up(tidy(text))
        except UnknownBin as error:
            return error
        if cause := self.why_unreachable(bin):
            return UnreachableBin(f"{cause}; `pickwave init --draw` marks it on the floor", bin)
        return bin

    def _look_up(self, text: str) -> Bin:
        if not text:
            raise UnknownBin("the bin is empty")
        if len(text) > MAX_NAME:
            raise UnknownBin(f"bin {text[:40]!r}... is longer than {MAX_NAME} characters")
        bin = self._search(text)
        searched = text
        leaf = text.rpartition("/")[2]
        # In A1/Stock/Z99 the bin is Z99 and is unknown, though the site's name fits a bin.
        if bin and leaf != text and "/" not in bin.name and any(map(str.isdigit, leaf)):
            bin = self._search(leaf)
            searched = leaf
        if bin:
            return bin
        self._unknown += 1
        suggest = self._unknown <= _MAX_SUGGESTIONS
        causes = (source.explain(searched, suggest) for source in reversed(self._sources))
        raise UnknownBin(f"unknown bin {text!r}: {'; '.join(causes)}")

    def _search(self, text: str) -> Bin | None:
        if bin := self._listed(text):
            return bin
        # The table has the last word on a bin that also fits the pattern.
        found = (source.find(text) for source in self._sources)
        return only_one(text, (self._listed(bin.name) or bin for bin in found if bin))

    def _listed(self, name: str) -> Bin | None:
        return self._list.named(name) if self._list else None
