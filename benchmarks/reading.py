"""Seconds and peak memory to read a large table of order lines, as CSV and as a workbook.

`plain` has four columns and a description. `states` adds what a real export has: a status, a
shipped quantity, units, a site and harmless columns. `stock` is the same without bins, beside a
stock table with reserved and blocked goods.

Each file is read in a new process, whose imports count towards its memory but not its time.
"""

import argparse
import csv
import itertools
import random
import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from string import ascii_uppercase

from benchmarks.table import print_header, print_row

MAX_SECONDS, MAX_MEGABYTES, MAX_RATIO = 10, 1000, 12

LAYOUT = """
[hall]
aisles = 100
first_aisle = "1"
aisle_spacing = 3
slots_per_block = 100
slot_width = 1
cross_aisle_width = 2

[bins]
pattern = "{aisle}-{slot}-{level}"

[trolley]
baskets = 12
basket_units = 20
"""

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_PARTS = {
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}"><Relationship Id="a" '
    f'Type="{_LINK}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
    "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINK}"><sheets>'
    '<sheet name="Orders" sheetId="1" r:id="a"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}"><Relationship Id="a" '
    f'Type="{_LINK}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
}


PRODUCTS = 50_000
STATES = ["Open"] * 7 + ["Shipped", "Cancelled", "On hold"]
PIECES_IN = {"Each": 1, "Box of 6": 6, "Dozen": 12}

Rows = Callable[[int], Iterator[list]]


def bin_of(product: int) -> str:
    return f"{product % 100 + 1:03}-{product // 100 % 100 + 1:03}-{product // 10_000 + 1}"


def plain_rows(count: int) -> Iterator[list]:
    """Orders of about three lines, over 50,000 products in as many bins."""
    rng, order = random.Random(0), 0
    yield ["Order", "SKU", "Description", "Quantity", "Bin"]
    for _ in range(count):
        order += rng.random() < 1 / 3
        product = rng.randrange(PRODUCTS)
        name, quantity = f"Müsli no. {product}", rng.randint(1, 3)
        yield [f"SO-{order:07}", f"{product:06}", name, quantity, bin_of(product)]


def rows_with_states(count: int) -> Iterator[list]:
    rng, plain = random.Random(1), plain_rows(count)
    yield [*next(plain), "Status", "Qty shipped", "UOM", "Warehouse", "Customer", "Unit price"]
    for row in plain:
        order = int(row[0][3:])
        shipped = rng.randint(0, row[3]) if rng.random() < 0.2 else 0
        (unit,) = rng.choices(list(PIECES_IN), [18, 1, 1])
        price = f"{rng.randrange(100, 9999) / 100:.2f}"
        yield [*row, STATES[order % 10], shipped, unit, "Main", f"Customer {order % 9973}", price]


def rows_without_bins(count: int) -> Iterator[list]:
    return (row[:4] + row[5:] for row in rows_with_states(count))


def stock_rows(count: int) -> Iterator[list]:
    """Each product lies in a bin of its own, and is blocked in another."""
    yield ["SKU", "Bin", "On hand", "Reserved", "UOM", "Status"]
    for product in range(count):
        yield [f"{product:06}", bin_of(product), 9000, product % 7, "Each", "Available"]
        yield [f"{product:06}", bin_of(count - 1 - product), 5, 0, "Each", "Quarantine"]


TABLES = {"plain": plain_rows, "states": rows_with_states, "stock": rows_without_bins}


def units_to_pick(rows: Iterator[list]) -> int:
    header, total = next(rows), 0
    for cells in (dict(zip(header, row, strict=True)) for row in rows):
        if cells.get("Status", "Open") == "Open":
            left = cells["Quantity"] - cells.get("Qty shipped", 0)
            total += left * PIECES_IN[cells.get("UOM", "Each")]
    return total


def write_csv(path: Path, rows: Rows, count: int) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows(count))


def write_xlsx(path: Path, rows: Rows, count: int) -> None:
    """Cells as Excel writes them. A workbook library would take longer than all the reading."""
    texts: dict[str, int] = {}

    def cell(reference: str, value: str | int) -> str:
        if isinstance(value, int):
            return f'<c r="{reference}"><v>{value}</v></c>'
        return f'<c r="{reference}" t="s"><v>{texts.setdefault(value, len(texts))}</v></c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, xml in _PARTS.items():
            book.writestr(name, xml)
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(f'<worksheet xmlns="{_MAIN}"><sheetData>'.encode())
            for line, row in enumerate(rows(count), 1):
                cells = (
                    cell(f"{ascii_uppercase[at]}{line}", value) for at, value in enumerate(row)
                )
                sheet.write(f'<row r="{line}" spans="1:{len(row)}">{"".join(cells)}</row>'.encode())
            sheet.write(b"</sheetData></worksheet>")
        shared = "".join(f"<si><t>{text}</t></si>" for text in texts)
        book.writestr("xl/sharedStrings.xml", f'<sst xmlns="{_MAIN}">{shared}</sst>')


def measure(path: Path, layout: Path, stock: Path | None) -> tuple[float, float, float, int]:
    """Wall seconds, processor seconds, peak megabytes, and the units read."""
    from pickwave import read_wave

    wall, processor = time.perf_counter(), time.process_time()
    wave = read_wave(path, layout=layout, stock=stock)
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    units = sum(line.quantity for order in wave.orders for line in order.lines)
    return wall, processor, peak / 1e6 * (1 if sys.platform == "darwin" else 1024), units


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=500_000, help="a tenth of it is also read")
    parser.add_argument("--formats", nargs="+", choices=["csv", "xlsx"], default=["csv", "xlsx"])
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES))
    arguments = parser.parse_args()

    print_header(
        "table", "format", "lines", "file (MB)", "seconds", "processor seconds", "peak (MB)"
    )
    summaries = []
    with tempfile.TemporaryDirectory() as folder:
        layout = Path(folder, "layout.toml")
        layout.write_text(LAYOUT)
        stock = Path(folder, "stock.csv")
        write_csv(stock, stock_rows, PRODUCTS)
        for table, kind in itertools.product(arguments.tables, arguments.formats):
            seconds = []
            for count in (arguments.lines // 10, arguments.lines):
                path = Path(folder, f"orders.{kind}")
                in_new_process(
                    {"csv": write_csv, "xlsx": write_xlsx}[kind], path, TABLES[table], count
                )
                wall, processor, peak, units = in_new_process(
                    measure, path, layout, stock if table == "stock" else None
                )
                if units != units_to_pick(TABLES[table](count)):
                    raise SystemExit(f"{path.name}: the units read are not those left to pick")
                print_row(
                    table, kind, f"{count:,}", path.stat().st_size / 1e6, wall, processor, int(peak)
                )
                seconds.append(wall)
            summaries.append(
                f"{table}, {kind}, {count:,} lines: "
                f"{wall:.1f} s (target for 500,000: under {MAX_SECONDS}), "
                f"{peak:.0f} MB (under {MAX_MEGABYTES}), {wall / seconds[0]:.1f} times as long as "
                f"a tenth of them (at most {MAX_RATIO})"
            )
    print("", *summaries, sep="\n")


if __name__ == "__main__":
    main()
