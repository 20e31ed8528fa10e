"""What warehouse systems call the columns that every wave needs: order, product, bin and so on."""

from pickwave._readers.tables.header_names import Names, header_key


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
        "num, name, reference, source, origin, WarehouseWorkId",
    ),
    "sku": _SKU,
    "quantity": _names(
        "quantity, qty, pcs, pieces, order quantity, order qty, quantity ordered, qty ordered,"
        "Lineitem quantity, product_uom_qty, WorkQuantity, Menge, quantité, cantidad",
        "units, demand, unidades",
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

VARIANT_ROLES = ("size", "colour", "variant", "lot")
_SHARED_DETAILS = (
    "name",
    "unit",
    "pack_size",
    "weight_unit",
    "volume_unit",
    "state",
    "site",
    "zone",
)

ORDER_DETAILS = (*_SHARED_DETAILS, *VARIANT_ROLES, "outstanding", "done", "cancelled", "factor")
"""The further roles that --column may give or take away; several columns may share one."""

STOCK_DETAILS = (*_SHARED_DETAILS, *VARIANT_ROLES, "available", "reserved", "blocked")

STOCK_COLUMNS = {
    "sku": _SKU,
    "bin": _BIN,
    "quantity": _names(
        "quantity, qty, on hand, quantity on hand, qty on hand, actual qty, in stock, Bestand,"
        "Menge, quantité, cantidad",
        "stock, units, pcs, pieces",
    ),
    "weight": _names(_UNIT_WEIGHT, "weight, Gewicht"),
    "volume": _names(_UNIT_VOLUME, "volume, Volumen"),
}


_ID_WORDS = (
    *("id", "no", "nr", "nbr", "num", "number", "nummer", "numero", "ref", "reference"),
    *("code", "kod", "kodu", "koodi", "key"),
)


def _numbered(things: str) -> frozenset[str]:
    """The keys of all the usual headers for the number of these things."""
    before = (*_ID_WORDS, "n", "numer", "codigo", "codice", "cod", "cislo", "номер", "код")
    links = ("", "de", "d", "del", "dela", "do", "da")
    return frozenset(
        key
        for thing in _names(things).clear
        for key in (
            *(thing + word for word in _ID_WORDS),
            *(word + link + thing for word in before for link in links),
        )
    )


FURTHER_HEADERS = {
    "order": (
        _numbered(
            "order, sales order, SO, SOP, customer order, Auftrag, Auftrags, Bestell, commande"
        )
        | _numbered("pedido, ordine, ordre, bestel, encomenda, zamówienia, objednávky, tilaus")
        | _numbered("ord, sipariş, rendelés, заказа")
        | _names(
            "Bestellung, bestelling, ordine, zamówienie, Kundenauftrag, SO, encomenda, objednávka,"
            "заказ, 订单号, 订单编号, 注文番号, 受注番号"
        ).clear,
        _numbered("document, doc, Beleg, pick, pick list, delivery, shipment, Lieferschein, sale")
        | _numbered("pièce, documento, dokumentu, dokladu, Lieferung, picking")
        | _names(
            "sales document, Verkaufsbeleg, pick list, delivery note, Lieferschein, Lieferung,"
            "outbound delivery, warehouse order"
        ).clear,
        _numbered("invoice, transaction, Rechnungs"),
    ),
    "sku": (
        _numbered("stock, part, Artikel, Art, article, artículo, articolo, produit, producto")
        | _numbered("prodotto, produto, produktu, towaru, vare, Material, inventory item, Produkt")
        | _numbered("zboží, tuote, stok, artigo, Varianten, товара")
        | _names(
            "ordered item, inventory id, cikkszám, артикул, 商品コード, 商品编码, 货号,"
            "item sku, product sku, seller sku, merchant sku, line sku, product reference,"
            "Product/Internal Reference, item ref, product ref, product no, item num"
        ).clear,
    ),
    "bin": (
        _numbered("bin, Lagerplatz, emplacement, shelf location")
        | _names(
            "item bin, from bin, default bin, picking location, shelf location,"
            "Lagerfach, Stellplatz, ubicazione, localização, lokalizacja, lagerplats, hylleplass"
        ).clear,
    ),
}
"""Headers that count, from the first set to the last, where a role has no clear header."""

FURTHER_VAGUE_HEADERS = {
    "sku": _names(
        "produit, producto, prodotto, articolo, Produkt, part, référence, referencia, artigo"
    ),
    "bin": _names(
        "stock location, item location, storage location, warehouse location,"
        "location name, shelf, Lagerort, Fach, Platz, locatie, place, locator"
    ),
}

LINE_IDS = _names("item id, line id, order item id, line no, line, line number, id, pos").clear
"""The columns by which a kit's part may name its parent line."""
