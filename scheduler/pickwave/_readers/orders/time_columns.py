"""A column of due or release times, and what it leaves in doubt."""

import re
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from pickwave._readers.tables.times import Moment, kind_of, read_moment
from pickwave_common.errors import InputError

MINUTES_A_DAY = 24 * 60

_CLOSE_MINUTES = 3 * 60
"""A last and a first time of day that are this close across midnight are always in doubt."""

_NIGHT_MINUTES = 9 * 60
"""So are those within a night shift of each other, if the day has a much longer gap."""

_ONE_WAY_ONLY = re.compile(r"\d{4}|\d\d?:\d\d$")
"""The start of a text that cannot depend on the order of day and month."""


class TimeColumn(NamedTuple):
    """A column's distinct texts, read with the day and month in the order `way`.

    `other_way` holds the moments in the opposite order, where the user has not ruled that out.
    """

    way: str
    moments: dict[str, Moment]
    faults: dict[str, str]
    other_way: dict[str, Moment]

    def first_that_differs(self) -> str | None:
        """The first text whose meaning depends on the order of day and month."""
        differing = (t for t, moment in self.moments.items() if self.other_way.get(t) != moment)
        return next(differing, None)

    def in_doubt(self) -> str | None:
        """The first text that has two meanings, if no other text tells which is right."""
        return self.first_that_differs() if len(self.other_way) == len(self.moments) else None


def read_time_column(cells: list[str], dates: str | None) -> TimeColumn:
    """Read the cells in the order of day and month that `dates` names, or that fits most."""
    texts = [text for text in dict.fromkeys(cells) if text]
    ways = [dates] if dates else ["day-first", "month-first"]
    if all(map(_ONE_WAY_ONLY.match, texts)):
        ways = ways[:1]
    readings = sorted((_read_one_way(texts, way) for way in ways), key=lambda r: len(r.faults))
    return readings[0]._replace(other_way=readings[-1].moments)


def _read_one_way(texts: list[str], way: str) -> TimeColumn:
    moments: dict[str, Moment] = {}
    faults: dict[str, str] = {}
    first_kind = None
    for text in texts:
        moment = read_moment(text, day_first=way == "day-first")
        if moment is None:
            faults[text] = f"is not a date ({way}) or time"
            continue
        first_kind = first_kind or kind_of(moment)
        if kind_of(moment) == first_kind:
            moments[text] = moment
        else:
            faults[text] = f"is {kind_of(moment)}, but the first is {first_kind}"
    return TimeColumn(way, moments, faults, {})


def on_one_clock(moments: dict[str, Moment], day_starts: str | None) -> dict[str, float]:
    """Minutes on the first moment's clock. A time of day before `day_starts` is the next day's."""
    first = next(iter(moments.values()), None)
    zone = first.tzinfo if isinstance(first, datetime) else None
    day_start = _minutes(_read_day_start(day_starts))
    minutes = {}
    for text, moment in moments.items():
        minutes[text] = _minutes(moment)
        if isinstance(moment, time) and (minutes[text] < day_start or text.startswith("24:")):
            minutes[text] += MINUTES_A_DAY
        elif isinstance(moment, datetime) and zone:
            lead = (moment.utcoffset() or timedelta()) - (zone.utcoffset(None) or timedelta())
            minutes[text] -= lead / timedelta(minutes=1)
    return minutes


def either_side_of_midnight(moments: dict[str, Moment]) -> tuple[str, str] | None:
    """An early and a late text, if times of day may run on past midnight."""
    times_of_day = {text: moment for text, moment in moments.items() if isinstance(moment, time)}
    minutes = on_one_clock(dict(times_of_day), None)
    texts = sorted(minutes, key=minutes.__getitem__)
    if len(texts) < 2:
        return None
    early, late = max(pairwise(texts), key=lambda pair: minutes[pair[1]] - minutes[pair[0]])
    longest_gap = minutes[late] - minutes[early]
    across_midnight = minutes[texts[0]] + MINUTES_A_DAY - minutes[texts[-1]]
    like_a_night = across_midnight <= _NIGHT_MINUTES and longest_gap >= 1.5 * across_midnight
    return (early, late) if across_midnight <= _CLOSE_MINUTES or like_a_night else None


def is_whole_day(moment: Moment) -> bool:
    return type(moment) is date


def _minutes(moment: Moment) -> float:
    """Minutes on the wall clock, since the year 1 or since midnight."""
    days = moment.toordinal() if isinstance(moment, date) else 0
    if not isinstance(moment, datetime | time):
        return days * MINUTES_A_DAY
    return days * MINUTES_A_DAY + 60 * moment.hour + moment.minute + moment.second / 60


def _read_day_start(text: str | None) -> time:
    moment = time() if text is None else read_moment(text, day_first=True)
    if not isinstance(moment, time):
        raise InputError(f"--day-starts must be a time of day, such as 18:00, not {text!r}")
    return moment
