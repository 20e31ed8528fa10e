from collections import Counter
from pathlib import Path

import pytest

from pickwave._readers.benchmarks.foodmart import is_foodmart, read_foodmart
from pickwave._readers.benchmarks.foodmart_warehouse import read_warehouse
from pickwave._readers.benchmarks.mainz import is_mainz, read_mainz
from pickwave._readers.tables.text import read_text
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin
from pickwave_common.wave import Line, Stock, Trolley
from tests.floor.samples import FOODMART_ORDERS, FOODMART_STOCK, FOODMART_WAREHOUSE, MAINZ, edited

FOODMART = {"orders": FOODMART_ORDERS, "warehouse": FOODMART_WAREHOUSE, "stock": FOODMART_STOCK}


@pytest.fixture
def foodmart(tmp_path):
    def read(**changed):
        texts = FOODMART | changed
        for name in ("warehouse", "stock"):
            (tmp_path / name).write_text(texts[name])
        paths = (tmp_path / name for name in FOODMART)
        return read_foodmart(texts["orders"], *paths)

    return read


def mainz(text):
    return read_mainz(text, Path("tiny.txt"))


def test_formats_are_told_by_content():
    texts = [FOODMART_ORDERS, MAINZ, "order,sku\n1,2\n", "NAME : a\n", ""]
    assert [is_foodmart(text) for text in texts] == [True, False, False, False, False]
    assert [is_mainz(text) for text in texts] == [False, True, False, False, False]


def test_a_foodmart_wave_takes_its_distances_from_the_arcs(foodmart):
    wave, lines = foodmart()
    assert [aisle.x for aisle in wave.layout.aisles] == [0, 5]
    assert (wave.layout.cross_aisles, wave.layout.depot) == ((0, 5), (0, -2.5))
    assert wave.layout.links() == (2.5, 5.59)
    assert wave.bins == (Bin("1", 0, 2, 1), Bin("4", 0, 3, 2), Bin("6", 1, 3, 3))
    assert wave.orders[1].lines == (Line("9", 42, 2), Line("7", 1, 0))
    assert [wave.trolley.baskets_for(order) for order in wave.orders] == [1, 2]
    assert lines == [3, 4]


def test_a_foodmart_product_in_two_locations_is_left_to_the_solver(foodmart):
    wave, _ = foodmart(stock=edited(FOODMART_STOCK, "3", "4") + "7 5\n")
    assert wave.orders[0].lines[0].bin is None
    assert [wave.bins[stock.bin].name for stock in wave.stock["7"]] == ["1", "5"]


def test_foodmart_orders_alone_ask_for_the_other_two_files():
    with pytest.raises(InputError, match=r"--layout.*--stock"):
        read_foodmart(FOODMART_ORDERS, Path("orders"), None, None)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("orders", "2 7 3", "2 70 3", "line 3: unknown product 70"),
        ("orders", "7 3", "7 -3", "line 3: a quantity must be a whole number"),
        ("orders", "2\n", "1\n", "line 1: 1 orders are stated, but 2 follow"),
        ("stock", "9 6", "9 60", "line 5: location 60 is not in"),
        ("warehouse", "numAisles 2", "numAisles 999999999", "line 2: numAisles must be"),
        ("warehouse", "1 2 2 1.00", "1 2 2 1.50", "line 33: the arc from 1 to 2 has no equal"),
        ("warehouse", "8 5.00\n8 2 4 2.00 7 5", "8 6.00\n8 2 4 2.00 7 6", r"line \d+: .*grid"),
    ],
)
def test_a_fault_in_a_foodmart_file_names_its_line(foodmart, file, old, new, message):
    with pytest.raises(InputError, match=f"{file}, {message}"):
        foodmart(**{file: edited(FOODMART[file], old, new)})


@pytest.mark.parametrize("file", FOODMART)
def test_a_foodmart_file_cut_off_anywhere_is_refused(foodmart, file):
    text = FOODMART[file]
    start = text.index("\n2 7") if file == "orders" else 0
    for end in range(start, text.rindex(" ") + 2):
        with pytest.raises(InputError, match=rf"{file}, line \d+: "):
            foodmart(**{file: text[:end]})


def test_a_cut_within_the_last_foodmart_number_is_noted(foodmart):
    assert not foodmart()[0].notes
    assert "cut off" in foodmart(orders=FOODMART_ORDERS.rstrip())[0].notes[0]


