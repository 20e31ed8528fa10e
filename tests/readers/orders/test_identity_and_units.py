"""Units, weights, kits, variants, bins in parts, and the stock that may be drawn on."""

import pytest

import pickwave
from pickwave_common.errors import InfeasibleError
from tests.readers.samples import lines_of, table

STOCK = "sku,bin|a,A-01-1|b,B-01-1"


def read(desk, orders, stock=STOCK, trolley="", **keywords):
    return desk.read(table(orders), table(stock), trolley=trolley, **keywords)


def all_lines(wave):
    return [line for order in wave.orders for line in order.lines]


def held(wave, sku="a"):
    return {wave.bins[stock.bin].name[0]: stock.quantity for stock in wave.stock[sku]}


@pytest.mark.parametrize(
    ("columns", "cells", "stock_unit", "right"),
    [
        ("qty,UOM", "2,Box of 12", "", (24, "pcs")),
        ("qty,UOM", "2,6-pack", "EA", (12, "EA")),
        ("qty,UOM", "2,CS24", "", (48, "pcs")),
        ("Menge,ME", "2,Karton (10 Stk)", "Stück", (20, "Stück")),
        ("qty,UOM", "2,Dozen", "", (24, "pcs")),
        ("qty,UOM", "2,Pair", "", (2, "Pair")),
        ("qty,UOM", "2,Pair", "Nos", (4, "Nos")),
        ("qty,UOM", "2,Bottle", "EA", (2, "Bottle")),
        ("qty,UOM", "2,Boxes", "Box", (2, "Boxes")),
        ("qty,UOM", "2,BX", "Box", (2, "BX")),
        ("qty,UOM", "2,CS", "Cases", (2, "CS")),
        ("qty,UOM", "24,EA", "Box of 12", (2, "Box of 12")),
        ("qty,UOM", "5,EA", "Box of 12", (5, "EA")),
        ("qty,UOM", "500,g", "kg", (0.5, "kg")),
        ("qty,UOM,Pack size", "2,Case,6", "", (12, "pcs")),
        ("qty,UOM,Pack size", "2,EA,6", "", (2, "EA")),
        ("qty,UOM,Qty shipped,Conversion factor", "3,Box,1,12", "", (24, "pcs")),
        ("qty,UOM,Picked Qty (Base),Qty (Base)", "3,Box,12,36", "", (24, "pcs")),
        ("Qty (dozens)", "2", "", (24, "pcs")),
        ("Cases ordered qty,Units per case", "2,12", "", (24, "pcs")),
        ("qty", "2 dozen", "", (24, "pcs")),
    ],
)
def test_a_quantity_is_brought_into_the_stocks_unit(desk, columns, cells, stock_unit, right):
    wave = read(desk, f"order,sku,{columns}|1,a,{cells}", f"sku,bin,unit|a,A-01-1,{stock_unit}")
    assert [(line.quantity, line.unit) for line in all_lines(wave)] == [right]


def test_a_units_size_may_be_given_for_each_product(desk):
    wave = read(desk, "order,sku,qty,UOM|1,a,2,Box|1,b,2,box", units={"Box": 6, "b:Box": 10})
    assert [line.quantity for line in all_lines(wave)] == [12, 20]


def test_stock_in_boxes_and_in_pieces_is_counted_in_pieces(desk):
    stock = "sku,bin,qty,uom|a,A-01-1,2,Box of 12|a,B-01-1,3,EA"
    assert held(read(desk, "order,sku,qty|1,a,20", stock)) == {"A": 24, "B": 3}


@pytest.mark.parametrize(
    ("columns", "cells", "stock"),
    [
        ("Unit weight (g)", "500", STOCK),
        ("unit_weight_g", "500", STOCK),
        ("Unit weight", "500 g", STOCK),
        ("Unit weight,Weight unit", "500,Gram", STOCK),
        ("Line weight,Qty shipped", "1,0", STOCK),
        ("Note", "", "sku,bin,Weight,Weight UOM|a,A-01-1,500,g"),
    ],
)
def test_a_weight_is_brought_into_the_limits_unit(desk, columns, cells, stock):
    wave = read(desk, f"order,sku,qty,{columns}|1,a,2,{cells}", stock, 'weight = "25 kg"')
    assert all_lines(wave)[0].weight == 1


