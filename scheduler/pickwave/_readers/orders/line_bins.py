"""The bin of each order line: the one that it names, or the stock's."""

from collections import defaultdict

from pickwave._readers.answers import answer
from pickwave._readers.orders.order_lines import OrderLines
from pickwave._readers.orders.stock.table import Demand, StockTable
from pickwave._readers.problems import quote
from pickwave_common.floor.grid import Bin

_FAULTS_OF_A_PRODUCT = 3


def prepare_stock(lines: OrderLines, stock: StockTable) -> None:
    """Read the quantities of all ordered products: they limit the lines that name a bin, too."""
    if any(stock.holdings.reserved):
        stock.share_reserved(_demand(lines))
    if stock.holdings.column:
        for sku in dict.fromkeys(lines.products.skus):
            if sku in stock.rows:
                stock.product(sku)


def line_bins(lines: OrderLines, stock: StockTable | None) -> list[int | None]:
    """By row, the bin's index; None if the solver is to choose, or if the row has a fault."""
    named = {text: lines.places.find(text) for text in dict.fromkeys(lines.bins) if text}
    if stock and stock.blocked_places and named:
        _refuse_blocked_bins(lines, stock)
    bins: list[int | None] = []
    for row, found in enumerate(map(named.get, lines.bins)):
        if isinstance(found, str):
            lines.blame(row, found)
            bins.append(None)
        else:
            bins.append(_bin_from_stock(lines, stock, row) if found is None else found)
    return bins


def _demand(lines: OrderLines) -> Demand:
    demand: dict[str, dict[Bin | None, float]] = defaultdict(lambda: defaultdict(float))
    for sku, text, quantity in zip(lines.products.skus, lines.bins, lines.to_pick, strict=True):
        demand[sku][lines.places.bin_of(text) if text else None] += quantity
    return demand


def _refuse_blocked_bins(lines: OrderLines, stock: StockTable) -> None:
    blocked = {(sku, lines.places.bin_of(text)) for sku, text in stock.blocked_places}
    for row, (sku, text) in enumerate(zip(lines.products.skus, lines.bins, strict=True)):
        found = lines.places.bin_of(text) if text else None
        if found and (sku, found) in blocked:
            cause = f"all of {quote(sku)} in bin {found.name} is blocked in {stock.table.file}"
            lines.blame(row, cause, infeasible=True)


def _bin_from_stock(lines: OrderLines, stock: StockTable | None, row: int) -> int | None:
    """The product's only bin, if it has only one."""
    sku = lines.products.skus[row]
    if not stock or not stock.bins:
        cause = "the line has no bin; fill it in, or give the bins with --stock FILE"
        lines.blame(row, cause + _if_no_goods(lines, row))
        return None
    if sku in lines.products.faults:
        return None
    product = stock.product(sku)
    for cause in product.faults[:_FAULTS_OF_A_PRODUCT]:
        is_listed = sku in stock.names
        advice = "" if is_listed or cause.endswith("?") else _if_no_goods(lines, row)
        lines.blame(row, cause + advice, infeasible=is_listed and sku not in stock.rows)
    return product.stock[0].bin if len(product.stock) == 1 else None


def _if_no_goods(lines: OrderLines, row: int) -> str:
    """Advice for a line that may be a charge or a kit, whose order should not be left out."""
    column = lines.products.column
    if not column.cells[row] or column.position < 0 or lines.kit_shares[row] != 1:
        return ""
    flags = answer("", exclude={lines.export.flag_name(column): [column.cells[row]]}).flags
    return f"; if it is no goods, add {flags}, and if it is a kit, --kits FILE"
