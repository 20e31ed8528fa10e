"""The single-block instances of Heßler and Irnich (Mainz): batching, and single-picker routing."""

import re
from collections.abc import Callable
from pathlib import Path

from pickwave._readers.benchmarks.rows import Row, check_count, split_rows
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import MAX_AISLES, Aisle, Bin, Layout
from pickwave_common.wave import Line, Order, Stock, Trolley, Wave

_SECTIONS = ("ARTICLE_SECTION", "SKU_SECTION", "ORDER_SECTION")
_START = re.compile(r"\s*(NAME|TYPE)\s*:")
_SIGN = re.compile(r"^\s*(TYPE\s*:\s*(Order_batching|Single_picker)|NUM_AISLES\s*:)", re.MULTILINE)

Shelves = dict[int, dict[int, float]]
"""For each article, its quantity in each bin."""


def is_mainz(text: str) -> bool:
    head = text[:8192].replace("\r", "\n")
    return bool(_START.match(head) and _SIGN.search(head))


def read_mainz(text: str, path: Path) -> tuple[Wave, list[int]]:
    """The wave, and the line of each order."""
    head, articles, skus, orders = _split_sections(split_rows(text.replace(":", " "), path))
    header = _Header(head)
    layout, cell_y = _read_layout(header)
    weights = _read_weights(articles)
    bins, shelves = _read_skus(skus, header, cell_y, weights)
    batching = _is_batching(header)
    groups = _split_orders(orders) if batching else [orders]

    # A batching file gives each SKU quantity 1 however many orders ask for it: it is no stock.
    only_bin = {a: next(iter(held)) for a, held in shelves.items() if batching and len(held) == 1}
    stock = {
        str(article): tuple(Stock(b, None if batching else q) for b, q in held.items())
        for article, held in shelves.items()
        if article not in only_bin
    }

    def order(number: int, rows: list[Row]) -> Order:
        demand = _read_demand(rows, shelves).items()
        lines = (Line(str(a), q, only_bin.get(a), q * weights[a]) for a, q in demand)
        return Order(str(number), tuple(lines))

    wave = Wave(
        layout=layout,
        trolley=Trolley(weight=header.positive("PICKER_CAPACITY")) if batching else Trolley(),
        bins=bins,
        orders=tuple(order(number, rows) for number, rows in enumerate(groups, start=1)),
        stock=stock,
    )
    return wave, [rows[0].line for rows in groups]


class _Header:
    """The `KEY : value` lines at the top."""

    def __init__(self, rows: list[Row]) -> None:
        self._last = rows[-1]
        self._rows = {row.words[0]: row for row in rows}

    def __getitem__(self, key: str) -> Row:
        if key not in self._rows:
            raise self._last.error(f"the header ends without {key}")
        return self._rows[key]

    def whole(self, key: str, least: int, most: int = 10**9) -> int:
        return self[key].whole(1, key, least, most)

    def positive(self, key: str) -> float:
        if not (value := self[key].amount(1, key)):
            raise self[key].error(f"{key} must be above zero")
        return value

    def choice(self, key: str, *allowed: str) -> str:
        if (word := self[key].word(1, f"the value of {key}").lower()) not in allowed:
            raise self[key].error(f"{key} must be {' or '.join(allowed)}, not {word[:40]!r}")
        return word


def _is_batching(header: _Header) -> bool:
    single = "single_picker_routing"
    kinds = ("order_batching", single, f"{single}_with_scattered_storage")
    return header.choice("TYPE", *kinds) == "order_batching"


def _split_sections(rows: list[Row]) -> list[list[Row]]:
    """The header's rows, then each section's."""
    sections: list[list[Row]] = [[]]
    endings = iter((*_SECTIONS, "EOF"))
    awaited = next(endings)
    for row in rows:
        if not awaited:
            raise row.error("text after EOF; a file holds one instance")
        if row.words[0] not in (*_SECTIONS, "EOF"):
            sections[-1].append(row)
        elif row.words[0] != awaited:
            raise row.error(f"expected {awaited} before {row.words[0]}")
        elif not sections[-1]:
            raise row.error(f"the section before {awaited} is empty")
        else:
            sections.append([])
            awaited = next(endings, "")
    if awaited:
        raise rows[-1].error(f"the file ends without {awaited}; is it cut off?")
    return sections[:-1]


