"""Due dates and times, in the ways that systems and spreadsheets write them."""

import re
from datetime import datetime
from typing import NamedTuple

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(
    r"(?:^|[ ,t]+)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})[-/., ]+(\d\d?|[a-z]{3,9})[-/., ]+(\d{1,4})")
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)")
_DAY = 24 * 60


class Due(NamedTuple):
    """Minutes on the clock as written, that clock's lead on UTC, and the kind of value.

    Only values of one kind can be compared.
    """

    minutes: float
    offset: int
    kind: str


def read_due(text: str, day_first: bool) -> Due | None:
    """None if the text is no date or time under this order of day and month."""
    text = " ".join(text[:80].lower().split())
    time = _TIME.search(text)
    date = text[: time.start()] if time else text
    try:
        minutes = _minutes(time) if time else 0.0
        if not date:
            return Due(minutes, 0, "a time of day") if time and not time["zone"] else None
        minutes += _day(date, day_first) * _DAY
    except ValueError:
        return None
    if time and time["zone"]:
        return Due(minutes, _offset(time["zone"]), "a date with a time zone")
    return Due(minutes, 0, "a date")


def _minutes(time: re.Match[str]) -> float:
    hour, minute, second = (int(time[part] or 0) for part in ("hour", "minute", "second"))
    if hour > (12 if time["half"] else 24) or minute > 59 or second > 60:
        raise ValueError(time[0])
    if time["half"]:
        hour = hour % 12 + 12 * (time["half"] == "pm")
    return 60 * hour + minute + second / 60


def _day(text: str, day_first: bool) -> int:
    parts = _COMPACT.fullmatch(text) or _DATE.fullmatch(text)
    if not parts:
        raise ValueError(text)
    first, second, third = parts.groups()
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif second.isalpha() or (day_first and first.isdigit()):
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
    return datetime(int(year) + 2000 * (len(year) <= 2), number, int(day)).toordinal()


def _offset(zone: str) -> int:
    if zone.isalpha():
        return 0
    digits = zone[1:].replace(":", "")
    return (60 * int(digits[:2]) + int(digits[2:] or 0)) * (-1 if zone[0] == "-" else 1)
