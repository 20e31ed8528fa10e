"""Stock, weights and volumes, and orders too large for a trolley."""

import random
from collections import Counter

import pytest

from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.errors import InfeasibleError
from tests.readers.samples import HEADER

ORDERS = "order,sku,quantity\n"
STOCK = "sku,bin,quantity\na,A-01-1,3\na,B-01-1,1\na,b-1-1,1\nb,C-01-1,\nc,Dock,x\n"


def test_a_product_in_several_bins_leaves_the_choice_open(desk):
    wave = desk.read(ORDERS + "1,a,5\n1,b,9\n", STOCK)
    held = {s: [(wave.bins[x.bin].name, x.quantity) for x in xs] for s, xs in wave.stock.items()}
    assert held == {"a": [("A-01-1", 3), ("B-01-1", 2)], "b": [("C-01-1", None)]}
    assert [line.bin is None for line in wave.orders[0].lines] == [True, False]


def test_a_shortage_is_named(desk):
    message = desk.refusal(ORDERS + "1,a,4\n2,a,2\n", STOCK, error=InfeasibleError)
    assert "line 3: not enough stock of 'a': 6 ordered in all, 5 in stock" in message
    message = desk.refusal(HEADER + "1,a,6,A-01-1\n", STOCK, error=InfeasibleError)
    assert "'a' in bin A-01-1: 6 ordered in all, 3 in stock" in message


def test_scarce_stock_goes_to_urgent_orders_first(desk):
    orders = "order,sku,quantity,priority\n1,a,4,low\n2,a,4,high\n3,a,1,low\n"
    wave = desk.read(orders, STOCK, skip_bad_orders=True)
    assert [order.id for order in wave.orders] == ["2", "3"]
    assert [left.order for left in wave.unplanned] == ["1"]


@pytest.mark.parametrize("seed", range(20))
def test_what_is_admitted_can_be_allocated(desk, seed):
    rng, bins = random.Random(seed), ["A-01-1", "B-01-1", "C-01-1"]
    stock = "".join(f"{s},{b},{rng.randint(-1, 6)}\n" for s in "ab" for b in bins[:2])
    orders = "".join(
        f"{rng.randrange(8)},{rng.choice('ab')},{rng.randint(1, 3)},{rng.choice([*bins, '', ''])}\n"
        for _ in range(12)
    )
    wave = desk.read(HEADER + orders, "sku,bin,qty\n" + stock, skip_bad_orders=True)
    asked = sum(line.quantity for order in wave.orders for line in order.lines)
    assert sum(draw.quantity for draws in allocate(wave) for draw in draws) == asked


def test_an_unknown_product_gets_a_suggestion(desk):
    stock = "sku,bin\n000481,A-01-1\nSOAP-12,A-01-1\n"
    message = desk.refusal(ORDERS + "1,481,1\n2,SAOP-12,1\n", stock)
    assert "line 2: product '481' is not in stock.csv; did you mean '000481'?" in message
    assert "did you mean 'SOAP-12'?" in message


def test_a_faulty_stock_row_matters_only_to_orders_that_need_it(desk):
    assert "(stock.csv, line 6): unknown bin 'Dock'" in desk.refusal(ORDERS + "1,c,1\n", STOCK)
    wave = desk.read(ORDERS + "1,c,1\n", STOCK + "c,D-01-1,1\n", skip_bad_orders=True)
    assert not wave.unplanned
    assert "passed over 1 faulty row" in wave.notes[-1]


@pytest.mark.parametrize("role", ["weight", "volume"])
@pytest.mark.parametrize(
    ("header", "cells"), [("unit {}", "2 2"), ("total {}", "2 6"), ("{}", "2 2"), ("{} (x)", "2 6")]
)
def test_a_measure_is_read_by_the_unit_or_the_line(desk, role, header, cells):
    orders = "order,sku,qty,bin,{}\n1,a,1,A-01-1,{}\n2,a,3,A-01-1,{}\n"
    wave = desk.read(orders.format(header.format(role), *cells.split()), trolley=f"{role} = 9")
    assert [getattr(order.lines[0], role) for order in wave.orders] == [2, 6]


