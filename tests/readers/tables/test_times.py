"""Dates and times as text."""

import pytest

from pickwave._readers.tables.times import read_moment


@pytest.mark.parametrize(
    ("text", "day_first", "expected"),
    [
        ("Mon, 5 Oct 2026 10:00", False, "2026-10-05T10:00:00"),
        ("Mon Oct 5 10:00:00 UTC 2026", True, "2026-10-05T10:00:00+00:00"),
        ("October 5th, 2026 at 3 p.m.", True, "2026-10-05T15:00:00"),
        ("5. Oktober 2026", False, "2026-10-05"),
        ("5 junio 2026", False, "2026-06-05"),
        ("1-Feb-26", False, "2026-02-01"),
        ("2026-01-02", True, "2026-01-02"),
        ("2026/1/2 9:05", True, "2026-01-02T09:05:00"),
        ("20260102", True, "2026-01-02"),
        ("01.02.26", True, "2026-02-01"),
        ("01.02.26", False, "2026-01-02"),
        ("2026-01-02 24:00", True, "2026-01-03T00:00:00"),
        ("2026-01-02T10:00:00.250-0530", True, "2026-01-02T10:00:00-05:30"),
        ("2026-01-02 10:00 UTC+2", True, "2026-01-02T10:00:00+02:00"),
        ("2026-07-02 10:00 CEST", True, "2026-07-02T10:00:00+02:00"),
        ("12:10 AM", True, "00:10:00"),
    ],
)
def test_the_usual_spellings_are_read(text, day_first, expected):
    assert read_moment(text, day_first).isoformat() == expected


@pytest.mark.parametrize(
    "text",
    [
        *("5 junk 2026", "5 Oct", "Oct 2026", "Monday", "2026", "20.12", "1 2 3 4", "10:00 soon"),
        *("Tue, 5 Oct 2026", "01/13/2026", "2026-13-01", "2026-02-30", "25:00", "13:00 pm"),
        *("2026-01-02 10:00 IST", "2026-01-02 10h", "10:00Z", "9" * 70 + " 1", "9999-12-31 24:00"),
    ],
)
def test_nothing_is_filled_in_swapped_or_passed_over(text):
    assert read_moment(text, day_first=True) is None
