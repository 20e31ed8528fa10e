"""The rows of a sheet's tables as HTML.

They are most of a large report, and the template engine takes four times as long over them.
"""

from functools import lru_cache
from html import escape

from pickwave._reports.sheets import PickRow

_text = lru_cache(maxsize=2**16)(escape)


def table_rows(rows: list[PickRow], with_orders: bool) -> str:
    """A `<tr>` for each pick. Every text that comes from a user is escaped here."""
    return "\n".join([_table_row(row, with_orders) for row in rows])


def _table_row(row: PickRow, with_orders: bool) -> str:
    pick = row.pick
    if row.total:
        kind = "" if row.starts_stop else ' class="repeat"'
        product = _product(pick.sku, pick.name, pick.size, pick.lot)
        take = f"{row.total} <small>{_text(pick.unit)}</small>" if pick.unit else row.total
    else:
        kind, product, take = ' class="repeat same"', _text(pick.sku), ""
    order = f"<td>{_text(row.order)}" if with_orders else ""
    return (
        f"<tr{kind}><td>{row.stop}<td>{_text(pick.bin)}<td>{product}"
        f"<td>{take}<td>{row.quantity}<td>{pick.basket}{order}"
    )


@lru_cache(maxsize=2**16)
def _product(sku: str, name: str, size: str, lot: str) -> str:
    """The SKU and name, then in bold what a picker must check on the goods."""
    parts = [escape(sku)]
    if name and name != sku:
        parts.append(f"<span>{escape(name)}</span>")
    if size:
        parts.append(f"<b>size {escape(size)}</b>")
    if lot:
        parts.append(f"<b>lot {escape(lot)}</b>")
    return " ".join(parts)