def test_only_what_is_left_of_a_line_weighs_on_the_trolley(desk):
    wave = read(desk, "order,sku,qty,Qty shipped,Line weight|1,a,4,3,8", trolley="weight = 9")
    assert all_lines(wave)[0].weight == 2


def test_a_kit_is_picked_as_its_parts(desk):
    kits = desk.write("kits.csv", table("kit,sku,quantity|duo,a,2|duo,b,1|big,duo,2|big,a,1"))
    stock = "sku,bin,weight|a,A-01-1,1|b,B-01-1,3"
    wave = read(desk, "order,sku,qty|1,duo,2|1,a,1|2,big,1", stock, "weight = 99", kits=kits)
    found = [(line.sku, line.quantity, line.weight) for line in all_lines(wave)]
    assert found == [("a", 5, 5), ("b", 2, 6), ("a", 5, 5), ("b", 2, 6)]
    assert (wave.tables[0].rows, wave.tables[0].used) == (3, 3)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("x,y,1|y,z,1|z,x,1", "is a part of itself"),
        ("x,a,0", "line 2: quantity must be a number above zero"),
        ("x,,1", "line 2: sku is empty"),
    ],
)
def test_a_faulty_kit_is_refused(desk, rows, cause):
    kits = desk.write("kits.csv", table(f"kit,sku,quantity|{rows}"))
    assert cause in desk.refusal("order,sku,qty\n1,a,1\n", table(STOCK), kits=kits)


@pytest.mark.parametrize("header", ["Size", "Farbe", "Variant code", "Batch", "Flavour", "Owner"])
def test_a_line_goes_to_the_bins_of_its_variant(desk, header):
    stock = f"sku,bin,qty,{header}|a,A-01-1,9,x|a,B-01-1,2,y|a,C-01-1,2,z|a,D-01-1,2,z|b,E-01-1,1,y"
    wave = read(desk, f"order,sku,qty,{header}|1,a,2,y|1,a,3,z|1,b,1,y", stock)
    assert [line[1:] for line in lines_of(wave)] == [
        ("a", 2, "B-01-1"),
        ("a", 2, "C-01-1"),
        ("a", 1, "D-01-1"),
        ("b", 1, "E-01-1"),
    ]
    plan = pickwave.solve(wave, method="fifo", router="dp")
    assert sorted(pick.lot or pick.size for pick in plan.trolleys[0].picks) == ["y", "y", "z", "z"]


def test_the_solver_chooses_among_the_bins_of_the_one_variant_that_is_ordered(desk):
    stock = "sku,bin,qty,Size|a,A-01-1,9,9|a,B-01-1,2,9.5|a,C-01-1,2,9.5"
    wave = read(desk, 'order,sku,qty,Size|1,a,1,"9,5"', stock)
    assert (all_lines(wave)[0].bin, held(wave)) == (None, {"B": 2, "C": 2})


def test_a_variant_is_short_though_its_product_is_not(desk):
    orders = table("order,sku,qty,Lot,priority|1,a,2,L1,low|2,a,2,L1,high|3,a,2,L2,low")
    stock = table("sku,bin,qty,Lot|a,A-01-1,3,L1|a,A-01-1,9,L2")
    message = desk.refusal(orders, stock, error=InfeasibleError)
    assert "line 2: not enough stock of 'a' lot 'L1'" in message


def test_a_line_with_no_size_does_not_get_just_any(desk):
    stock = table("sku,bin,Size|a,A-01-1,S|a,B-01-1,M")
    message = desk.refusal(table("order,sku,qty,Size|1,a,1,S|2,a,1,"), stock)
    assert "line 3: the line does not say which size" in message


def test_a_name_serves_where_a_shop_has_no_codes(desk):
    orders = "Name,Lineitem quantity,Lineitem name,Lineitem sku|#1,2,Shirt - Red / M,|#1,1,Mug,"
    stock = (
        "Handle,Title,Option1 Value,Option2 Value,SKU,Bin name|s,Shirt,Red,S,,A-01-1"
        "|s,,Red,M,,B-01-1|m,Mug,Default Title,,M1,C-01-1"
    )
    found = lines_of(read(desk, orders, stock))
    assert found == [("#1", "Shirt - Red / M", 2, "B-01-1"), ("#1", "M1", 1, "C-01-1")]


