"""What spellings of one name have in common, and how to tell a name within a longer text."""

import re
import unicodedata
from bisect import bisect
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cached_property

from pickwave_common.floor.grid import Bin

MAX_NAME = 300
"""The most characters in a bin's name, with any path round it."""

JOINERS = "-._"
WORD = re.compile(r"[^\W_]+")

_PADDING = re.compile(r"(?<!\d)0+(?=\d)")
_DASHES = str.maketrans("\u2010\u2011\u2012\u2013\u2014\u2212", "------", "\u200b\ufeff")
_NEIGHBOURS = 4


class UnknownBin(LookupError):
    """A text that names no bin, or several; its str is the cause."""


class UnreachableBin(UnknownBin):
    """A text that names a bin which no tour can pass."""

    def __init__(self, cause: str, bin: Bin) -> None:
        super().__init__(cause)
        self.bin = bin


def tidy(text: str) -> str:
    """The text with plain dashes, plain digits and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return " ".join(text.split())


def name_key(name: str) -> str:
    """A tidy name without its letter case and zero padding."""
    return _PADDING.sub("", name.casefold())


def is_part_of_code(text: str, start: int, end: int, joiners: str = JOINERS) -> bool:
    """Whether the span is only part of a code, as C-06 is of C-06-1 but not of C-06-ACME."""
    joined = []
    if start > 0 and text[start - 1] in joiners:
        joined.append(WORD.match(text[: start - 1][::-1]))  # Backwards, which the test allows.
    if end < len(text) and text[end] in joiners:
        joined.append(WORD.match(text, end + 1))
    words = [match[0] for match in joined if match]
    return any(word.isdigit() or len(word) == 1 for word in words)


def only_one(text: str, found: Iterable[Bin]) -> Bin | None:
    """The bin that the text names, if any; never a choice between two."""
    bins = list(dict.fromkeys(found))
    if len(bins) > 1:
        raise UnknownBin(f"bin {text!r} could be {' or '.join(bin.name for bin in bins[:4])}")
    return bins[0] if bins else None


def did_you_mean(names: list[str]) -> str:
    return f"; did you mean {' or '.join(names)}?" if names else ""


class NearMisses:
    """Names close to a wrong one, in time that hardly grows with the number of names.

    One slip leaves a name's start or its end intact, so the right name is likely to stand next to
    the wrong one when all are sorted forwards, or backwards.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._names = names

    @cached_property
    def _index(self) -> tuple[dict[str, str], list[str], list[str]]:
        by_key = {name_key(name): name for name in self._names}
        return by_key, sorted(by_key), sorted(key[::-1] for key in by_key)

    def __call__(self, text: str) -> list[str]:
        by_key, forwards, backwards = self._index
        key = name_key(text)
        near = {*_around(forwards, key), *(name[::-1] for name in _around(backwards, key[::-1]))}
        return [by_key[match] for match in get_close_matches(key, near, n=2)]


def _around(keys: list[str], key: str) -> list[str]:
    at = bisect(keys, key)
    return keys[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]
