"""A text table gives the same wave however it was saved, or a message with the cause."""

import contextlib
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pickwave._readers.tables import delimited
from pickwave._readers.tables.numbers import parse_numbers
from pickwave_common.errors import InfeasibleError, PickwaveError
from tests.readers.samples import EXPECTED, EXPORTS, HEADER, PLAIN, ROWS


def saved(separator=",", cell="{}", rows=ROWS):
    return "".join(separator.join(map(cell.format, row)) + "\n" for row in rows)


WAYS = {
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16 with tabs": saved("\t").encode("utf-16"),
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "doubled windows line ends": PLAIN.replace("\n", "\r\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "semicolons": saved(";"),
    "declared separator": "sep=^\n" + saved("^"),
    "ruled list": saved("|", "{:10}", [["", *row, ""] for row in ROWS]) + "-" * 40 + "\n",
    "quoted": saved(cell='"{}"'),
    "quoted and padded": saved(cell=' "{}" '),
    "no-break padding": saved(cell="\u00a0{}\u00a0"),
    "title rows": 'Picks, Monday\n"Order:",all\n\n' + PLAIN,
    "title with an inch mark": '"A" wave\n' + PLAIN,
    "blank rows": PLAIN.replace("\n", "\n\n  \n,,,\n"),
    "reversed columns": saved(rows=[row[::-1] for row in ROWS]),
    "trailing separator": PLAIN.replace("\n", ",\n"),
    "trailing separator below the header": HEADER + saved(rows=[[*r, ""] for r in ROWS[1:]]),
    "dropped empty cells": PLAIN.replace("bin", "bin,comment"),
    "header with case and unit": PLAIN.replace(HEADER, "Order No.,SKU ,QTY (pcs),Bin\n"),
    "repeated header": PLAIN.replace("1005,000888", HEADER + "1005,000888"),
    "totals": PLAIN + "Total,,85,\n",
    "code fence": f"```csv\n{PLAIN}```\n",
    "codes guarded by a formula": saved(
        rows=[ROWS[0], *([o, f'="{s}"', *r] for o, s, *r in ROWS[1:])]
    ),
    "codes guarded by an apostrophe": PLAIN.replace(",000", ",'000"),
    "orders as floats": PLAIN.replace(",000", ".0,000"),
    "full-width digits": PLAIN.replace("1001", "\uff11\uff10\uff10\uff11", 1),
}


@pytest.mark.parametrize("way", WAYS)
def test_the_way_of_saving_changes_nothing(desk, way):
    assert desk.lines(WAYS[way]) == EXPECTED


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1", "2.5", "1,000"], [1, 2.5, 1000]),
        (["1", "2,5", "1,000"], [1, 2.5, 1]),
        (["0,500", "1,250"], [0.5, 1.25]),
        (["1.234,5", "1.000"], [1234.5, 1000]),
        (["1,000,000", "2,000"], [1e6, 2000]),
        (["1\u00a0234,5", "1'000"], [1234.5, 1000]),
        (["1.5E+01", "+2", ".5", "\uff13", ""], [15, 2, 0.5, 3, None]),
    ],
)
def test_a_column_settles_its_own_decimal_mark(cells, values):
    assert parse_numbers(cells, "qty") == (values, {}, None)


@pytest.mark.parametrize(
    "text", ["nan", "inf", "1e999", "1_0", "5 pcs", "1,23,4", "2²", "1 2", "5-"]
)
def test_what_is_no_number_is_a_fault(text):
    assert list(parse_numbers(["1", text], "qty").faults) == [1]


@given(st.lists(st.integers(0, 10**9), min_size=1, max_size=4), st.integers(0, 4), st.booleans())
def test_a_column_is_read_rightly_or_doubted(numbers, decimals, comma):
    values = [number / 10**decimals for number in numbers]
    cells = [f"{value:,.{decimals}f}" for value in values]
    cells = [cell.translate(str.maketrans(",.", ".,")) for cell in cells] if comma else cells
    read = parse_numbers(cells, "qty")
    assert read.ambiguity or read.values == values
    assert parse_numbers(cells, "qty", "comma" if comma else "point") == (values, {}, None)


@pytest.mark.parametrize("header", ["order;sku;quantity;bin", "TANUM;MATNR;VSOLM;VLPLA"])
def test_a_number_that_reads_both_ways_is_asked_about(desk, header):
    orders = f"{header}\n1;a;2;A-01-1\n1;b;1,000;A-01-1\n"
    message = desk.refusal(orders, skip_bad_orders=True)
    assert "line 3" in message
    assert "--decimal" in message
    assert desk.lines(orders, decimal="comma")[1][2] == 1
    assert desk.lines(orders, decimal="point", trolley="")[1][2] == 1000


def test_two_decimal_marks_in_one_column_are_a_fault(desk):
    orders = "order;sku;qty;bin\n1;a;1,5;A-01-1\n2;a;2,5;A-01-1\n3;a;3.5;A-01-1\n"
    assert "line 4: qty '3.5' does not fit the column's decimal comma" in desk.refusal(orders)


