"""From written times to seconds."""

import pytest

from pickwave_common.errors import InputError
from pickwave_common.shift.clock import ShiftClock
from pickwave_common.shift.pickers import Picker

HOUR = 3600
SPRING, AUTUMN = "2026-03-28 22:00 Europe/Berlin", "2026-10-24 22:00 Europe/Berlin"


@pytest.mark.parametrize(
    ("start", "due", "hours"),
    [
        ("6:00", "10:00:00", 4),
        ("22:00", "00:30:00", 2.5),
        ("10:00", "09:30:00", -0.5),
        ("2026-01-05 22:00", "06:00:00", 8),
        ("2026-01-05 06:00", "2026-01-05", 18),
        ("2026-01-05T06:00+01:00", "2026-01-05T06:00:00+00:00", 1),
        ("2026-01-05 06:00 +0100", "2026-01-05T07:00:00", 1),
        ("2026-01-05 06:00 UTC", "2026-01-05T08:00:00+01:00", 1),
        (SPRING, "06:00:00", 7),
        (SPRING, "2026-03-29T06:00:00+02:00", 7),
        (SPRING, "2026-03-29", 25),
        (AUTUMN, "2026-10-25T06:00:00", 9),
        ("2026-10-25T02:30+01:00 Europe/Berlin", "2026-10-25T03:00:00", 0.5),
    ],
)
def test_a_deadline_is_the_time_that_really_passes(start, due, hours):
    assert ShiftClock(start).deadline(due) == hours * HOUR


def test_a_time_that_comes_twice_is_read_on_the_safe_side():
    clock = ShiftClock(AUTUMN)
    assert (clock.deadline("02:30:00"), clock.release("02:30:00")) == (4.5 * HOUR, 5.5 * HOUR)


def test_the_clock_shown_follows_the_change():
    assert ShiftClock(SPRING).show(7 * HOUR) == "06:00 +1d"
    assert ShiftClock(SPRING).stamp(7 * HOUR) == "2026-03-29 06:00"


def test_a_date_alone_is_released_as_the_day_begins():
    assert ShiftClock("2026-01-05 22:00").release("2026-01-06") == 2 * HOUR


@pytest.mark.parametrize(
    ("start", "due", "cause"),
    [
        (None, "10:00:00", "add --start"),
        ("06:00", "2026-01-05", "needs the date"),
        ("2026-01-05 06:00", "2026-01-05T10:00:00+01:00", "the start has none"),
        ("2026-01-05", "", "start must be written"),
        ("05/01/2026 06:00", "", "start must be written"),
        ("", "", "start must be written"),
        ("2026-01-05 06:00 Mars/Base", "", "no time zone"),
        ("06:00 Europe/Berlin", "", "needs a date"),
        ("2026-03-29 02:30 Europe/Berlin", "", "when the clocks change"),
    ],
)
def test_what_cannot_be_told_is_refused(start, due, cause):
    with pytest.raises(InputError, match=cause):
        ShiftClock(start).deadline(due)


@pytest.mark.parametrize(
    ("start", "windows"),
    [
        ("21:00", [(1, 5), (6, 9)]),
        ("02:30", [(0.5, 3.5)]),
        ("06:00", [(16, 20), (21, 24)]),
        ("2026-10-24 22:00 Europe/Berlin", [(0, 4), (6, 9)]),
    ],
)
def test_hours_with_no_date_are_the_shift_under_way_or_the_next(start, windows):
    night = Picker("Ann", (("22:00:00", "02:00:00"), ("03:00:00", "06:00:00")))
    assert ShiftClock(start).windows(night) == tuple((a * HOUR, b * HOUR) for a, b in windows)
