"""Priorities and due times."""

import pytest


def table(header, cells):
    rows = (f"{number};a;1;A-01-1;{cell}\n" for number, cell in enumerate(cells))
    return f"order;sku;qty;bin;{header}\n" + "".join(rows)


def ranks(wave):
    return [order.rank for order in wave.orders]


@pytest.mark.parametrize(
    ("header", "cells", "keywords", "expected"),
    [
        ("priority", ["Low", "URGENT", "", "normal", "high"], {}, [3, 0, 2, 2, 1]),
        ("priority", ["2", "10", "", "1"], {"urgent": "low"}, [1, 2, 3, 0]),
        ("priority", ["2", "10", "", "1"], {"urgent": "high"}, [1, 0, 3, 2]),
        ("priority", ["Silver", "gold", ""], {"urgent": "gold, silver"}, [1, 0, 2]),
        ("priority", ["5", "5"], {}, [0, 0]),
        ("priority", ["1", "2"], {"columns": {"priority": None}}, [0, 0]),
        ("due", ["2026-02-01", "", "2026-01-02 09:00", "20260102"], {}, [2, 3, 1, 0]),
        ("due", ["9:05", "12:10 AM", "1:00 pm", "12:30"], {}, [1, 0, 3, 2]),
        ("due", ["01/02/2026", "13/01/2026"], {}, [1, 0]),
        ("due", ["01/02/2026", "01/13/2026"], {}, [0, 1]),
        ("due", ["01/02/2026 10:00", "01/02/2026 09:00"], {}, [1, 0]),
        ("due", ["01.02.2026", "02.01.2026"], {"dates": "day-first"}, [1, 0]),
        ("due", ["01/02/26", "02/01/26"], {"dates": "month-first"}, [0, 1]),
        ("due", ["1-Feb-26", "January 5, 2026", "3 Oct 2025 10:00"], {}, [2, 1, 0]),
        ("due", ["2026-01-02T10:00+02:00", "2026-01-02T09:00:00Z"], {}, [0, 1]),
        ("due", ["9:05", "9:55", "10:00"], {"due_window": 60}, [0, 0, 1]),
        ("due", ["23:30", "00:30"], {"day_starts": "23:00"}, [0, 1]),
        ("due", ["23:30", "00:30"], {"day_starts": "00:00"}, [1, 0]),
        ("due", ["06:00", "12:00", "22:00"], {}, [0, 1, 2]),
        ("due", ["20:00", "07:00"], {}, [1, 0]),
        ("due", ["24:00", "14:00"], {}, [1, 0]),
        ("due", ["120", "30"], {}, [1, 0]),
        ("due;priority", ["9:00;low", "11:00;high", "10:00;high"], {}, [2, 1, 0]),
    ],
)
def test_orders_are_ranked_from_the_most_urgent(desk, header, cells, keywords, expected):
    assert ranks(desk.read(table(header, cells), **keywords)) == expected


@pytest.mark.parametrize(
    ("header", "cells", "keywords", "cause"),
    [
        ("priority", ["1", "2"], {"skip_bad_orders": True}, "add --urgent low"),
        ("priority", ["1", ""], {}, "add --urgent high"),
        ("priority", ["gold", "silver"], {}, "--urgent FIRST,SECOND"),
        ("priority", ["gold", "tin"], {"urgent": "gold"}, "line 3: priority 'tin' is not listed"),
        ("priority", ["1", "x"], {"urgent": "low"}, "line 3: priority 'x' is not a number"),
        ("due", ["01/02/2026", "02/01/2026"], {"skip_bad_orders": True}, "--dates day-first"),
        ("due", ["2026-02-30"], {}, "line 2: due '2026-02-30' is not a date"),
        ("due", ["23:30", "00:30"], {"skip_bad_orders": True}, "add --day-starts 23:30"),
        ("due", ["2026-01-02 09:00", "2026-01-02T09:00Z"], {}, "is a date with a time zone"),
        ("due", ["22:00", "06:00"], {}, "add --day-starts 22:00"),
        ("due", ["12:00", "23:30", "00:30"], {}, "or after midnight?"),
        ("due", ["20.12", "02.01"], {}, "is not a date"),
        ("due", ["2026-01-02", "9:00"], {}, "line 3: due '9:00' is a time of day"),
    ],
)
def test_urgency_is_never_guessed(desk, header, cells, keywords, cause):
    assert cause in desk.refusal(table(header, cells), **keywords)


def test_an_order_is_as_urgent_as_its_most_urgent_line(desk):
    orders = table("priority", ["low", "low", "normal"]) + "0;b;1;A-01-1;high\n1;b;1;A-01-1;\n"
    assert ranks(desk.read(orders)) == [0, 2, 1]


def test_many_due_times_bring_advice(desk):
    wave = desk.read(table("due", [f"9:{minute}" for minute in range(10, 30)]))
    assert "--due-window" in wave.notes[-1]


def test_an_order_is_due_with_its_first_line_and_released_with_its_last(desk):
    cells = ["2026-01-05;5 Jan 2026 07:00;B", "2026-01-06;;"]
    more = "0;b;1;A-01-1;2026-01-05 15:00;2026-01-05 08:00;\n"
    wave = desk.read(table("due;not before;lot", cells) + more, columns={"batch": "lot"})
    assert [(order.due, order.release, order.batch) for order in wave.orders] == [
        ("2026-01-05T15:00:00", "2026-01-05T08:00:00", "B"),
        ("2026-01-06", "", ""),
    ]


@pytest.mark.parametrize(
    ("header", "cells", "question"),
    [
        ("due", ["01/02/2026 10:00"], "line 2: due '01/02/2026 10:00' may have the day or"),
        ("due", ["120"], "line 2: due '120' is not a date or time"),
        ("release time", ["9:00", "soon"], "line 3: release time 'soon' is not a date"),
    ],
)
def test_what_only_a_schedule_needs_is_asked_later(desk, header, cells, question):
    assert question in desk.read(table(header, cells)).time_question


def test_an_order_in_two_batches_is_a_fault(desk):
    orders = table("run", ["A"]) + "0;b;1;A-01-1;B\n"
    assert "line 3: order '0' is in run 'B' here" in desk.refusal(orders, columns={"batch": "run"})
