"""The single-block instances of Heßler and Irnich (Mainz): batching, and single-picker routing."""

import re
from collections.abc import Callable
from pathlib import Path

from pickwave._readers.benchmarks.mainz_header import MainzHeader, is_batching, read_block
from pickwave._readers.benchmarks.rows import Row, check_count, split_rows
from pickwave_common.floor.grid import Bin
from pickwave_common.wave import Line, Order, Stock, Trolley, Wave

_SECTIONS = ("ARTICLE_SECTION", "SKU_SECTION", "ORDER_SECTION")
_START = re.compile(r"\s*(NAME|TYPE)\s*:")
_TELLING_LINE = re.compile(
    r"^\s*(TYPE\s*:\s*(Order_batching|Single_picker)|NUM_AISLES\s*:)", re.MULTILINE
)

Holdings = dict[int, dict[int, float]]
"""For each article, its quantity in each bin."""


def is_mainz(text: str) -> bool:
    head = text[:8192].replace("\r", "\n")
    return bool(_START.match(head) and _TELLING_LINE.search(head))


def read_mainz(text: str, path: Path) -> tuple[Wave, list[int]]:
    """The wave, and the line of each order."""
    head, articles, skus, orders = _split_sections(split_rows(text.replace(":", " "), path))
    header = MainzHeader(head)
    layout, cell_y = read_block(header)
    weights = _read_weights(articles)
    bins, holdings = _read_skus(skus, header, cell_y, weights)
    batching = is_batching(header)
    groups = _split_orders(orders) if batching else [orders]

    # A batching file gives each SKU quantity 1 however many orders ask for it: it is no stock.
    only_bin = {
        article: next(iter(held))
        for article, held in holdings.items()
        if batching and len(held) == 1
    }
    stock = {
        str(article): tuple(Stock(bin, None if batching else units) for bin, units in held.items())
        for article, held in holdings.items()
        if article not in only_bin
    }

    def order(number: int, rows: list[Row]) -> Order:
        lines = (
            Line(str(article), quantity, only_bin.get(article), quantity * weights[article])
            for article, quantity in _read_demand(rows, holdings).items()
        )
        return Order(str(number), tuple(lines))

    wave = Wave(
        layout=layout,
        trolley=Trolley(weight=header.positive("PICKER_CAPACITY")) if batching else Trolley(),
        bins=bins,
        orders=tuple(order(number, rows) for number, rows in enumerate(groups, start=1)),
        stock=stock,
    )
    return wave, [rows[0].line for rows in groups]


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
        has_weight = len(row.words) > 2
        weights[article] = row.amount(_value_at(row, "WEIGHT"), "WEIGHT") if has_weight else 1
    return weights


def _read_skus(
    rows: list[Row], header: MainzHeader, cell_y: Callable[[int], float], weights: dict[int, float]
) -> tuple[tuple[Bin, ...], Holdings]:
    aisles, cells = header.whole("NUM_AISLES", 1), header.whole("NUM_CELLS", 1)
    bins: dict[Bin, int] = {}
    holdings: Holdings = {}
    for row in _counted(rows, "SKUs"):
        article = row.whole(_value_at(row, "ID"), "ID")
        if article not in weights:
            raise row.error(f"unknown article {article}: it is not in ARTICLE_SECTION")
        aisle = row.whole(_value_at(row, "AISLE"), "AISLE", most=aisles - 1)
        cell = row.whole(_value_at(row, "CELL"), "CELL", most=cells - 1)
        side = row.word(_value_at(row, "LEFT_RIGHT_HAND_SIDE"), "the side")
        index = bins.setdefault(Bin(f"{aisle}-{cell}-{side}", aisle, cell_y(cell)), len(bins))
        held = holdings.setdefault(article, {})
        held[index] = held.get(index, 0) + row.amount(_value_at(row, "QUANTITY"), "QUANTITY")
    return tuple(bins), holdings


def _split_orders(rows: list[Row]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    for row in rows[1:]:
        if not groups or row.words[0].startswith("NUM_"):
            groups.append([])
        groups[-1].append(row)
    check_count(rows[0], rows[0].whole(1, "NUM_ORDERS"), len(groups), "orders", rows[-1])
    return groups


def _read_demand(rows: list[Row], holdings: Holdings) -> dict[int, float]:
    """An order's quantity of each article."""
    demand: dict[int, float] = {}
    for row in _counted(rows, "articles"):
        article = row.whole(_value_at(row, "ID"), "ID")
        if article not in holdings:
            raise row.error(f"unknown article {article}: it has no place in SKU_SECTION")
        quantity = row.whole(_value_at(row, "QUANTITY"), "QUANTITY", least=1)
        demand[article] = demand.get(article, 0) + quantity
    if not demand:
        raise rows[0].error("an order needs at least one article")
    return demand
