"""The notes say that an expiry date in the stock keeps nothing from being picked."""

import pytest

from tests.readers.samples import table

ORDERS = table("order,sku,qty|1,a,2")


def notes_on_expiry(desk, stock):
    return [note for note in desk.read(ORDERS, table(stock)).notes if "expired" in note]


@pytest.mark.parametrize("header", ["Expiry date", "Best before", "MHD", "ExpirationDate"])
def test_the_earliest_date_of_the_goods_that_may_be_picked_is_named(desk, header):
    stock = f"sku,bin,{header}|a,A-01-1,13.01.2027|a,B-01-1,28.12.2026|b,C-01-1,01.01.2020"
    (note,) = notes_on_expiry(desk, stock)
    assert note.endswith(f"not left out by '{header}', whose earliest date is '28.12.2026'")


def test_no_date_is_called_the_earliest_if_day_and_month_are_in_doubt(desk):
    (note,) = notes_on_expiry(desk, "sku,bin,Expiry|a,A-01-1,01/02/2027|a,B-01-1,02/01/2027")
    assert note.endswith("not left out by 'Expiry'")


def test_a_column_without_dates_is_not_mentioned(desk):
    assert notes_on_expiry(desk, "sku,bin,Expiry date|a,A-01-1,") == []