def test_a_weight_that_may_be_either_is_a_question(desk):
    orders = "order,sku,qty,bin,weight\n1,a,3,A-01-1,2\n"
    assert "--column unit_weight='weight'" in desk.refusal(orders, trolley="weight = 9")
    wave = desk.read(orders, trolley="weight = 9", columns={"unit_weight": "weight"})
    assert wave.orders[0].lines[0].weight == 6


def test_weights_may_come_from_the_stock(desk):
    orders = HEADER + "1,a,3,A-01-1\n1,a,1,A-01-1\n"
    assert desk.read(orders, "sku,weight\na,0.5\n", "weight = 9").orders[0].lines[0].weight == 2
    assert "has no weight" in desk.refusal(orders, "sku,weight\na,\n", "weight = 9")
    assert "2 here and 1 above" in desk.refusal(orders, "sku,weight\na,1\na,2\n", "weight = 9")
    assert "no column gives a weight" in desk.refusal(orders, trolley="weight = 9")


def test_baskets_may_be_given_outright(desk):
    orders = "order,sku,qty,bin,totes\n1,a,1,A-01-1,3\n1,b,1,A-01-1,\n2,a,1,A-01-1,\n"
    assert [order.baskets for order in desk.read(orders).orders] == [3, None]
    assert "line 5: totes is 2 here and 3 above" in desk.refusal(orders + "1,c,1,A-01-1,2\n")
    assert "whole number" in desk.refusal(orders + "3,c,1,A-01-1,1.5\n")


def test_an_order_is_split_into_the_fewest_parts_that_its_units_allow(desk):
    wave = desk.read(HEADER + "1,a,70,E-01-1\n1,b,20,A-01-1\n2,a,1,E-01-1\n", split_orders=True)
    parts = [(o.id, o.part, [(line.sku, line.quantity) for line in o.lines]) for o in wave.orders]
    assert parts == [
        ("1", 1, [("b", 20), ("a", 20)]),
        ("1", 2, [("a", 40)]),
        ("1", 3, [("a", 10)]),
        ("2", 0, [("a", 1)]),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_parts_fit_the_trolley_and_add_up_to_the_order(desk, seed):
    rng = random.Random(seed)
    lines = {f"s{n}": (rng.choice([1, 2.5, 7, 33]), rng.choice([0, 0.1, 0.7, 3])) for n in range(9)}
    totes = rng.choice(["", 7])
    orders = "order,sku,qty,unit weight,bin,totes\n" + "".join(
        f"1,{sku},{quantity},{weight},{rng.choice('ABC')}-01-1,{totes}\n"
        for sku, (quantity, weight) in lines.items()
    )
    trolley = "baskets = 2\nbasket_units = 10\nweight = 21\nlines = 3"
    wave, total = desk.read(orders, trolley=trolley, split_orders=True), Counter()
    for part in wave.orders:
        assert len(part.lines) <= 3
        assert wave.trolley.baskets_for(part) <= 2
        assert sum(line.quantity * lines[line.sku][1] for line in part.lines) <= 21 + 1e-9
        total.update({line.sku: line.quantity for line in part.lines})
    assert total == {sku: quantity for sku, (quantity, _) in lines.items()}


@pytest.mark.parametrize(
    ("quantity", "weight", "cause"), [(1, 10, "one unit of 'a'"), (10**9, 1, "1,000 trolleys")]
)
def test_what_cannot_be_split_is_refused(desk, quantity, weight, cause):
    orders = f"order,sku,qty,unit weight,bin\n1,a,{quantity},{weight},A-01-1\n"
    keywords = {"trolley": "weight = 9", "split_orders": True, "error": InfeasibleError}
    assert cause in desk.refusal(orders, **keywords)
