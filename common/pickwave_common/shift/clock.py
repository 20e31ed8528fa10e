"""From times as they are written to seconds from the start of the shift, and back."""

import math
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from pickwave_common.errors import InputError
from pickwave_common.shift.pickers import Picker, Window

DAY = 86_400

LOOK_BACK_HOURS = 6
"""A due or release time with no date is taken to be past if it is this little before the start."""

_SOME_DAY = date(2000, 1, 3)
"""Stands in for the date of a start that has none."""

_START_FORMS = '06:00, "2026-01-05 06:00" or "2026-01-05 06:00 Europe/Berlin"'


class ShiftClock:
    """The start of a shift: a time of day, or an ISO date and time, with or without a zone.

    Only a named zone, such as Europe/Berlin, tells when the clocks change. With no `start`, the
    clock shows the time since the shift began. Raises `InputError` if the text is no start.
    """

    def __init__(self, start: str | None) -> None:
        self.text = start
        self.start, self.has_date = _read_start("00:00" if start is None else start)
        self.zone = self.start.tzinfo
        self._origin = _instant(self.start)

    def deadline(self, text: str) -> float:
        """Seconds until a due time. A date alone means the end of that day."""
        if is_date_alone(text):
            self._require_date(text)
            last_day = date.max - timedelta(days=1)
            day_after = min(date.fromisoformat(text), last_day) + timedelta(days=1)
            return min(self._readings(datetime.combine(day_after, time())))
        return min(self._seconds(text))

    def release(self, text: str) -> float:
        """Seconds until a release time. A date alone means the beginning of that day."""
        return max(self._seconds(text))

    def windows(self, picker: Picker) -> tuple[Window, ...]:
        """What is left of the picker's hours at the start."""
        texts = [text for spell in picker.hours for text in spell]
        if texts and all(map(is_time_of_day, texts)):
            times = self._next_shift([time.fromisoformat(text) for text in texts])
            readings = [self._readings(moment) for moment in times]
        else:
            readings = [self._seconds(text) for text in texts]
        spells = zip(readings[::2], readings[1::2], strict=True)
        windows = [(max(0.0, *begins), min(ends)) for begins, ends in spells]
        return tuple((begin, end) for begin, end in windows if begin < end)

    def seconds_since(self, earlier: "ShiftClock") -> float:
        """From an earlier plan's start to this one. Without two dates, that is less than a day."""
        if self.text is None or earlier.text is None:
            return 0.0
        if self.zone and earlier.zone:
            return (self._origin - earlier._origin).total_seconds()
        by_the_wall = self.start.replace(tzinfo=None) - earlier.start.replace(tzinfo=None)
        if self.has_date and earlier.has_date:
            return by_the_wall.total_seconds()
        look_back = LOOK_BACK_HOURS * 3600
        return (by_the_wall.total_seconds() + look_back) % DAY - look_back

    def day_starts(self) -> str:
        """The time of day from which due times with no date are counted."""
        return f"{self.start - timedelta(hours=LOOK_BACK_HOURS):%H:%M}"

    def moment(self, seconds: float) -> datetime:
        """What the clock on the wall shows, so many seconds after the start."""
        instant = self._origin + timedelta(seconds=seconds)
        return instant.astimezone(self.zone) if self.zone else instant.replace(tzinfo=None)

    def show(self, seconds: float) -> str:
        """The time to the minute, as 06:30; on the day after the start's, as 06:30 +1d."""
        try:
            moment = self.moment(round(seconds))
        except OverflowError:
            return "never"
        days = (moment.date() - self.start.date()).days
        return f"{moment:%H:%M}" + (f" {days:+d}d" if days else "")

    def stamp(self, seconds: float) -> str:
        """The time to the minute, with its date if the start has one."""
        try:
            moment = self.moment(round(seconds))
        except OverflowError:
            return "never"
        return f"{moment:%Y-%m-%d %H:%M}" if self.has_date else self.show(seconds)

    def _seconds(self, text: str) -> tuple[float, float]:
        if not is_time_of_day(text):
            self._require_date(text)
            return self._readings(datetime.fromisoformat(text))
        if self.text is None:
            raise InputError(f"the time {text} needs the start of the shift: add --start HH:MM")
        return self._readings(self._near_start(time.fromisoformat(text)))

    def _require_date(self, text: str) -> None:
        if not self.has_date:
            raise InputError(
                f"the time {text} needs the date on which the shift starts: "
                'add --start "YYYY-MM-DD HH:MM"'
            )

    def _readings(self, moment: datetime) -> tuple[float, float]:
        """Seconds from the start, read both ways: they differ in the hour when clocks change."""
        if moment.tzinfo and not self.zone:
            raise InputError(
                f"the time {moment.isoformat(' ')} has a time zone and the start has none; add "
                f'yours, as in --start "{self.start:%Y-%m-%d %H:%M} Europe/Berlin" or '
                f'"{self.start:%Y-%m-%d %H:%M}{moment:%z}"'
            )
        zoned = moment if moment.tzinfo else moment.replace(tzinfo=self.zone)
        first, second = (_instant(zoned.replace(fold=fold)) - self._origin for fold in (0, 1))
        return first.total_seconds(), second.total_seconds()

    def _near_start(self, time_of_day: time) -> datetime:
        earliest = self.start.replace(tzinfo=None) - timedelta(hours=LOOK_BACK_HOURS)
        return _first_from(earliest, time_of_day)

    def _next_shift(self, times: list[time]) -> list[datetime]:
        """These times in turn, on the first day on which the last of them is after the start."""
        now = self.start.replace(tzinfo=None)
        moments = [datetime.combine(now.date() - timedelta(days=2), times[0])]
        for time_of_day in times[1:]:
            moments.append(_first_from(moments[-1], time_of_day))
        days = math.floor((now - moments[-1]).total_seconds() / DAY) + 1
        return [moment + timedelta(days=days) for moment in moments]


