"""Suggests the product that was meant by a code which the stock does not have."""

from collections.abc import Collection
from functools import cached_property

from pickwave._readers.problems import quote, suggest
from pickwave._readers.tables.header_names import header_key

# Each search for a near miss looks at every product, so searching stops after this many looks.
_MOST_COMPARISONS = 300_000


class NearCodes:
    """The codes of the stock, searched for one that is nearly a given code."""

    def __init__(self, codes: Collection[str]) -> None:
        self._codes = codes
        self._comparisons = 0

    def hint(self, sku: str) -> str:
        """The end of a message that offers a near miss, or nothing."""
        if twin := self._by_loose_code.get(_loosely(sku)):
            return f"; did you mean {quote(twin)}?"
        if self._comparisons >= _MOST_COMPARISONS:
            return ""
        self._comparisons += len(self._codes)
        return suggest(sku, (code for code in self._codes if code[:1] == sku[:1]))

    @cached_property
    def _by_loose_code(self) -> dict[str, str]:
        return {_loosely(sku): sku for sku in self._codes}


def _loosely(sku: str) -> str:
    return header_key(sku).lstrip("0")