def _read_layout(header: _Header) -> tuple[Layout, Callable[[int], float]]:
    """The layout with y = 0 on the depot's cross-aisle, and the y of a cell (0 is the top one)."""
    header.choice("LAYOUT", "single-block")
    aisles, cells = header.whole("NUM_AISLES", 1, MAX_AISLES), header.whole("NUM_CELLS", 1)
    home = header.whole("DEPOT_AISLE", 0, aisles - 1)
    at_top = header.choice("DEPOT_LOCATION", "top", "bottom") == "top"
    spacing, step, top, bottom = (
        header.positive(f"DISTANCE_{name}")
        for name in ("AISLE_TO_AISLE", "CELL_TO_CELL", "TOP_TO_CELL", "BOTTOM_TO_CELL")
    )
    link = float(header["DISTANCE_TOP_OR_BOTTOM_TO_DEPOT"].amount(1, "the depot's distance"))
    xs = [round(float(number * spacing), 9) for number in range(aisles)]
    try:
        layout = Layout(
            aisles=tuple(Aisle(str(number), x) for number, x in enumerate(xs)),
            cross_aisles=(0.0, round(float(top + (cells - 1) * step + bottom), 9)),
            depot=(xs[home], 0.0 - link),
            depot_links=tuple(link if number == home else None for number in range(aisles)),
        )
    except InputError as error:
        raise header["LAYOUT"].error(str(error)) from None

    def cell_y(cell: int) -> float:
        return round(float(top + cell * step if at_top else bottom + (cells - 1 - cell) * step), 9)

    return layout, cell_y


def _counted(rows: list[Row], what: str) -> list[Row]:
    """The rows below a `NUM_... : count` line."""
    if not rows[0].words[0].startswith("NUM_"):
        raise rows[0].error(f"expected the number of {what}")
    check_count(rows[0], rows[0].whole(1, rows[0].words[0]), len(rows) - 1, what, rows[-1])
    return rows[1:]


def _value_at(row: Row, key: str) -> int:
    """The index of the word after `key`."""
    if key not in row.words:
        raise row.error(f"{key} is missing")
    return row.words.index(key) + 1


def _read_weights(rows: list[Row]) -> dict[int, float]:
    weights: dict[int, float] = {}
    for row in _counted(rows, "articles"):
        article = row.whole(_value_at(row, "ID"), "ID")
        if article in weights:
            raise row.error(f"article {article} is listed twice")
        weighed = len(row.words) > 2
        weights[article] = row.amount(_value_at(row, "WEIGHT"), "WEIGHT") if weighed else 1
    return weights


def _read_skus(
    rows: list[Row], header: _Header, cell_y: Callable[[int], float], weights: dict[int, float]
) -> tuple[tuple[Bin, ...], Shelves]:
    aisles, cells = header.whole("NUM_AISLES", 1), header.whole("NUM_CELLS", 1)
    bins: dict[Bin, int] = {}
    shelves: Shelves = {}
    for row in _counted(rows, "SKUs"):
        article = row.whole(_value_at(row, "ID"), "ID")
        if article not in weights:
            raise row.error(f"unknown article {article}: it is not in ARTICLE_SECTION")
        aisle = row.whole(_value_at(row, "AISLE"), "AISLE", most=aisles - 1)
        cell = row.whole(_value_at(row, "CELL"), "CELL", most=cells - 1)
        side = row.word(_value_at(row, "LEFT_RIGHT_HAND_SIDE"), "the side")
        index = bins.setdefault(Bin(f"{aisle}-{cell}-{side}", aisle, cell_y(cell)), len(bins))
        held = shelves.setdefault(article, {})
        held[index] = held.get(index, 0) + row.amount(_value_at(row, "QUANTITY"), "QUANTITY")
    return tuple(bins), shelves


def _split_orders(rows: list[Row]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    for row in rows[1:]:
        if not groups or row.words[0].startswith("NUM_"):
            groups.append([])
        groups[-1].append(row)
    check_count(rows[0], rows[0].whole(1, "NUM_ORDERS"), len(groups), "orders", rows[-1])
    return groups


def _read_demand(rows: list[Row], shelves: Shelves) -> dict[int, float]:
    """An order's quantity of each article."""
    demand: dict[int, float] = {}
    for row in _counted(rows, "articles"):
        article = row.whole(_value_at(row, "ID"), "ID")
        if article not in shelves:
            raise row.error(f"unknown article {article}: it has no place in SKU_SECTION")
        quantity = row.whole(_value_at(row, "QUANTITY"), "QUANTITY", least=1)
        demand[article] = demand.get(article, 0) + quantity
    if not demand:
        raise rows[0].error("an order needs at least one article")
    return demand