@pytest.mark.parametrize(
    ("orders", "stock", "name"),
    [
        ("order,sku,Description,qty|1,a,Tea,1", STOCK, "Tea"),
        ("Transfer,Product,qty|1,[a] Tea,1", STOCK, "Tea"),
        ("order,sku,qty|1,a,1", "sku,Title,bin|a,Tea,A-01-1", "Tea"),
        ("order,Name,sku,qty|1,Ann Lee,a,1", STOCK, ""),
    ],
)
def test_a_line_carries_its_products_name(desk, orders, stock, name):
    wave = read(desk, orders, stock)
    assert (all_lines(wave)[0].name, wave.source) == (name, "orders.csv")


@pytest.mark.parametrize(
    ("columns", "cells", "given"),
    [
        ("Aisle,Rack,Bin", "C,06,2", None),
        ("Gang,Ebene,Fach", "C,2,06", None),
        ("Bin,Level", "C-06,2", None),
        ("X,Y,Z", "C,06,2", {"bin": "{X}-{y}-{Z}"}),
    ],
)
def test_a_bin_may_be_spread_over_columns(desk, columns, cells, given):
    wave = read(desk, f"order,sku,qty,{columns}|1,a,1,{cells}", None, columns=given)
    assert lines_of(wave) == [("1", "a", 1, "C-06-2")]


def test_any_text_role_may_be_joined(desk):
    orders = "Year,No,Style,Size,qty|26,1,a,M,1"
    given = {"order": "{Year}/{No}", "sku": "{Style}-{Size}"}
    wave = read(desk, orders, "sku,bin|a-M,A-01-1", columns=given)
    assert lines_of(wave) == [("26/1", "a-M", 1, "A-01-1")]
    assert "no column 'Sty'" in desk.refusal(table(orders), columns=given | {"sku": "{Sty}-{Size}"})


@pytest.mark.parametrize(
    ("columns", "blocked", "good"),
    [
        ("Stock status", "QC Hold", "Available"),
        ("Bin type", "Quarantine", "Reserve"),
        ("Gesperrt", "ja", "nein"),
        ("Pickable", "0", "1"),
        ("Condition", "Damaged", "New"),
        ("Hold reason", "Recall 7", ""),
        ("Warehouse", "Returns", "Main"),
        ("Allocated,Damaged", "2,3", "0,0"),
        ("Quality inspection", "5", "0"),
        ("On sales order", "5", "0"),
        ("Available", "0", "5"),
    ],
)
def test_blocked_and_reserved_goods_are_not_drawn_on(desk, columns, blocked, good):
    stock = f"sku,bin,qty,{columns}|a,A-01-1,5,{blocked}|a,B-01-1,5,{good}"
    drawable = held(read(desk, "order,sku,qty|1,a,2", stock))
    assert (drawable.get("A", 0), drawable["B"]) == (0, 5)


def test_a_line_that_names_its_bin_may_take_what_is_reserved_there(desk):
    stock = "sku,bin,On hand,Reserved|a,A-01-1,9,9"
    assert held(read(desk, "order,sku,qty,bin|1,a,2,A-01-1", stock)) == {"A": 2}


@pytest.mark.parametrize("bin", ["A-01-1", ""])
def test_a_line_is_short_if_all_its_stock_is_blocked(desk, bin):
    orders, stock = f"order,sku,qty,bin|1,a,2,{bin}", "sku,bin,qty,Status|a,A-01-1,2,Blocked"
    assert "is blocked" in desk.refusal(table(orders), table(stock), error=InfeasibleError)


def test_the_orders_site_chooses_the_stocks(desk):
    stock = "sku,Warehouse,bin|a,North,B-01-1|a,South,A-01-1"
    orders = "order,sku,qty,Warehouse|1,a,5,North|2,a,1,South"
    assert lines_of(read(desk, orders, stock, only={"Warehouse": "North"})) == [
        ("1", "a", 5, "B-01-1")
    ]


def test_the_rows_of_unplanned_orders_are_not_counted_as_picked(desk):
    wave = read(desk, "order,sku,qty|1,a,1|2,a,1|2,z,1|3,a,0", skip_bad_orders=True)
    assert "orders.csv: 4 lines: 1 to pick, 3 left out" in wave.notes
    assert [rows.lines for rows in wave.tables[0].skipped] == [(5,), (3, 4)]
