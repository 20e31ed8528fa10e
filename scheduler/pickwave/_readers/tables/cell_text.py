"""The text of a cell that holds a number or a date, as its user sees it."""

import re
from functools import lru_cache
from typing import Any

from pickwave._readers.tables.numbers import Stored

_CODE_TOKEN = r'"[^"]*"|\\.|[-/ 0]'

CODE_FORMAT = re.compile(rf"(?=.*00)(?:{_CODE_TOKEN})+")
"""A format such as 000000 or "A-"00\\-0 shows a number as a code, and the code is what is meant."""

TIME_FORMAT = re.compile(r"(?i).*h.*:.*m.*")
"""A format that shows the time. Without one, a cell at midnight is a date alone."""

_EXACT_BELOW = 1e15
"""A workbook keeps 15 digits of a number, so a longer code has lost its last ones."""


@lru_cache(maxsize=1 << 12, typed=True)
def cell_text(cell: Any, code_format: str | None = None) -> str:
    """`code_format` is the cell's number format, if that is a `CODE_FORMAT`."""
    if type(cell) not in (int, float):
        return str(cell)
    if not abs(cell) < _EXACT_BELOW:
        return f"{cell:.14E}"
    if cell != int(cell):
        return Stored(f"{cell:.15g}")
    return _as_code(int(cell), code_format) if code_format and cell >= 0 else str(int(cell))


def _as_code(number: int, code_format: str) -> str:
    """Each 0 of the format takes a digit, and the first takes any that are left over."""
    tokens = re.findall(_CODE_TOKEN, code_format)
    places = tokens.count("0")
    digits = str(number).zfill(places)
    spare = len(digits) - places
    fill = iter([digits[: spare + 1], *digits[spare + 1 :]])
    return "".join(next(fill) if t == "0" else t.strip('"').removeprefix("\\") for t in tokens)
