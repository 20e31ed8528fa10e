"""Seconds and peak memory to read a large table of order lines, as CSV and as a workbook.

Each file is read in a new process, whose imports count towards its memory but not its time.
"""

import argparse
import csv
import random
import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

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


def rows(count: int) -> Iterator[list]:
    """Orders of about three lines, over 50,000 products in as many bins."""
    rng, order = random.Random(0), 0
    yield ["Order", "SKU", "Description", "Quantity", "Bin"]
    for _ in range(count):
        order += rng.random() < 1 / 3
        product = rng.randrange(50_000)
        bin = f"{product % 100 + 1:03}-{product // 100 % 100 + 1:03}-{product // 10_000 + 1}"
        yield [f"SO-{order:07}", f"{product:06}", f"Müsli no. {product}", rng.randint(1, 3), bin]


def write_csv(path: Path, count: int) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows(count))


def write_xlsx(path: Path, count: int) -> None:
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
                cells = (cell(f"{'ABCDE'[at]}{line}", value) for at, value in enumerate(row))
                sheet.write(f'<row r="{line}" spans="1:5">{"".join(cells)}</row>'.encode())
            sheet.write(b"</sheetData></worksheet>")
        shared = "".join(f"<si><t>{text}</t></si>" for text in texts)
        book.writestr("xl/sharedStrings.xml", f'<sst xmlns="{_MAIN}">{shared}</sst>')


def measure(path: Path, layout: Path) -> tuple[float, float, float, int]:
    """Wall seconds, processor seconds, peak megabytes, and the units read."""
    from pickwave import read_wave

    wall, processor = time.perf_counter(), time.process_time()
    wave = read_wave(path, layout=layout)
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
    arguments = parser.parse_args()

    print_header("format", "lines", "file (MB)", "seconds", "processor seconds", "peak (MB)")
    summaries = []
    with tempfile.TemporaryDirectory() as folder:
        layout = Path(folder, "layout.toml")
        layout.write_text(LAYOUT)
        for kind in arguments.formats:
            seconds = []
            for count in (arguments.lines // 10, arguments.lines):
                path = Path(folder, f"orders.{kind}")
                in_new_process({"csv": write_csv, "xlsx": write_xlsx}[kind], path, count)
                wall, processor, peak, units = in_new_process(measure, path, layout)
                if units != sum(row[3] for row in rows(count) if row[3] != "Quantity"):
                    raise SystemExit(f"{path.name}: the units read are not the units written")
                print_row(kind, f"{count:,}", path.stat().st_size / 1e6, wall, processor, int(peak))
                seconds.append(wall)
            summaries.append(
                f"{kind}, {count:,} lines: {wall:.1f} s (target for 500,000: under {MAX_SECONDS}), "
                f"{peak:.0f} MB (under {MAX_MEGABYTES}), {wall / seconds[0]:.1f} times as long as "
                f"a tenth of them (at most {MAX_RATIO})"
            )
    print("", *summaries, sep="\n")


if __name__ == "__main__":
    main()
