"""A table of pickers, with their hours and breaks."""

import re
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from pickwave._readers.orders.time_columns import read_time_column
from pickwave._readers.problems import Problems, line_name, quote, refusal
from pickwave._readers.tables.header_names import Names, header_key
from pickwave._readers.tables.header_row import Wanted
from pickwave._readers.tables.memory import Origin
from pickwave._readers.tables.table import Table, open_source
from pickwave._readers.tables.times import read_moment
from pickwave_common.shift.pickers import MAX_PICKERS, Picker

_HEADERS = {
    "picker": "picker, picker name, picker id, name, employee, worker",
    "date": "date, day, shift date, work date, Datum",
    "start": "start, from, begin, start time, shift start",
    "end": "end, to, until, finish, end time, shift end",
    "breaks": "break, breaks, pause, lunch",
    "break_start": "break start, break from, pause start, lunch start",
    "break_end": "break end, break to, break until, pause end, lunch end",
}
_ROLES = {
    role: Names(frozenset(map(header_key, names.split(",")))) for role, names in _HEADERS.items()
}
_LOOKS_LIKE_BREAK = re.compile(
    "break|paus|pauz|lunch|meal|dinner|mittag|repas|descanso|^rast|^rest$"
)
_LOOKS_LIKE_ABSENCE = re.compile(
    "absen|sick|holiday|vacation|leave$|present|availab|activ(?!it)|status|^off$|dayoff|^working$"
    "|krank|urlaub|wesend"
)
_SPAN_DASH = re.compile(r"\s*(?:-|\u2013|\u2014|\bto\b)\s*")

_DAY = timedelta(days=1)
_LONGEST_NIGHT = timedelta(hours=12)
"""Hours that end before they begin run over midnight, unless that would make them longer."""
_SOME_DAY = date(2000, 1, 3)
"""Stands in for the date of hours that have none."""


class _Spell(NamedTuple):
    """A time of unbroken work, and the row that gave it."""

    begin: datetime
    end: datetime
    row: int


class _BadHours(Exception):
    """Its text says what is wrong with a row."""


def read_pickers(origin: Origin, encoding: str | None = None) -> tuple[Picker, ...]:
    """The pickers as they first appear. Raises `InputError` naming every line that is wrong."""
    wanted = Wanted(roles=_ROLES, required=frozenset({"picker", "start", "end"}), topic="pickers")
    table = Table(open_source(origin, encoding), wanted, Problems())
    hours = _HoursTable(table)
    spells: dict[str, list[_Spell]] = {}
    spellings: dict[str, str] = {}
    for row, text in enumerate(hours.cells["picker"]):
        # Taking "ann" for another person than "Ann" would give her two tours at once.
        name = " ".join(text.split())
        name = spellings.setdefault(name.casefold(), name)
        try:
            if not name:
                raise _BadHours("the picker has no name")
            spells.setdefault(name, []).extend(hours.spells(row))
        except _BadHours as fault:
            table.fault(row, str(fault))
    pickers = tuple(hours.picker(name, own) for name, own in spells.items() if own)
    table.problems.stop_if_any()
    if not 1 <= len(pickers) <= MAX_PICKERS:
        cause = f"it must list from 1 to {MAX_PICKERS:,} pickers, not {len(pickers):,}"
        raise refusal(table.file, table.header.line, cause)
    return pickers


