"""The value of --finish-by."""

import re
from datetime import datetime, time, timedelta

import click

_SPAN = re.compile(r"\+(?P<count>\d{1,6}(\.\d+)?) ?(?P<unit>s|m|min|h)")
_UNIT_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600}
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d.*")
_DATE_AND_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*")


class FinishBy(click.ParamType):
    name = "time"

    def convert(
        self, value: str, parameter: click.Parameter | None, context: click.Context | None
    ) -> datetime:
        try:
            return read_deadline(value, datetime.now())
        except (ValueError, OverflowError):
            self.fail(f'write a time such as 06:00, "2026-01-05 06:00" or +90m, not {value!r}')


def read_deadline(text: str, now: datetime) -> datetime:
    """A time of day is the next such time. Without an offset, times are local, as `now` is."""
    text = text.strip()
    if span := _SPAN.fullmatch(text):
        seconds = float(span["count"]) * _UNIT_SECONDS[span["unit"]]
        # With its offset, so that the span is real time even on the night the clocks change.
        return now.astimezone() + timedelta(seconds=seconds)
    if _DATE_AND_TIME.fullmatch(text):
        return datetime.fromisoformat(text)
    if not _TIME_OF_DAY.fullmatch(text):
        raise ValueError(text)
    hour, rest = text.split(":", 1)
    time_of_day = time.fromisoformat(f"{hour:0>2}:{rest}")
    if time_of_day.tzinfo:
        now = now.astimezone(time_of_day.tzinfo)
    today = datetime.combine(now.date(), time_of_day)
    return today if today > now else today + timedelta(days=1)
