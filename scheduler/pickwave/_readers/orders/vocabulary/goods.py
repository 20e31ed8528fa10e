"""Words that tell goods from the other lines of an order, and sales from other documents."""

from pickwave._readers.orders.vocabulary.state_words import QUOTED
from pickwave._readers.orders.vocabulary.states import State
from pickwave._readers.orders.vocabulary.words import Words, words_of

_CHARGES = Words("""
    shipping shipment freight postage carriage delivery handling discount coupon voucher promo
    promotion tip gratuity donation fee fees surcharge tax vat subtotal sub_total total rounding
    deposit insurance warranty service services labour labor installation gift_card giftcard
    gift_certificate down_payment downpayment
    versand* porto fracht* rabatt* *gutschein *gebuhr *zuschlag zwischensumme *dienstleistung
    trinkgeld port livraison remise reduction frais sous_total pourboire carte_cadeau
    envio portes descuento propina servicio spedizione sconto verzendkosten korting frete wysylka
    frakt rabat
""")
_OTHER_LINES = Words("""
    comment note text section heading title description memo blank charge resource g_l_account
    gl_account account fixed_asset virtual downloadable digital download dropship drop_ship
    payment markup non_inventory noninventory non_stock nonstock oth_charge tax_item ship_item
    textposition textzeile kommentar sachkonto ressource commentaire texte comentario tekst
""")
_QUALIFIERS = Words("""
    line item standard express ground flat rate free trade cost costs charge charges and sales
    other additional misc percent percentage amount code e de d position artikel
""")
_GOODS = Words("""
    item items product products goods good stock stocked inventory invt part sale simple variation
    variable physical standard normal regular line_item storable consumable material assembly
    finished artikel* ware produkt lagerartikel article produit articulo producto articolo line
""")
KITS = Words("kit bundle set configurable grouped group stuckliste")
KIT_PARTS = Words("component* child komponente* bestandteil* kit_item bundle_item")
_NOT_OUTBOUND = Words("""
    return returns rma credit refund purchase receipt receipts inbound incoming putaway put_away
    retoure* rucksendung gutschrift wareneingang einlagerung retour avoir reception devolucion
    abono reso
""")
_LATER_DOCUMENTS = Words("""
    invoice delivery_note delivery shipment rechnung lieferschein facture bon_de_livraison factura
    albaran fattura ddt factuur pakbon faktura blanket rahmenauftrag
""")
_ORDERS = Words("order orders *auftrag bestellung commande pedido ordine zamowienie")
_SHIPPED_BY_OTHERS = Words("""
    dropship* drop_ship drop_shipment strecke* fba afn wfs fbb lvb amazon 3_pl third_party supplier
    vendor direct_delivery digital download* virtual
""")
_NEVER_ON_A_SHELF = Words("dropship* drop_ship drop_shipment streckengeschaft fba wfs")
_DOCUMENT_FILLERS = Words("order orders sales sale note memo customer document goods")


def is_charge(text: str) -> bool:
    """Whether a product's code or name is only that of a charge, as "Ground shipping" is."""
    words = tuple(word for word in words_of(text) if not word.isdecimal())
    rest = _CHARGES.without(words)
    return rest != words and not _QUALIFIERS.without(rest)


def type_state(cell: str) -> State:
    """What a line's or a document's type says."""
    words = words_of(cell)
    if not cell or _GOODS.covers(words) or KITS.any_in(words) or KIT_PARTS.any_in(words):
        return State.OPEN
    rest = _OTHER_LINES.without(words)
    if is_charge(cell) or (rest != words and not _GOODS.without(_QUALIFIERS.without(rest))):
        # Goods whose stock is not counted may still stand on a shelf.
        return State.DOUBTFUL if words[0].startswith("non") else State.NO_GOODS
    document = _DOCUMENT_FILLERS.without(words)
    if QUOTED.covers(document):
        return State.QUOTED
    if _NOT_OUTBOUND.covers(document):
        return State.NOT_OUTBOUND
    return State.UNKNOWN if document else State.OPEN


def later_documents(types: list[str]) -> list[str]:
    """Among orders, an invoice or a delivery note may repeat goods that an order lists too."""
    if not any(_ORDERS.any_in(words_of(cell)) for cell in types):
        return []
    named = {cell: tuple(word for word in words_of(cell) if word != "sales") for cell in types}
    return [cell for cell in types if _LATER_DOCUMENTS.covers(named[cell])]


def is_shipped_by_others(cell: str) -> bool:
    """Whether the cell names a marketplace's warehouse, a supplier or a download."""
    return _SHIPPED_BY_OTHERS.any_in(words_of(cell))


def is_not_picked(cell: str) -> bool:
    """Whether the cell, under any header, reads like goods that come in or never touch a shelf."""
    words = _DOCUMENT_FILLERS.without(words_of(cell))
    return _NOT_OUTBOUND.covers(words) or _NEVER_ON_A_SHELF.covers(words)
