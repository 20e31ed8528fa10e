"""What a picker needs on a list: labels, totals, and barcodes that scan from paper."""

import csv
import shutil
import subprocess

import zxingcpp
from msgspec.structs import replace
from PIL import Image

import pickwave
from pickwave._reports.barcodes import barcode_of
from pickwave_common.wave import Line, Order, Trolley
from tests.checker.by_hand import A1, B1, WAVE, with_pick
from tests.reports.browser import examine, printed_pages
from tests.support import require

SHIRT = Line("SHIRT", 1, A1, name="Linen <i>shirt</i>", unit="pc", size="M")
OIL = Line("OIL", 0.1, B1, name="=Olive oil", unit="l", lot="L<7>")


def planned(*orders):
    wave = replace(WAVE, orders=orders, trolley=Trolley(), stock={}, unplanned=())
    wave = replace(wave, source="monday.csv", notes=("9 rows: 6 picked, 3 shipped",))
    return pickwave.solve(wave, method="fifo", router="dp"), wave


def labelled():
    return planned(
        Order("1", (SHIRT, replace(SHIRT, size="L", quantity=2), OIL)),
        Order(
            "2", (replace(SHIRT, quantity=3), replace(OIL, quantity=0.2), replace(OIL, lot="L8"))
        ),
    )


def test_the_csv_has_the_labels_and_totals_after_the_first_seven_columns(tmp_path):
    pickwave.write_plan(*labelled(), tmp_path)
    header, *rows = csv.reader((tmp_path / "picklists.csv").read_text().splitlines())
    assert header[7:13] == ["name", "unit", "lot", "size", "stop_total", "source"]
    assert sorted(row[4:6] + row[7:13] for row in rows) == [
        ["0.1", "1", "'=Olive oil", "l", "L<7>", "", "0.3", "monday.csv"],
        ["0.1", "2", "'=Olive oil", "l", "L8", "", "0.1", "monday.csv"],
        ["0.2", "2", "'=Olive oil", "l", "L<7>", "", "0.3", "monday.csv"],
        ["1", "1", SHIRT.name, "pc", "", "M", "4", "monday.csv"],
        ["2", "1", SHIRT.name, "pc", "", "L", "2", "monday.csv"],
        ["3", "2", SHIRT.name, "pc", "", "M", "4", "monday.csv"],
    ]


def test_a_sheet_says_what_to_take_of_each_product_and_where_to_put_it(tmp_path):
    pickwave.write_plan(*labelled(), tmp_path)
    rows, source, notes = examine(
        tmp_path,
        """const rows = all(".picks tbody tr").map((row) => texts("td", row).slice(2, 6));
        return [rows, texts(".sheet .source"), texts("#reading dd, #notes dd")]""",
    )
    first = rows.index([f"SHIRT {SHIRT.name} size M", "4 pc", "1", "1"])
    assert rows[first + 1 : first + 3] == [
        ["SHIRT", "", "3", "2"],
        [f"SHIRT {SHIRT.name} size L", "2 pc", "2", "1"],
    ]
    assert ["OIL =Olive oil lot L<7>", "0.3 l", "0.1", "1"] in rows
    assert source == ["monday.csv"]
    assert notes.count("9 rows: 6 picked, 3 shipped") == 1


def test_the_checker_refuses_another_size_than_was_ordered():
    plan, wave = labelled()
    (route,) = plan.trolleys
    large = next(number for number, pick in enumerate(route.picks) if pick.size == "L")
    doctored = replace(plan, trolleys=(with_pick(route, large, size="M"),))
    (fault,) = pickwave.check(doctored, wave)
    assert "order '1' gets 3 of 'SHIRT' labelled" in fault


def test_every_barcode_scans_from_the_printed_page_as_its_id(tmp_path):
    require(shutil.which("pdftoppm"), "pdftoppm is not installed")
    ids = ["990017", "7", "#1001", "WH/OUT/00061", 'a b\\^"<&', "Año-ô", "箱-1", "a\tb", "x" * 40]
    ids += ["550e8400-e29b-41d4-a716-446655440000", "SO-2026-000000000012345X"]
    pickwave.write_plan(*planned(*(Order(id, (SHIRT,)) for id in ids)), tmp_path)
    assert len(printed_pages(tmp_path)) == 2
    command = ["pdftoppm", "-r", "300", "-f", "2", "-gray", "-singlefile", "report.pdf", "sheet"]
    subprocess.run(command, cwd=tmp_path, check=True)
    with Image.open(tmp_path / "sheet.pgm") as paper:
        # Several QR codes in one view confuse a reader, so it is also aimed at strips of the page.
        strips = [paper.crop((x, 0, x + 400, 1200)) for x in range(0, paper.width - 400, 150)]
        scanned = {
            code.text
            for view in (paper, *strips)
            for code in zxingcpp.read_barcodes(view, text_mode=zxingcpp.TextMode.Plain)
        }
    assert scanned == {"1", *ids}


def test_an_id_too_long_for_any_barcode_gets_none():
    assert barcode_of("箱" * 200).svg
    assert not barcode_of("x" * 5000).svg
