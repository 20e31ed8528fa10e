"""What each warehouse system exports, and the reading flags."""

import click
import pytest
from click.testing import CliRunner

from pickwave._cli.input_options import input_options
from pickwave._readers import read_wave
from pickwave_common.errors import InputError
from tests.readers.samples import EXPECTED, EXPORTS, HEADER, PLAIN, lines_of


def read_export(name):
    stock = EXPORTS / "shopify-stock.csv" if name == "shopify.csv" else None
    return read_wave(EXPORTS / name, layout=EXPORTS / "layout.toml", stock=stock)


@pytest.mark.parametrize(
    ("name", "prefix"),
    [
        ("plain.csv", ""),
        ("odoo.csv", "WH/PICK/0"),
        ("erpnext.csv", "SAL-ORD-"),
        ("dynamics.txt", "SO-"),
        ("sap.csv", "000000"),
        ("shopify.csv", "#"),
    ],
)
def test_every_export_gives_the_same_lines_with_no_options(name, prefix):
    assert lines_of(read_export(name)) == [(prefix + order, *rest) for order, *rest in EXPECTED]


def test_the_notes_say_how_the_file_was_read():
    notes = "\n".join(read_export("sap.csv").notes + read_export("dynamics.txt").notes)
    assert "'TANUM' as order, 'MATNR' as sku, 'VSOLM' as quantity, 'VLPLA' as bin" in notes
    assert "cp1252" in notes
    assert "1,000 has a decimal comma: SAP" in notes
    assert "skipped 23 lines" in notes


def test_the_web_shop_is_read_as_it_stands(data):
    wave = read_wave(data / "ecommerce/lines.csv", layout=data / "ecommerce/layout.toml")
    assert len(wave.orders) == 3584
    assert lines_of(wave)[0] == ("3780678", "399573", 1, "A1119504")


def test_benchmark_formats_are_told_by_content(data):
    folder = data / "foodmart"
    files = {
        "layout": folder / "warehouse_8_1_3_1560",
        "stock": folder / "productsDB_1560_locations",
    }
    assert len(read_wave(folder / "smallInstances/instances_d5_ord5", **files).orders) == 5
    mainz = min((data / "mainz/henn").iterdir())
    assert read_wave(mainz).trolley.weight
    with pytest.raises(InputError, match="stands alone"):
        read_wave(mainz, **files)


def test_shopify_location_is_never_taken_for_a_bin(desk):
    assert "--stock" in desk.refusal((EXPORTS / "shopify.csv").read_bytes())


def test_stock_of_two_sites_is_not_mixed(desk):
    orders = "order,sku,quantity\n1,a,1\n"
    stock = "SKU,Location,Bin name\na,North,A-01-1\na,South,B-01-1\n"
    assert "several sites" in desk.refusal(orders, stock)
    assert len(desk.read(orders, stock, columns={"stock.bin": "Bin name"}).stock["a"]) == 2


def test_a_vague_header_is_the_bin_only_if_it_holds_bins(desk):
    orders = "order,sku,qty,Warehouse,Location\n1,a,1,Main,A-01-1\n"
    assert desk.lines(orders) == [("1", "a", 1, "A-01-1")]
    orders = "Sales Order,Item,Qty,Warehouse\n1,a,1,Stores - ACME\n"
    assert desk.lines(orders, "item,warehouse\na,B-01-1 - ACME\n") == [("1", "a", 1, "B-01-1")]


def test_name_is_the_order_only_in_a_shopify_file(desk):
    assert "--column order=" in desk.refusal("Ordre,Name,sku,qty,bin\n1,Salt,a,1,A-01-1\n")


def test_a_blank_order_continues_the_one_above_only_for_odoo(desk):
    orders = HEADER + "1,a,1,A-01-1\n,b,1,A-01-1\n"
    assert "line 3: order is empty" in desk.refusal(orders, skip_bad_orders=True)


