"""Columns of numbers, each written with one decimal mark."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pickwave._readers.problems import Problems, quote

MAX_NUMBER = 1e12

_MARKS = {"point": ".", "comma": ","}
_OTHER_MARK = {".": ",", ",": "."}
_MAX_LENGTH = 60
# The typographer's minus, full-width marks, fixed spaces and the Swiss apostrophe, as ASCII.
_PLAIN_SIGNS = str.maketrans("\u2212\uff0c\uff0e\u00a0\u202f\u2009\u2019", "-,.   '")


class Stored(str):
    """A fraction that a workbook holds as a number, so its decimal mark is not in doubt."""

    __slots__ = ()


class Numbers(NamedTuple):
    """A column as read: None where a cell is blank or has a fault, and the faults by row.

    `ambiguity` is a row that reads both ways, with the question to ask, if nothing settles it.
    """

    values: list[float | None]
    faults: dict[int, str]
    ambiguity: tuple[int, str] | None


_Readings = dict[str, float | None]
"""Each text's value under one decimal mark; None if it is no number then."""


def _spelling(mark: str, thousands: str) -> re.Pattern[str]:
    """A number with this decimal mark, perhaps with thousands in groups or an exponent."""
    grouped = rf"(?!0)\d{{1,3}}(?:[{thousands} ']\d{{3}})+"
    digits = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eE][-+]?\d{{1,3}})?")


_SPELLINGS = {mark: _spelling(mark, thousands) for mark, thousands in _OTHER_MARK.items()}


def _read(text: str, mark: str) -> float | None:
    text = text.translate(_PLAIN_SIGNS)
    if len(text) > _MAX_LENGTH or not _SPELLINGS[mark].fullmatch(text):
        return None
    ungrouped = text.replace(_OTHER_MARK[mark], "").replace(" ", "").replace("'", "")
    return float(ungrouped.replace(",", "."))


def parse_numbers(cells: Sequence[str], column: str, decimal: str | None = None) -> Numbers:
    """Read a column. Its own cells settle the decimal mark; `decimal` where some fit both."""
    has_stored = Stored in set(map(type, cells))
    written = [cell for cell in cells if type(cell) is str] if has_stored else cells
    texts = dict.fromkeys(filter(None, written))
    readings = {mark: {text: _read(text, mark) for text in texts} for mark in ".,"}
    mark, doubtful = _choose_mark(readings["."], readings[","], decimal)
    ambiguity = None
    if doubtful is not None:
        question = (
            f"{column} {quote(doubtful)} is {readings['.'][doubtful]:g} with a decimal point and "
            f"{readings[','][doubtful]:g} with a decimal comma"
        )
        ambiguity = cells.index(doubtful), question

    value_of = readings[mark]
    bad = {text for text, value in value_of.items() if value is None or abs(value) > MAX_NUMBER}
    values = list(map(value_of.get, cells))
    faults = {}
    if bad or has_stored:
        for row, cell in enumerate(cells):
            if type(cell) is Stored:
                values[row] = float(cell)
            elif cell in bad:
                values[row] = None
                faults[row] = f"{column} {quote(cell)} {_fault(cell, value_of[cell], mark)}"
    return Numbers(values, faults, ambiguity)


def _choose_mark(point: _Readings, comma: _Readings, decimal: str | None) -> tuple[str, str | None]:
    """The column's decimal mark, and a text with two values if nothing settles which is meant."""
    only_point = sum(comma[text] is None and point[text] is not None for text in point)
    only_comma = sum(point[text] is None and comma[text] is not None for text in point)
    two_valued = [t for t in point if point[t] != comma[t] and None not in (point[t], comma[t])]
    if two_valued and decimal:
        return _MARKS[decimal], None
    if only_point or only_comma or not two_valued:
        return ("," if only_comma > only_point else "."), None
    # The smaller reading stands in, so that the other faults can be found and none is added.
    return ("," if "," in two_valued[0] else "."), two_valued[0]


def _fault(text: str, value: float | None, mark: str) -> str:
    if value is not None:
        return f"is beyond the limit of {MAX_NUMBER:g}"
    if _read(text, _OTHER_MARK[mark]) is not None:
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
    if numbers.ambiguity:
        row, question = numbers.ambiguity
        advice = "say which with --decimal point or --decimal comma"
        problems.add(str(path), cells[row][0], f"{question}; {advice}")
    for row, value in enumerate(numbers.values):
        if value is None:
            problems.add(str(path), cells[row][0], numbers.faults.get(row, f"{column} is empty"))
    problems.stop_if_any()
    return [value for value in numbers.values if value is not None]