@pytest.mark.parametrize("name", ["8_0", "8_1", "16_0", "16_1"])
def test_public_warehouses_agree_with_the_formulas_in_their_description(data, name):
    path = data / f"foodmart/warehouse_{name}_3_1560"
    rows = [line.split() for line in path.read_text().splitlines()]
    breaks = next(row[2:] for row in rows if row[:1] == ["crossAislesPositions"])
    layout, bins = read_warehouse(path)
    start = rows.index(["0"]) + 1
    for location, position, side, shelf in (map(int, r) for r in rows[start : start + len(bins)]):
        y = 2 + position + 3 * sum(position > int(last) for last in breaks)
        assert bins[location] == Bin(str(location), side // 2, y, shelf + 1)
    assert len(bins) >= 1560
    assert layout.links() == tuple(round((2.5**2 + a.x**2) ** 0.5, 2) for a in layout.aisles)


def test_a_mainz_batching_file_limits_weight_and_has_no_stock():
    wave, lines = mainz(MAINZ)
    assert wave.trolley == Trolley(weight=12)
    assert wave.orders[0].lines == (Line("0", 2, 0, weight=6), Line("1", 1, 1, weight=1))
    assert (wave.stock, lines) == ({}, [25, 28])


@pytest.mark.parametrize(("side", "ys"), [("bottom", [5, 2]), ("top", [1.5, 4.5])])
def test_mainz_cell_zero_is_at_the_top_and_y_starts_at_the_depot(side, ys):
    wave, _ = mainz(edited(MAINZ, "bottom", side))
    assert [bin.y for bin in wave.bins] == ys
    assert (wave.layout.cross_aisles, wave.layout.depot) == ((0, 6.5), (2.4, -0.5))
    assert wave.layout.links() == (None, 0.5, None)


def test_a_single_picker_file_is_one_order_drawn_from_stock():
    text = edited(MAINZ, "Order_batching", "Single_picker_routing_with_scattered_storage")
    text = edited(text, "ID 1 AISLE 2 CELL 3 QUANTITY 1", "ID 0 AISLE 2 CELL 3 QUANTITY 4")
    wave, _ = mainz(text.partition("NUM_ORDERS")[0] + "NUM_ARTICLES : 1\nID 0 QUANTITY 5\nEOF")
    assert [(n.sku, n.quantity, n.bin) for o in wave.orders for n in o.lines] == [("0", 5, None)]
    assert (wave.stock, wave.trolley) == ({"0": (Stock(0, 1), Stock(1, 4))}, Trolley())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("single-block", "two-block", "line 5: LAYOUT must be single-block"),
        ("DEPOT_AISLE : 1", "DEPOT_AISLE : 3", "line 8: DEPOT_AISLE must be .* 0 to 2"),
        (": 2.4", ": 2,4", "line 10: DISTANCE_AISLE_TO_AISLE must be a number"),
        ("TOP_TO_CELL : 1.5", "TOP_TO_CELL : 0", "line 12: .*above zero"),
        ("PICKER_CAPACITY : 12\n", "", "line 13: the header ends without PICKER_CAPACITY"),
        ("CELL 3", "CELL 4", "line 22: CELL must be .* 0 to 3"),
        ("ID 0 QUANTITY 4", "ID 5 QUANTITY 4", "line 29: unknown article 5"),
        ("ID 0 QUANTITY 2\n", "", "line 26: only 1 of the 2 articles"),
        ("EOF\n", "EOF\n" + MAINZ, "line 31: text after EOF"),
    ],
    ids=range(9),
)
def test_a_fault_in_a_mainz_file_names_its_line(old, new, message):
    with pytest.raises(InputError, match=f"tiny.txt, {message}"):
        mainz(edited(MAINZ, old, new))


def test_a_mainz_file_cut_off_anywhere_is_refused():
    for end in range(MAINZ.index("COMMENT"), len(MAINZ) - 1):
        with pytest.raises(InputError, match=r"line \d+: .*cut off"):
            mainz(MAINZ[:end])


def test_blank_lines_tabs_and_line_ends_do_not_change_a_benchmark_wave(foodmart):
    def resaved(text):
        return "\r\n" + text.replace(" ", "\t ").replace("\n", " \r\n\r\n")

    assert is_mainz(resaved(MAINZ)) and is_foodmart(resaved(FOODMART_ORDERS))
    assert mainz(resaved(MAINZ))[0] == mainz(MAINZ)[0]
    assert foodmart(**{name: resaved(text) for name, text in FOODMART.items()})[0] == foodmart()[0]


def test_every_public_single_picker_order_is_covered_by_its_stock(data):
    paths = list(data.glob("mainz/single-picker/*.txt"))
    assert paths
    for path in paths:
        wave, _ = read_mainz(read_text(path), path)
        held = Counter({sku: sum(s.quantity for s in bins) for sku, bins in wave.stock.items()})
        (order,) = wave.orders
        assert Counter({line.sku: line.quantity for line in order.lines}) <= held
