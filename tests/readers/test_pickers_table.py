"""The file of pickers' hours."""

import pytest

from pickwave._readers.pickers_table import read_pickers
from pickwave_common.errors import InputError

HEADER = "picker,start,end,breaks\n"


def spells(desk, text):
    return {
        picker.name: " ".join(f"{begin[:-3]}-{end[:-3]}" for begin, end in picker.hours)
        for picker in read_pickers(desk.write("pickers.csv", text))
    }


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "Ann,22:00,06:00,02:00-02:30\n",
        HEADER + "Ann,02:30,06:00,\nAnn,22:00,24:00,\nAnn,00:00,02:00,\n",
        "Name;From;To;Break start;Break end\nAnn;10 pm;6 am;2:00;2:30\n",
    ],
)
def test_a_night_shift_with_a_break_may_be_written_in_several_ways(desk, text):
    assert spells(desk, text) == {"Ann": "22:00-02:00 02:30-06:00"}


def test_hours_may_have_dates_and_several_breaks(desk):
    text = HEADER + "Bo,2026-01-05 20:00,2026-01-06 10:00,1:00 - 2:00; 22:00-22:15\n"
    assert spells(desk, text)["Bo"].replace("2026-01-0", "") == (
        "5T20:00-5T22:00 5T22:15-6T01:00 6T02:00-6T10:00"
    )


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Ann,14:00,06:00,", "line 2: the hours run backward"),
        ("Ann,06:00,06:00,", "line 2: the hours run backward"),
        ("Ann,2026-01-05 22:00,2026-01-05 06:00,", "line 2: the hours run backward"),
        ("Ann,06:00,10:00,\nBo,6:00,9:00,\nAnn,09:00,14:00,", "line 4: .* overlap those on line 2"),
        ("Ann,22:00,06:00,\nAnn,05:00,07:00,", "line 3: .* overlap"),
        ("Ann,06:00,14:00,\nann,06:00,14:00,", "line 3: .* overlap"),
        ("Ann,06:00,14:00,10:30-10:00", "line 2: the break '10:30-10:00' runs backward"),
        ("Ann,06:00,14:00,15:00-15:30", "line 2: .* outside the hours"),
        ("Ann,06:00,14:00,10:00-11:00;10:30-12:00", "line 2: .* overlaps another"),
        ("Ann,06:00,14:00,30", "line 2: write the breaks as"),
        ("Ann,06:00,14:00,06:00-14:00", "line 2: the breaks take up all"),
        ("Ann,06:00,,", "line 2: end '' is empty"),
        ("Ann,soon,14:00,", "line 2: start 'soon' is not a date"),
        ("Ann,01/02/2026 06:00,01/02/2026 14:00,", "line 2: .* day or the month first"),
        ("Ann,06:00,2026-01-05 14:00,", "line 2: end .* but the first is a time of day"),
        (",06:00,14:00,", "line 2: the picker has no name"),
        ("", "line 1: it must list from 1"),
    ],
)
def test_bad_hours_name_their_line(desk, rows, cause):
    with pytest.raises(InputError, match=cause):
        spells(desk, f"{HEADER}{rows}\n")


@pytest.mark.parametrize("header", ["Break 2", "Absent", "On leave", "Available", "Status"])
def test_a_column_of_breaks_or_absences_is_never_passed_over(desk, header):
    with pytest.raises(InputError, match=f"'{header}' is unknown"):
        spells(desk, f"picker,start,end,{header}\nAnn,06:00,14:00,yes\n")


def test_a_rota_gives_each_row_its_date(desk):
    rota = "picker,Team,Date,start,end\nAnn,A,2026-01-05,22:00,06:00\nBo,B,2026-01-06,6:00,14:00\n"
    assert spells(desk, rota) == {
        "Ann": "2026-01-05T22:00-2026-01-06T06:00",
        "Bo": "2026-01-06T06:00-2026-01-06T14:00",
    }


@pytest.mark.parametrize("day", ["Mon", ""])
def test_a_row_of_a_rota_needs_a_date(desk, day):
    with pytest.raises(InputError, match="line 3: start"):
        spells(desk, f"picker,day,start,end\nAnn,2026-01-05,6:00,9:00\nBo,{day},6:00,9:00\n")
