"""Columns that change nothing raise no question, and change nothing."""

import csv
import io
import random

import pytest
from msgspec import structs

import pickwave
from tests.readers.samples import EXPECTED, ROWS, lines_of

NAMES = ["Ann Lee", "Hold & Co", "Box Ltd", "Done Deal", ""]
MONEY = ["0", "1", "2.50", "12", "-3.00"]
DATES = ["2026-03-16", "2026-03-17 08:00", "2026-04-01"]
TEXTS = ["", "", "cancelled", "Hold at depot", "shipped", "2 boxes"]
YES_NO = ["yes", "no"]
CODES = ["1", "2", "17", "4006381333931"]

HARMLESS = {
    header: cells
    for headers, cells in [
        ("Customer, Customer name, Kunde, Client, Company, Salesperson, Created by, Brand", NAMES),
        ("Supplier, Buyer, Contact, Sales rep, Account manager, Picker, Ship To Name", NAMES),
        ("Price, Unit price, Line total, Amount, Discount, Tax, VAT rate, Preis, Cost", MONEY),
        ("Shipping cost, Order total, Amount paid, Outstanding balance, Balance, Net", MONEY),
        ("Order date, Created at, Delivery date, Ship date, Invoice date, Bestelldatum", DATES),
        ("Requested ship date, Last updated, Paid at, Promised date, Expiry date", DATES),
        ("Notes, Comment, Customer note, Delivery instructions, Remarks, Gift message", TEXTS),
        ("Bemerkung, Tags, Internal notes", TEXTS),
        ("Carrier, Shipping method, Courier, Versandart, Ship via", ["DHL", "Collected", "UPS"]),
        ("Service, Service level, Shipping, Delivery", ["Standard", "Express", "Next day"]),
        ("Gift, Fragile, Taxable, Gift wrap, Ship complete, Accepts marketing", YES_NO),
        ("Label printed, Email sent, Reminder sent, Hazardous, Frozen, Insured", YES_NO),
        ("Cancellable, Refundable, Allow backorder, Open box, Vacuum packed, VIP", YES_NO),
        ("Signature required, Address verified, Returning customer, Is gift", YES_NO),
        ("Delivery option, Fulfilment method, Lieferart", ["Pickup", "Delivery", "Courier"]),
        ("Warehouse manager, Owner", NAMES),
        ("Pickup location, Sales branch, Delivery depot", ["Leeds", "York"]),
        ("Confirmed delivery date, Return by, Liefertermin", [*DATES, ""]),
        ("Line no, EAN, Barcode, Customer PO, Invoice no, Customer ID, HS code, Phone", CODES),
        ("Postcode, Length, Height, Route, Parcels, Scale factor, Qty left in stock", CODES),
        ("State, Ship State, Billing state, Province, Country", ["OH", "NY", "OK", "DE"]),
        ("City, Region, Store, Channel, Sales channel, Ship to location", ["York", "Web", "Box"]),
        ("Category, Product type, Order type, Customer type, Department", ["Retail", "Trade"]),
        ("Payment method, Payment terms, Payment, Currency", ["Card", "Net 30", "PayPal"]),
        ("Payment status, Financial status", ["paid", "authorized", "Completed"]),
        ("Invoice status, Tax status, Customer status", ["Invoiced", "Done", "Exempt"]),
        ("Status, Warehouse, Zone, UOM, Line type, Site, Flag, Pack size, Stage", ["Main"]),
        ("Packaging", ["Box", "Bag"]),
        ("Order status", ["Open", "Released", "Awaiting shipment"]),
        ("Cancelled, On hold, Qty shipped, Shipped on, Refunded amount, Lot, Backorder", [""]),
    ]
    for header in headers.split(", ")
}


def with_columns(rows, headers, rng):
    rows = [list(row) for row in rows]
    for header in headers:
        at = rng.randint(0, len(rows[0]))
        rows[0].insert(at, header)
        for row in rows[1:]:
            row.insert(at, rng.choice(HARMLESS[header]))
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("header", HARMLESS)
def test_a_harmless_column_leaves_the_lines_as_they_are(desk, header):
    assert desk.lines(with_columns(ROWS, [header], random.Random(header))) == EXPECTED


@pytest.mark.parametrize("seed", range(30))
def test_any_harmless_columns_give_the_same_plan(desk, seed):
    rng = random.Random(seed)
    plans = []
    for headers in ([], rng.sample(sorted(HARMLESS), rng.randint(2, 25))):
        wave = desk.read(with_columns(ROWS, headers, rng))
        plans.append(pickwave.solve(wave, method="fifo", router="dp"))
    for route in plans[1].trolleys:
        unlabelled = tuple(structs.replace(pick, unit="") for pick in route.picks)
        assert structs.replace(route, picks=unlabelled) == plans[0].trolleys[route.id - 1]
    assert plans[1].distance == plans[0].distance


IN_STOCK = {
    "Unit cost, Stock value, Price, Min qty, Max qty, Reorder level, On order, Weight": MONEY,
    "Last counted, Received date, Best before": DATES,
    "Supplier, Description, Brand, Notes": NAMES,
    "EAN, Barcode, Lot, Pallet ID, Pick sequence, Bin capacity": CODES,
    "ABC class, Category, Zone": ["A", "B"],
}


@pytest.mark.parametrize(
    ("header", "cells"), [(h, cells) for hs, cells in IN_STOCK.items() for h in hs.split(", ")]
)
def test_a_harmless_column_of_the_stock_changes_nothing(desk, header, cells):
    rows = (f"{sku},{sku}-01-1,{cell}\n" for sku, cell in zip("ABCDE", cells, strict=False))
    wave = desk.read("order,sku,qty\n1,A,2\n1,B,3\n", f"sku,bin,{header}\n" + "".join(rows))
    assert lines_of(wave) == [("1", "A", 2, "A-01-1"), ("1", "B", 3, "B-01-1")]
