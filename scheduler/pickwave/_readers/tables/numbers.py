"""Columns of numbers, each written with one decimal mark."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pickwave._readers.problems import Problems, quote

MAX_NUMBER = 1e12

_MARKS = {"point": ".", "comma": ","}
_PLAIN_SIGNS = str.maketrans("\u2212\uff0c\uff0e\u00a0\u202f\u2009\u2019", "-,.   '")


class Stored(str):
    """A fraction that a workbook holds as a number, so its decimal mark is not in doubt."""

    __slots__ = ()


class Numbers(NamedTuple):
    """A column as read: None where a cell is blank or has a fault, and the faults by row.

    `doubt` is a row that reads both ways, with the question to ask, if nothing settles it.
    """

    values: list[float | None]
    faults: dict[int, str]
    doubt: tuple[int, str] | None


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|(?!0)\d{{1,3}}(?:[{group} ']\d{{3}})+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def _read(text: str, mark: str) -> float | None:
    text = text.translate(_PLAIN_SIGNS)
    if len(text) > 60 or not _SPELLINGS[mark].fullmatch(text):
        return None
    group = "," if mark == "." else "."
    return float(text.replace(group, "").replace(" ", "").replace("'", "").replace(",", "."))


def parse_numbers(cells: Sequence[str], column: str, decimal: str | None = None) -> Numbers:
    """Read a column. Its own cells settle the decimal mark; `decimal` where some fit both."""
    stored = Stored in set(map(type, cells))
    texts = dict.fromkeys(filter(None, (c for c in cells if type(c) is str) if stored else cells))
    readings = {mark: {text: _read(text, mark) for text in texts} for mark in ".,"}
    point, comma = readings["."], readings[","]
    only_point = [text for text in texts if comma[text] is None and point[text] is not None]
    only_comma = [text for text in texts if point[text] is None and comma[text] is not None]
    both = [t for t in texts if point[t] != comma[t] and None not in (point[t], comma[t])]

    doubt = None
    if both and decimal:
        mark = _MARKS[decimal]
    elif only_point or only_comma or not both:
        mark = "," if len(only_comma) > len(only_point) else "."
    else:
        # The smaller reading stands in, so that the other faults can be found and none is added.
        mark = "," if "," in both[0] else "."
        question = (
            f"{column} {quote(both[0])} is {point[both[0]]:g} with a decimal point and "
            f"{comma[both[0]]:g} with a decimal comma"
        )
        doubt = cells.index(both[0]), question

    chosen = readings[mark]
    bad = {
        text: value for text, value in chosen.items() if value is None or abs(value) > MAX_NUMBER
    }
    values = list(map(chosen.get, cells))
    faults = {}
    for row, cell in enumerate(cells if bad or stored else ()):
        if type(cell) is Stored:
            values[row] = float(cell)
        elif cell in bad:
            values[row], faults[row] = (
                None,
                f"{column} {quote(cell)} {_fault(cell, bad[cell], mark)}",
            )
    return Numbers(values, faults, doubt)


def _fault(text: str, value: float | None, mark: str) -> str:
    if value is not None:
        return f"is beyond the limit of {MAX_NUMBER:g}"
    if _read(text, "," if mark == "." else ".") is not None:
        return f"does not fit the column's decimal {'point' if mark == '.' else 'comma'}"
    return "is not a number"


def fixed_decimal(cells: Sequence[str]) -> str | None:
    """The mark that stands before the last three digits of every cell, if one does."""
    marks = {cell[-4:-3] for cell in cells if cell}
    return next((name for name, mark in _MARKS.items() if marks == {mark}), None)


def read_numbers(
    cells: list[tuple[int, str]], path: Path, column: str, decimal: str | None = None
) -> list[float]:
    """The numbers in (line, text) cells. Raises `InputError` naming every cell that is none."""
    numbers = parse_numbers([text for _, text in cells], column, decimal)
    problems = Problems()
    if numbers.doubt:
        row, question = numbers.doubt
        advice = "say which with --decimal point or --decimal comma"
        problems.add(str(path), cells[row][0], f"{question}; {advice}")
    for row, value in enumerate(numbers.values):
        if value is None:
            problems.add(str(path), cells[row][0], numbers.faults.get(row, f"{column} is empty"))
    problems.stop_if_any()
    return [value for value in numbers.values if value is not None]
