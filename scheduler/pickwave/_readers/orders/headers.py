"""What warehouse systems call their columns."""

import re
import unicodedata
from typing import NamedTuple


class Names(NamedTuple):
    """Headers that mean a role, and `vague` ones that count only when no such header is there."""

    clear: frozenset[str]
    vague: frozenset[str] = frozenset()


def header_key(header: str) -> str:
    """A header without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", header[:200]).casefold()))


def header_keys(header: str) -> set[str]:
    """The header's key, and its key without a unit as in "Weight (kg)"."""
    bare = re.sub(r"[(\[][^(\[]*[)\]]$", "", header[:200])
    return {header_key(header), header_key(bare)} - {""}


def _names(clear: str, vague: str = "") -> Names:
    return Names(*(frozenset(map(header_key, text.split(","))) - {""} for text in (clear, vague)))


_SKU = _names(
    "sku, sku code, sku id, item code, item number, item no, product code, product number,"
    "article number, part number, part no, material number, MATNR, Lineitem sku, Variant SKU,"
    "Internal Reference, default_code, Artikelnummer, Artikel-Nr, code article",
    "item, item id, product, product_id, article, material, Order Lines/Product,"
    "order_line/product_id, inventoryItemId, Artikel, artículo",
)
_BIN = _names(
    "bin, bin code, bin name, bin id, bin number, bin location, binLocationId, storage bin,"
    "source bin, source storage bin, pick location, pick bin, WarehouseLocationId, WMSLocationId,"
    "VLPLA, LGPLA, Lagerplatz, emplacement, ubicación",
    "location, locations, location_id, location code, source location, from, warehouse, slot",
)
_UNIT_WEIGHT = "unit weight, weight per unit, weight each, item weight"
_UNIT_VOLUME = "unit volume, volume per unit, volume each, item volume"

ORDER_COLUMNS = {
    "order": _names(
        "order, order id, order number, order no, order nr, order ref, Order Reference,"
        "Sales Order, sales order number, SourceOrderNumber, Source No, Transfer, picking_id,"
        "order name, TANUM, transfer order, Auftrag, Auftragsnummer, commande, pedido",
        "name, reference, source, origin, WarehouseWorkId",
    ),
    "sku": _SKU,
    "quantity": _names(
        "quantity, qty, pcs, pieces, order quantity, order qty, quantity ordered, qty ordered,"
        "pick quantity, pick qty, quantity to pick, qty to pick, Lineitem quantity, stock_qty,"
        "Order Lines/Quantity, order_line/product_uom_qty, product_uom_qty, WorkQuantity,"
        "RemainingWorkQuantity, qtyBase, VSOLM, Menge, quantité, cantidad",
        "units, demand, VSOLA",
    ),
    "bin": _BIN,
    "baskets": _names("baskets, totes, basket count, tote count"),
    "priority": _names("priority, prio, order priority, WorkPriority, Priorität"),
    "due": _names("due, due date, due time, due at, due by, deadline, ship by, cut-off"),
    "release": _names(
        "release time, release at, not before, earliest start", "release, release date"
    ),
    "batch": _names(""),
    "weight": _names("weight, Gewicht"),
    "unit_weight": _names(_UNIT_WEIGHT),
    "line_weight": _names("line weight, total weight"),
    "volume": _names("volume, Volumen"),
    "unit_volume": _names(_UNIT_VOLUME),
    "line_volume": _names("line volume, total volume"),
    "action": _names("WarehouseWorkType, work type, action type"),
}

STOCK_COLUMNS = {
    "sku": _SKU,
    "bin": _BIN,
    "quantity": _names(
        "quantity, qty, available, available quantity, available qty, on hand, quantity on hand,"
        "qty on hand, actual qty, in stock, VERME, Bestand, Menge, quantité, cantidad",
        "stock, units, pcs, GESME",
    ),
    "weight": _names(_UNIT_WEIGHT, "weight, Gewicht"),
    "volume": _names(_UNIT_VOLUME, "volume, Volumen"),
}

ODOO_ORDERS = _names("Transfer, picking_id, Order Reference").clear
"""Odoo names an order on its first line only."""

SAP_QUANTITIES = _names("VSOLM, VSOLA, VERME, GESME").clear
"""SAP keeps these with three decimals, and exports all three."""

SITE_SYSTEMS = _names("Lineitem sku, Lineitem quantity, Bin name, qtyBase").clear
"""In a file with these (Shopify, Business Central), a location is a whole site, never a bin."""
