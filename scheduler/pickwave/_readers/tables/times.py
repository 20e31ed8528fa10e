"""Dates and times, in the ways that systems and spreadsheets write them.

dateutil reads the dates. Left to itself it fills in what is missing and swaps day and month to make
a date fit, so its reading is accepted only if it did neither.
"""

import re
from datetime import date, datetime, time, timedelta, timezone
from functools import cache, lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dateutil.parser import parser

Moment = datetime | date | time
"""A date with a time and perhaps an offset from UTC, a date alone, or a time of day."""

_MAX_LENGTH = 80

# Hours ahead of UTC. CST, IST and BST each name several zones, and so are not here.
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2}
_ZONE_HOURS |= {"eest": 3, "est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}

_CLOCK = re.compile(
    r"(?:^|,? (?:at |t )?|,|(?<=\d)t)(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m))"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
    rf"(?: ?(?:utc|gmt)?(?P<offset>[-+]\d\d?(?::?\d\d)?)| ?(?P<zone>{'|'.join(_ZONE_HOURS)}))?"
    r"(?= |$)"
)
_YEAR_FIRST = re.compile(r"\D*\d{4}")
_COMPACT_DATE = re.compile(r"20\d{6}")

# English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = (
    "jan january januar jänner janv janvier ene enero gen gennaio janeiro januari",
    "feb february februar févr février febrero febbraio fev fevereiro februari",
    "mar march mär mrz märz mars marzo março mrt maart",
    "apr april avr avril abr abril aprile",
    "may mai mayo mag maggio maio mei",
    "jun june juni juin junio giu giugno junho",
    "jul july juli juil juillet julio lug luglio julho",
    "aug august août ago agosto augustus",
    "sep sept september septembre septiembre set settembre setembro",
    "oct october okt oktober octobre octubre ott ottobre out outubro",
    "nov november novembre noviembre novembro",
    "dec december dez dezember déc décembre dic diciembre dicembre dezembro",
)


def read_moment(text: str, day_first: bool) -> Moment | None:
    """None if the text is no date or time under this order of day and month."""
    text = " ".join(text.lower().split())
    if len(text) > _MAX_LENGTH:
        return None
    clock = _CLOCK.search(text)
    if clock is None:
        return _read_date(text, day_first)
    date_text = (text[: clock.start()] + text[clock.end() :]).strip()
    try:
        since_midnight, zone = _since_midnight(clock), _zone(clock)
        if not date_text:
            return None if zone else (datetime.min + since_midnight).time()
        day = _read_date(date_text, day_first)
        return day and datetime.combine(day, time(), zone) + since_midnight
    except (ValueError, OverflowError):
        return None


def kind_of(moment: Moment) -> str:
    """What a message calls it. Only moments of one kind can be compared."""
    if isinstance(moment, time):
        return "a time of day"
    has_zone = isinstance(moment, datetime) and moment.tzinfo is not None
    return "a date with a time zone" if has_zone else "a date"


def _since_midnight(clock: re.Match[str]) -> timedelta:
    """24:00 is the end of the day."""
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if hour > (12 if clock["half"] else 24) or minute > 59 or second > 60:
        raise ValueError(clock[0])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _zone(clock: re.Match[str]) -> timezone | None:
    if clock["zone"]:
        return timezone(timedelta(hours=_ZONE_HOURS[clock["zone"]]))
    if not clock["offset"]:
        return None
    digits = clock["offset"][1:].replace(":", "")
    hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
    offset = timedelta(hours=int(hours), minutes=int(minutes))
    return timezone(-offset if clock["offset"][0] == "-" else offset)


@lru_cache(maxsize=1 << 12)
def _read_date(text: str, day_first: bool) -> date | None:
    """A column holds many times but few dates, so the library is seldom asked."""
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if len(numbers) < 2 and not _COMPACT_DATE.fullmatch(text):
        return None
    year_first = bool(_YEAR_FIRST.match(text))
    day = _parse_whole_date(text, day_first=day_first and not year_first)
    if day is None or not _weekday_fits(text, day):
        return None
    if len(numbers) == 3:
        place_of_month = 1 if year_first or day_first else 0
        place_of_day = 2 if year_first else 1 - place_of_month
        if (numbers[place_of_month], numbers[place_of_day]) != (day.month, day.day):
            return None
    return day


def _parse_whole_date(text: str, *, day_first: bool) -> date | None:
    """Read against two defaults that differ in every field: a whole date takes from neither."""
    defaults = datetime(2000, 1, 1, 1), datetime(2004, 3, 3, 3)
    try:
        first, second = (
            _parser().parse(text, default, ignoretz=True, dayfirst=day_first)
            for default in defaults
        )
    except (ValueError, ArithmeticError):
        return None
    found_a_time = (first.time(), second.time()) != (defaults[0].time(), defaults[1].time())
    return None if found_a_time or first.date() != second.date() else first.date()


def _weekday_fits(text: str, day: date) -> bool:
    named = {_parser().info.weekday(word) for word in re.findall(r"[^\W\d]+", text)}
    return named <= {None, day.weekday()}


@cache
def _parser() -> "parser":
    from dateutil.parser import parser, parserinfo

    class Vocabulary(parserinfo):
        MONTHS = [tuple(names.split()) for names in _MONTHS]  # type: ignore[misc]  # noqa: RUF012

        def convertyear(self, year: int, century_specified: bool = False) -> int:
            """The library's own rule depends on today's date."""
            return year + 2000 if year < 100 and not century_specified else year

    return parser(Vocabulary())