def test_odoo_sales_orders_are_read_with_a_stock_table(desk):
    orders = "Order Reference,Order Lines/Product,Order Lines/Quantity\nS1,[a] X,1\n,[b]\u00a0Y,2\n"
    stock = "Product,Location\n[a] X,WH/Stock/A-01-1\n[b] Y,WH/Stock/B-01-1\n"
    assert desk.lines(orders, stock) == [("S1", "a", 1, "A-01-1"), ("S1", "b", 2, "B-01-1")]


def test_an_unknown_work_type_is_not_skipped_in_silence(desk):
    orders = "order,work type,sku,qty,bin\n1,Nachschub,a,1,A-01-1\n"
    assert "line 2: work type 'Nachschub'" in desk.refusal(orders)
    assert len(desk.lines(orders, columns={"action": None})) == 1


def test_two_candidate_columns_are_a_question_only_if_they_differ(desk):
    header = "order,sku,Qty,Qty (in Stock UOM),bin\n"
    assert desk.lines(header + "1,a,2,2,A-01-1\n")[0][2] == 2
    orders = header + "1,a,2,12,A-01-1\n"
    assert "--column quantity=" in desk.refusal(orders)
    assert desk.lines(orders, columns={"quantity": "qty (in stock uom)"})[0][2] == 12


def test_columns_of_one_header_are_told_apart_by_number(desk):
    orders = "order,sku,Qty,Qty,bin\n1,a,2,12,A-01-1\n"
    assert "'Qty#1' and 'Qty#2'" in desk.refusal(orders)
    assert desk.lines(orders, columns={"quantity": "Qty#2"})[0][2] == 12


def test_unknown_headers_are_listed_and_can_be_named(desk):
    orders = PLAIN.replace("order,sku,quantity", "Beleg,sku,quantty")
    message = desk.refusal(orders)
    assert "--column order=NAME" in message
    assert "did you mean 'quantty'" in message
    assert "did you mean 'Beleg'" in desk.refusal(orders, columns={"order": "Belg"})
    assert desk.lines(orders, columns={"order": "Beleg", "quantity": "quantty"}) == EXPECTED


def test_product_and_quantity_may_be_left_out_on_request(desk):
    lines = desk.lines("order,bin\n1,A-01-1\n1,A-01-1\n", columns={"sku": None, "quantity": ""})
    assert lines == [("1", "A-01-1", 2, "A-01-1")]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"columns": {"oder": "x"}}, "did you mean 'order'"),
        ({"columns": {"order": None}}, "cannot be left out"),
        ({"columns": ["order=x"]}, "must map"),
        ({"decimal": ","}, "point or comma"),
        ({"dates": "dmy"}, "day-first"),
        ({"due_window": float("nan")}, "one minute or more"),
        ({"due_window": 30}, "needs a due column"),
        ({"urgent": "low"}, "needs a priority column"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"sheet": "Orders"}, "text file"),
    ],
)
def test_a_wrong_setting_is_named(desk, keywords, cause):
    assert cause in desk.refusal(PLAIN, **keywords)


def test_missing_files_are_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: no such file"):
        read_wave(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="needs --layout"):
        read_wave(EXPORTS / "plain.csv")


def test_the_flags_become_the_keywords_of_read_wave(desk):
    path, waves = desk.write("o.csv", "Beleg;sku;qty;bin\n1;a;1,000;A-01-1\n2;a;1;Z\n"), []

    @click.command()
    @input_options
    def command(inputs):
        waves.append(read_wave(path, **inputs))

    flags = [f"--layout={EXPORTS / 'layout.toml'}", "--decimal=comma", "--skip-bad-orders"]
    CliRunner().invoke(command, [*flags, "--column", "order=Beleg"], catch_exceptions=False)
    assert lines_of(waves[0]) == [("1", "a", 1, "A-01-1")]
    assert "ROLE=NAME" in CliRunner().invoke(command, ["--column", "Beleg"]).output
