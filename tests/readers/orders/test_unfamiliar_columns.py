"""Columns under unfamiliar headers that are understood, or refused, with no question."""

import pytest

from tests.readers.orders.test_questions import STOCK, TWO_A, picks, with_column
from tests.readers.samples import table


def test_a_flag_that_was_not_read_is_named_in_the_notes(desk):
    wave = desk.read(table(with_column("Fragile", "yes", "no")), table(STOCK))
    assert "orders.csv: the yes or no under 'Fragile' was not read" in wave.notes


@pytest.mark.parametrize(
    ("header", "usable", "blocked"),
    [
        ("Non-pickable", "N", "Y"),
        ("Not available", 0, 9),
        ("Inactive", "N", "Y"),
        ("Lock code", "", "LW"),
        ("Spärrat", "Nej", "Ja"),
        ("Blocked since", "", "2026-03-01"),
        ("Rezerwacja", 0, 9),
        ("QTYONHOLD", 0, 9),
        ("QTYALLOCATED", 0, 9),
        ("HOLDQTY", 0, 9),
        ("Available (not editable)", 9, 0),
    ],
)
def test_stock_that_a_header_calls_blocked_is_not_drawn_on(desk, header, usable, blocked):
    stock = f"sku,bin,qty,{header}|a,A-01-1,9,{blocked}|a,B-01-1,9,{usable}"
    wave = desk.read(table(TWO_A), table(stock))
    assert [wave.bins[held.bin].name for held in wave.stock["a"] if held.quantity] == ["B-01-1"]


@pytest.mark.parametrize(
    ("ours", "theirs"), [("Client", "Owner"), ("Flavour", "Attribute"), ("Requested lot", "Lot")]
)
def test_a_line_takes_the_stock_that_its_cell_names_under_any_header(desk, ours, theirs):
    stock = f"sku,bin,{theirs}|a,A-01-1,Lime|a,B-01-1,Mint"
    assert picks(desk, with_column(ours, "Mint"), stock) == "a5B"


def test_a_kit_that_is_spelt_in_two_ways_is_refused(desk):
    kits = desk.write("kits.csv", table("kit,sku,quantity|SET,a,1|Set,b,2"))
    message = desk.refusal(table("order,sku,qty|1,SET,1"), table(STOCK), kits=kits)
    assert "kits.csv, line 3: kit 'Set' is spelt 'SET' above" in message


def test_a_misspelt_bin_of_the_stock_is_not_blamed_on_reservations(desk):
    stock = "sku,bin,qty,reserved|a,A-O1-1,9,1"
    assert "unknown bin 'A-O1-1'" in desk.refusal(table(TWO_A), table(stock))


@pytest.mark.parametrize(
    ("orders", "stock", "right"),
    [
        ("order,Type,sku,qty,bin|1,Pick,a,2,A-01-1|1,Put,a,2,E-01-1", "", "a2A"),
        ("order,sku,qty,From location,To location|1,a,2,A-01-1,E-01-1", "", "a2A"),
        ("order,sku,qty,Item class|1,a,2,Goods|1,X9,1,Freight", STOCK, "a2A"),
        ("order,sku,qty,Left,Done qty|1,a,5,2,3", STOCK, "a2A"),
        ("order,Line,sku,qty|1,1,a,2|1,2,a,2", STOCK, "a4A"),
        ("order,Line,sku,qty,bin|1,1,a,2,A-01-1|1,1,a,2,B-01-1", "", "a2A a2B"),
        ("order,Revision,sku,qty|1,A,a,2|1,C,b,3|2,B,a,1", STOCK, "a2A b3B a1A"),
        ("order,sku,qty,SKU 2,Qty 2|1,a,2,,", STOCK, "a2A"),
        (with_column("Item code 2", "4006381", "4006382"), STOCK, "a5A b5B"),
        (with_column("Substitute SKU", "a", ""), STOCK, "a5A b5B"),
        (with_column("Substitution", "yes", "no"), STOCK, "a5A b5B"),
        (with_column("Substitution preference", "Call me", "Best match"), STOCK, "a5A b5B"),
        ("order,sku,qty,Qty cancelled|1,a,2,0|1,b,0,3", STOCK, "a2A"),
        (TWO_A, "sku,bin,Availability|a,A-01-1,Out of stock|a,B-01-1,In stock", "a2B"),
        (with_column("Size", 42), "sku,EU,bin,qty|a,41,A-01-1,9|a,42,B-01-1,9", "a5B"),
        (
            "order,Line,Parent line,sku,qty,Status|1,1,,set,1,Cancelled|1,2,1,a,2,|1,3,,b,3,Open",
            STOCK,
            "b3B",
        ),
    ],
)
def test_what_the_cells_settle_is_not_asked(desk, orders, stock, right):
    assert picks(desk, orders, stock or None) == right


def test_a_level_is_not_joined_to_a_bin_that_has_one(desk):
    assert desk.lines(table("order,sku,qty,bin,Level|1,a,2,A-01-1,1")) == [("1", "a", 2, "A-01-1")]


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ('order,sku,qty|1,a,2|"""",b,3', "line 3: order is the ditto mark"),
        ("order,Line,Parent line,sku,qty|1,1,,set,2|1,2,1,a,1", "cannot serve 2 of its kit"),
    ],
)
def test_a_line_that_would_be_picked_wrongly_is_refused(desk, orders, cause):
    assert cause in desk.refusal(table(orders), table(STOCK))


def test_a_variant_that_is_out_of_stock_does_not_free_the_others(desk):
    stock = "sku,bin,Flavour|a,A-01-1,Lime|a,B-01-1,Mint"
    orders = "order,sku,qty,Flavour|1,a,2,Mint|2,a,1,Rose"
    assert picks(desk, orders, stock, skip_bad_orders=True) == "a2B"