def test_repeated_lines_add_up_and_zero_lines_are_counted(desk):
    orders = HEADER + "01,a,0.1,A-01-1\n1,a,0,none\n1,b,2,A-01-1\n01,a,0.2,a-1-1\n01,a,1,B-01-1\n"
    expected = [("01", "a", 0.3, "A-01-1"), ("01", "a", 1, "B-01-1"), ("1", "b", 2, "A-01-1")]
    assert desk.lines(orders) == expected
    assert "skipped 1 line of quantity zero, from line 3" in desk.read(orders).notes[-1]


@pytest.mark.parametrize("order", ["=1+1", "<script>", "[a] b", "1E5", "'x", "1.10", "Größe 1"])
def test_an_order_keeps_its_name(desk, order):
    assert desk.lines(f"{HEADER}{order},a,1,A-01-1\n")[0][0] == order


def test_a_header_alone_is_an_empty_wave(desk):
    assert desk.read(HEADER).orders == desk.read("order;sku;qty").orders == ()


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ("", "orders.csv: the file is empty"),
        (HEADER + "1,a,1,A-01-1\n2,b", "line 3: 2 cells where the header has 4 and no line end"),
        (HEADER + '1,"a,1,A-01-1\n2,b,1,A-01-1\n', "line 2: a quote"),
        (HEADER + '1,a,1,"A-01-1', "line 2: a quote"),
        ("order,sku,bin,qty\n1,a,A-01-1,1,5\n", "line 2: 5 cells where the header has 4"),
        ("order,sku,bin,qty,\n1,a,A-01-1,1,5,\n", "line 2: 6 cells where the header has 5"),
        (HEADER + "1,4.00638E+12,1,A-01-1\n", "line 2: sku '4.00638E+12' is in exponent form"),
        (HEADER + "#N/A,a,1,A-01-1\n", "line 2: order is '#N/A'"),
        (HEADER + "1,\x1b[32ma,1,A-01-1\n", "line 2: sku '\\x1b[32ma' holds a control character"),
        (HEADER + f"1,{'a' * 600},1,A-01-1\n", "longer than the limit"),
        (HEADER + f"1,{'a' * 200_000},1,A-01-1\n", "line 2: a cell is longer"),
        (HEADER + '1,"a\nb",1,A-01-1\n2,a,-1,A-01-1\n', "line 4: quantity '-1' is below zero"),
        (HEADER + "," * 1_000_001, "a line is longer"),
        ("order,sku,bin" + ",qty" * 60, "63 columns"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "workbook is damaged or cut off"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_damaged_file_is_refused_with_its_line_and_cause(desk, orders, cause):
    assert cause in desk.refusal(orders)


def test_a_file_that_may_be_cut_within_its_last_number_gets_a_note(desk):
    assert "no line end" in desk.read("order,sku,bin,qty\n1,a,A-01-1,1").notes[-1]


FAULTY = HEADER + "1,a,x,A-01-1\n2,a,1,A-O1-1\n3,a,1,A-01-1\n4,a,41,A-01-1\n5,a,1,A-O1-1\n5,,,\n"


def test_all_problems_are_reported_together(desk):
    report = desk.refusal(FAULTY).splitlines()
    assert report[1] == "  orders.csv, line 2: quantity 'x' is not a number"
    assert report[2].startswith("  orders.csv, line 3 (also 6): unknown bin 'A-O1-1'")
    assert report[2].endswith("did you mean A-01-1?")
    assert report[3].startswith("  orders.csv, line 5: order '4' is too large")
    assert report[-1] == "To leave out 4 orders and plan the rest, add --skip-bad-orders."


def test_bad_orders_are_left_out_whole_on_request(desk):
    wave = desk.read(FAULTY + "1,b,1,A-01-1\n", skip_bad_orders=True)
    assert [order.id for order in wave.orders] == ["3"]
    assert [left.order for left in wave.unplanned] == ["1", "2", "4", "5"]
    assert wave.unplanned[0].reason == "line 2: quantity 'x' is not a number"


def test_a_report_stays_short(desk):
    message = desk.refusal(HEADER + "".join(f"{n},a,1,Z{n}\n" for n in range(2000)))
    assert message.startswith("2,000 problems")
    assert len(message.splitlines()) < 50


def test_an_oversize_order_alone_is_infeasible_rather_than_bad_input(desk):
    message = desk.refusal(HEADER + "1,a,1,A-01-1\n2,a,41,A-01-1\n", error=InfeasibleError)
    assert (
        "orders.csv, line 3: order '2' is too large for a trolley (baskets 5, limit 4)" in message
    )


def test_too_many_lines_are_refused_before_any_is_read(desk):
    assert "2,000,000 lines" in desk.refusal(HEADER + "1\n" * delimited.MAX_ROWS)


@pytest.mark.parametrize("name", ["odoo.csv", "sap.csv", "dynamics.txt"])
def test_no_damage_ends_in_a_traceback(desk, name):
    rng, whole = random.Random(name), (EXPORTS / name).read_bytes()
    for _ in range(100):
        data = bytearray(whole[: rng.randint(1, len(whole))])
        for _ in range(rng.randrange(4)):
            data[rng.randrange(len(data))] = rng.choice(b'",;\t\r\n0e.- \xff')
        with contextlib.suppress(PickwaveError):
            wave = desk.read(bytes(data), skip_bad_orders=True, split_orders=True)
            assert all(line.quantity > 0 for order in wave.orders for line in order.lines)