def working_windows(
    pickers: int | tuple[Picker, ...], clock: ShiftClock
) -> tuple[tuple[Window, ...], ...]:
    """Each picker's windows. Pickers given as a number work from the start, without end."""
    if isinstance(pickers, int):
        return (((0.0, math.inf),),) * pickers
    return tuple(clock.windows(picker) for picker in pickers)


def is_time_of_day(text: str) -> bool:
    return text[2:3] == ":"


def is_date_alone(text: str) -> bool:
    return ":" not in text


def _first_from(earliest: datetime, time_of_day: time) -> datetime:
    moment = datetime.combine(earliest.date(), time_of_day)
    return moment if moment >= earliest else moment + timedelta(days=1)


def _instant(moment: datetime) -> datetime:
    """The moment on a clock that never changes: Python subtracts within a zone by the wall."""
    return moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta()))


def _read_start(text: str) -> tuple[datetime, bool]:
    """The start, and whether it has a date."""
    words = text.split()
    zone = _named_zone(words.pop()) if words[1:] and words[-1][0].isalpha() else None
    if words and words[-1][1:2] == ":":
        words[-1] = "0" + words[-1]
    written = " ".join(words[:2]) + "".join(words[2:])
    has_date = not is_time_of_day(written)
    try:
        start = datetime.fromisoformat(written if has_date else f"{_SOME_DAY} {written}")
    except ValueError:
        start = None
    if start is None or is_date_alone(written) or not 1900 < start.year < 9000:
        raise InputError(f"start must be written as {_START_FORMS}; got {text!r}")
    if not has_date and (zone or start.tzinfo):
        raise InputError(f"start needs a date to go with its time zone; got {text!r}")
    if zone and start.tzinfo:
        return start.astimezone(zone), has_date
    if zone:
        start = start.replace(tzinfo=zone)
        if start.utcoffset() != start.replace(fold=1).utcoffset():
            raise InputError(
                f"start {text!r} lies in the hour when the clocks change; "
                f'add its offset, as in "{start:%Y-%m-%d %H:%M%z} {zone}"'
            )
    return start, has_date


def _named_zone(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"start ends in {name!r}, which is no time zone; write it as {_START_FORMS}"
        ) from None
