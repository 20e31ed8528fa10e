"""Splits a header or a cell into plain words, and looks for a list of words among them."""

import re
import unicodedata
from functools import lru_cache

Phrase = tuple[str, ...]
"""The words of a text: lower case, without accents or punctuation."""

_LONGEST_TEXT = 200
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+")
# Unicode does not take these letters apart into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "\u0131": "i"})


@lru_cache(maxsize=4096)
def words_of(text: str) -> Phrase:
    """Both "QtéLivrée" and "qte_livree" give ("qte", "livree")."""
    spaced = _CAMEL_CASE.sub(" ", _unaccented(text[:_LONGEST_TEXT]))
    return tuple(_WORD.findall(spaced.casefold().translate(_PLAIN_LETTERS)))


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


class Words:
    """A list of words that mean one thing, written in lower case.

    Entries stand apart by spaces. `on_hold` is two words in a row. `storn*`, `*menge` and
    `*status*` are the start, the end and any part of a word, for endings and compounds.
    """

    def __init__(self, listing: str) -> None:
        entries = _unaccented(listing).split()
        self._whole = frozenset(entry for entry in entries if entry.isalnum())
        self._phrases = tuple(f" {entry.replace('_', ' ')} " for entry in entries if "_" in entry)
        self._starts = tuple(e[:-1] for e in entries if e[-1] == "*" and e[0] != "*")
        self._ends = tuple(e[1:] for e in entries if e[0] == "*" and e[-1] != "*")
        self._parts = tuple(e[1:-1] for e in entries if e[0] == "*" and e[-1] == "*")

    def has(self, word: str) -> bool:
        """Whether the one word is on the list."""
        return (
            word in self._whole
            or word.startswith(self._starts)
            or word.endswith(self._ends)
            or any(part in word for part in self._parts)
        )

    def any_in(self, words: Phrase) -> bool:
        """Whether a word of the list stands among these."""
        text = f" {' '.join(words)} "
        return any(map(self.has, words)) or any(phrase in text for phrase in self._phrases)

    def without(self, words: Phrase) -> Phrase:
        """The words that are not on the list."""
        text = f" {' '.join(words)} "
        for phrase in self._phrases:
            text = text.replace(phrase, " ")
        return tuple(word for word in text.split() if not self.has(word))

    def covers(self, words: Phrase) -> bool:
        """Whether there are words, and all are on the list."""
        return bool(words) and not self.without(words)


def any_of(words: Phrase, *lists: Words) -> bool:
    """Whether a word of any of the lists stands among these."""
    return any(listed.any_in(words) for listed in lists)
