"""The Foodmart instances of Valle, Beasley and da Cunha: orders, product locations, warehouse."""

import re
from pathlib import Path

from pickwave._readers.benchmarks.foodmart_warehouse import read_warehouse
from pickwave._readers.benchmarks.rows import Row, check_count, split_rows
from pickwave._readers.tables.text import read_text
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin
from pickwave_common.wave import Line, Order, Stock, Trolley, Wave

TROLLEY = Trolley(baskets=8, basket_units=40)
"""The files name no trolley; this is the one of Valle and Beasley (2020)."""

_HEADER = re.compile(r"\s*\d+\s+numProducts\s+product\s+quantity\b", re.IGNORECASE)


def is_foodmart(text: str) -> bool:
    return _HEADER.match(text[:4096]) is not None


def read_foodmart(
    text: str, path: Path, layout: Path | None, stock: Path | None
) -> tuple[Wave, list[int]]:
    """The wave, and the line of each order."""
    if layout is None or stock is None:
        raise InputError(
            f"{path}: Foodmart orders need --layout (such as warehouse_8_1_3_1560) "
            "and --stock (such as productsDB_1560_locations)"
        )
    floor, locations = read_warehouse(layout)
    stock_text = read_text(stock)
    homes = _read_homes(split_rows(stock_text, stock), stock, locations, layout)
    rows = _counted_rows(split_rows(text, path), "orders")
    demands = [_read_demand(row, homes, stock) for row in rows]

    products = sorted(set().union(*demands))
    used = sorted({location for product in products for location in homes[product]})
    index = {location: number for number, location in enumerate(used)}
    only_bin = {p: index[homes[p][0]] for p in products if len(homes[p]) == 1}
    wave = Wave(
        layout=floor,
        trolley=TROLLEY,
        bins=tuple(locations[location] for location in used),
        orders=tuple(
            Order(str(number), tuple(Line(str(p), q, only_bin.get(p)) for p, q in demand.items()))
            for number, demand in enumerate(demands, start=1)
        ),
        stock={
            str(product): tuple(Stock(index[location]) for location in homes[product])
            for product in products
            if product not in only_bin
        },
        notes=(*_end_note(text, path), *_end_note(stock_text, stock)),
    )
    return wave, [row.line for row in rows]


def _end_note(text: str, path: Path) -> list[str]:
    """A cut within the very last number leaves the counts intact; this is its only sign."""
    note = f"{path.name}: its last line has no line end; make sure that it was not cut off"
    return [] if text[-1].isspace() else [note]


def _counted_rows(rows: list[Row], what: str) -> list[Row]:
    """The rows after the count and the header."""
    stated = rows[0].whole(0, f"the number of {what}")
    check_count(rows[0], stated, len(rows[2:]), what, rows[-1])
    return rows[2:]


def _read_homes(
    rows: list[Row], path: Path, locations: dict[int, Bin], layout: Path
) -> dict[int, list[int]]:
    """The locations of each product."""
    if len(rows) < 2 or [word.lower() for word in rows[1].words] != ["id", "location"]:
        raise InputError(
            f"{path}, line 1: not a Foodmart locations file, which starts with a count "
            "and the header 'id location'"
        )
    homes: dict[int, list[int]] = {}
    for row in _counted_rows(rows, "products"):
        product, location = row.whole(0, "the product"), row.whole(1, "the location")
        if len(row.words) > 2:
            raise row.error("expected a product and a location, and nothing more")
        if location not in locations:
            raise row.error(f"location {location} is not in {layout}")
        if location not in homes.setdefault(product, []):
            homes[product].append(location)
    return homes


def _read_demand(row: Row, homes: dict[int, list[int]], stock: Path) -> dict[int, int]:
    """An order's quantity of each product."""
    count = row.whole(0, "the number of products", least=1)
    if len(row.words) != 1 + 2 * count:
        hint = "; is the file cut off?" if len(row.words) <= 2 * count else ""
        raise row.error(
            f"an order of {count} products needs {2 * count} numbers after the count, "
            f"not {len(row.words) - 1}{hint}"
        )
    demand: dict[int, int] = {}
    for index in range(1, 2 * count, 2):
        product = row.whole(index, "a product")
        if product not in homes:
            raise row.error(f"unknown product {product}: it has no location in {stock}")
        demand[product] = demand.get(product, 0) + row.whole(index + 1, "a quantity", least=1)
    return demand