class _HoursTable:
    """Each row gives hours of one picker, which its breaks cut into spells."""

    def __init__(self, table: Table) -> None:
        self.table = table
        blank = [""] * len(table.lines)
        self.cells = {r: column.cells if (column := table.column(r)) else blank for r in _ROLES}
        _refuse_unread_columns(table)
        self._has_date_column = any(self.cells["date"])
        if self._has_date_column:
            for role in ("start", "end"):
                self.cells[role] = list(map(_with_date, self.cells["date"], self.cells[role]))
        self.times = read_time_column(self.cells["start"] + self.cells["end"], None)
        self.dated = any(isinstance(moment, date) for moment in self.times.moments.values())
        self._doubtful = self.times.in_doubt()

    def spells(self, row: int) -> list[_Spell]:
        begin, end = self._moment("start", row), self._moment("end", row)
        may_run_overnight = self._has_date_column or not self.dated
        if (
            may_run_overnight
            and begin - _DAY < end < begin
            and end + _DAY - begin <= _LONGEST_NIGHT
        ):
            end += _DAY
        if end <= begin:
            texts = self.cells["start"][row], self.cells["end"][row]
            raise _BadHours(f"the hours run backward, from {quote(texts[0])} to {quote(texts[1])}")
        spells, free = [], begin
        for pause, resume, text in sorted(self._break(begin, *span) for span in self._breaks(row)):
            if not begin <= pause < resume <= end:
                raise _BadHours(f"the break {quote(text)} runs backward or lies outside the hours")
            if pause < free:
                raise _BadHours(f"the break {quote(text)} overlaps another")
            spells.append(_Spell(free, pause, row))
            free = resume
        spells = [spell for spell in (*spells, _Spell(free, end, row)) if spell.begin < spell.end]
        if not spells:
            raise _BadHours("the breaks take up all the hours")
        return spells

    def picker(self, name: str, spells: list[_Spell]) -> Picker:
        """Spells that touch become one. Those that overlap are reported."""
        spells = sorted(spells) if self.dated else _from_longest_rest(spells)
        joined = spells[:1]
        for before, spell in pairwise(spells):
            if spell.begin < before.end:
                first, second = sorted((before.row, spell.row))
                other = line_name(self.table.file, self.table.lines[first])
                self.table.fault(second, f"the hours of {quote(name)} overlap those on {other}")
            if spell.begin == before.end:
                spell = spell._replace(begin=joined.pop().begin)
            joined.append(spell)
        if not self.dated and joined[-1].end - joined[0].begin >= _DAY:
            cause = f"the hours of {quote(name)} overlap, or fill a whole day and need dates"
            self.table.fault(spells[-1].row, cause)
        return Picker(name, tuple((self._text(s.begin), self._text(s.end)) for s in joined))

    def _text(self, moment: datetime) -> str:
        return (moment if self.dated else moment.time()).isoformat()

    def _moment(self, role: str, row: int) -> datetime:
        text = self.cells[role][row]
        moment = self.times.moments.get(text)
        if text == self._doubtful:
            raise _BadHours(f"{quote(text)} may have the day or the month first; write YYYY-MM-DD")
        if isinstance(moment, time):
            return datetime.combine(_SOME_DAY, moment)
        if not isinstance(moment, datetime):
            cause = self.times.faults.get(text, "has no time of day") if text else "is empty"
            raise _BadHours(f"{role} {quote(text)} {cause}; write it as 06:00 or 2026-01-05 06:00")
        return moment

    def _breaks(self, row: int) -> list[list[str]]:
        """The two texts of each break."""
        listed = filter(None, map(str.strip, re.split(r"[;,|\n]", self.cells["breaks"][row])))
        spans = [_SPAN_DASH.split(text) for text in listed]
        in_columns = [self.cells["break_start"][row], self.cells["break_end"][row]]
        if any(len(span) != 2 for span in spans):
            text = quote(self.cells["breaks"][row])
            raise _BadHours(f"write the breaks as 10:00-10:15; 12:00-12:30, not as {text}")
        return [*spans, in_columns] if any(in_columns) else spans

    def _break(self, begin: datetime, *texts: str) -> tuple[datetime, datetime, str]:
        """A time of day means the first such time within the row's hours."""
        moments = []
        for text in texts:
            moment = read_moment(text, day_first=self.times.way == "day-first")
            if isinstance(moment, time):
                moment = datetime.combine(begin.date(), moment, begin.tzinfo)
                moment += _DAY if moment < begin else timedelta()
            if not isinstance(moment, datetime) or bool(moment.tzinfo) != bool(begin.tzinfo):
                raise _BadHours(f"a break needs two times of day, and {quote(text)} is none")
            moments.append(moment)
        return moments[0], moments[1], "-".join(texts)


def _refuse_unread_columns(table: Table) -> None:
    """Passing over a column of breaks or absences would give tours to someone who is not there."""
    for position, name in enumerate(table.header.names):
        if position in table.columns:
            continue
        if _LOOKS_LIKE_BREAK.search(header_key(name)):
            advice = "write all breaks in a column 'breaks', as 10:00-10:15; 12:00-12:30"
        elif _LOOKS_LIKE_ABSENCE.search(header_key(name)):
            advice = "list only the pickers who work, and remove that column"
        else:
            continue
        raise refusal(table.file, table.header.line, f"{quote(name)} is unknown; {advice}")


def _with_date(day: str, text: str) -> str:
    """A time of day with its row's date before it. Any other text stays as it is."""
    is_time_of_day = isinstance(read_moment(text, day_first=True), time)
    return f"{day} {text}".strip() if is_time_of_day else text


def _from_longest_rest(spells: list[_Spell]) -> list[_Spell]:
    """Spells with no date in working order: the shift begins after the longest time off."""

    def on_day(spell: _Spell, days: int) -> _Spell:
        by = _SOME_DAY - spell.begin.date() + days * _DAY
        return _Spell(spell.begin + by, spell.end + by, spell.row)

    today = sorted(on_day(spell, 0) for spell in spells)
    two_days = today + [on_day(spell, 1) for spell in today]
    last = max(range(len(today)), key=lambda at: two_days[at + 1].begin - two_days[at].end)
    return two_days[last + 1 : last + 1 + len(today)]
