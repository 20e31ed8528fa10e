"""The code page of text that is not Unicode.

Exports are mostly ASCII with a few accented names, too few for charset-normalizer to tell Latin
code pages apart. Those are judged here by how word-like the result is; other scripts go to it.
"""

import re
from itertools import islice

LATIN = ("cp1252", "cp1250", "cp850", "mac-roman", "iso8859-2", "cp1254", "cp1257", "latin-1")
_OTHER = ("cp1251", "cp1253", "cp1255", "cp1256", "cp866", "koi8_r", "cp874")
_MULTIBYTE = ("cp932", "gb18030", "cp949", "cp950", "euc_jp")
_ASCII = bytes(range(128))
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_MAX_RUNS = 2_000
_MAX_SAMPLE = 2**20
# Ordinals, apostrophes, dashes, a fixed space, times, degrees, trade marks and the middle dot.
_MAY_TOUCH_LETTERS = "\u00aa\u00ba\u2019\u00b4\u2013\u2014\u00a0\u00d7\u00b0\u00ae\u2122\u00b7"
# Closing quotes, the ellipsis, squared and cubed.
_MAY_END_A_WORD = "\u201d\u00bb\u2026\u00b2\u00b3"
# The florin and micro signs, which Unicode counts as small letters.
_SIGNS_LIKE_LETTERS = "\u0192\u00b5"

_Run = tuple[int, int]
"""The start and end of consecutive bytes above ASCII."""


def likeliest_code_page(data: bytes) -> str | None:
    """Windows-1252, unless another code page reads more like words; None if none does."""
    runs = [run.span() for run in islice(_HIGH_RUN.finditer(data), _MAX_RUNS)]
    # Latin words hold an accent or two among ASCII letters; other scripts fill whole words.
    long_runs = sum(end - start > 2 for start, end in runs)
    if long_runs > len(runs) / 3:
        return _other_script(data, runs)
    high_bytes = bytes(set(data.translate(None, _ASCII)))
    possible = [name for name in LATIN if "\ufffd" not in high_bytes.decode(name, "replace")]
    with_neighbours = {data[max(start - 1, 0) : end + 1] for start, end in runs}
    return min(possible, key=lambda name: sum(_oddness(r.decode(name)) for r in with_neighbours))


def _oddness(text: str) -> int:
    """Count what words do not have: controls, symbols that touch letters, capitals in mid-word."""
    oddness = 0
    for before, character, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if character.isascii() or character in _MAY_TOUCH_LETTERS:
            continue
        if not character.isprintable():
            oddness += 3
        elif character.isupper():
            oddness += before.islower() or (before.isupper() and after.islower())
        elif not character.islower() or character in _SIGNS_LIKE_LETTERS:
            oddness += before.isalpha() and after.isalpha()
            oddness += before.isalpha() and character not in _MAY_END_A_WORD
    return oddness


def _other_script(data: bytes, runs: list[_Run]) -> str | None:
    from charset_normalizer import from_bytes

    # Only the cells with such text: the digits and English headers round them mislead it.
    first, last = max(runs[0][0] - 1, 0), runs[-1][1] + 1
    cells = re.split(rb'[\r\n\t,;"]', data[first:last][:_MAX_SAMPLE])
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    best = from_bytes(sample, cp_isolation=[*_OTHER, *_MULTIBYTE, "cp1252"]).best()
    return best.encoding if best else None
