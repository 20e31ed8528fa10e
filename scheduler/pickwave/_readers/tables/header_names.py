"""Headers, compared without their case, accents, spaces and punctuation."""

import re
import unicodedata
from typing import NamedTuple


class Names(NamedTuple):
    """Headers that mean a role, and `vague` ones that count only when no such header is there."""

    clear: frozenset[str]
    vague: frozenset[str] = frozenset()


def header_key(header: str) -> str:
    """A header without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", header[:200]).casefold()))


def header_keys(header: str) -> set[str]:
    """The header's key, and its key without a unit as in "Weight (kg)"."""
    bare = re.sub(r"[(\[][^(\[]*[)\]]$", "", header[:200])
    return {header_key(header), header_key(bare)} - {""}
