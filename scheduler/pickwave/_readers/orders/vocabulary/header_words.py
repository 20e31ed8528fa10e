"""The words of headers, by what they say about a column. `header_roles` puts them together."""

from pickwave._readers.orders.vocabulary.words import Words

# Columns that change nothing.
MONEY = Words("""
    price* cost* amount total subtotal value rate tax* vat gst discount* currency margin fee fees
    charge_amount balance_due outstanding_balance revenue *preis* *betrag *wert mwst ust *steuer*
    rabatt* wahrung *kosten prix montant tva remise precio importe iva prezzo importo prijs bedrag
    btw cena kwota pris eur usd gbp
""")
CONTACT = Words("""
    address* addr street city town zip zipcode postcode postal country county province region
    phone tel telephone mobile fax email mail bill_to ship_to sold_to post_to deliver_to
    shipped_to delivered_to recipient *adresse strasse plz ort stadt land bundesland telefon ville
    pays direccion ciudad pais provincia indirizzo adres url image
""")
REMARKS = Words("""
    note notes comment* remark* memo message instruction* tag tags *bemerkung* kommentar* notiz*
    hinweis* remarque* observa* opmerking* uwagi feedback
""")
PARTY = Words("""
    customer* client* buyer company contact account vendor supplier manufacturer brand salesman
    salesperson sales_rep employee operator user carrier courier via channel marketplace
    market shop store kunde* lieferant* hersteller firma spediteur versandart transporteur
    transportista klant* klient* billing shipping_method shipping_service ship_method
    service_level shipping_type delivery_type delivery_method terms method
    loyalty membership vip marital lieferart
""")
PAPERWORK = Words("""
    invoic* billing billed tax* vat print* label email* sync* export* import* marketing edi
    notification accounting rechnung* factur* fattur* ship_complete complete_delivery
""")
IDENTIFIER = Words("""
    id no nr num number *nummer numero ref reference code barcode ean upc gtin isbn asin hs line
    pos position seq sequence index rank row year week month day days age percent pct handle
""")
CATALOGUE = Words("category kategorie categorie group class family abc length width height depth")
DESTINATION = Words("""
    to dest destination target ziel* nach put receiving delivery_location delivery_site
    shipping_location delivery_zone shipping_zone delivery_area time_zone sales_area
    drop pickup pick_up delivery_depot delivery_hub sort_hub sales_org sales_branch
""")

# Quantities.
QUANTITY = Words("""
    *qty* *quantit* *menge* *anzahl qte qta q_ta cantidad* cant aantal ilosc antal qtd
    antall maara mnozstvi pocet miktar* adet mennyiseg cantitate qtde qnty количество кол_во
    *数量*
    quantidade*
""")
PLAIN_QUANTITY = Words("""
    qty quantity quantite quantita quantidade menge anzahl qte qta q_ta cantidad cant aantal ilosc
    antal qtd artikelmenge positionsmenge qtyordered qtyord quantityordered
    cases boxes cartons packs
    antall maara mnozstvi pocet miktar adet mennyiseg cantitate qtde qnty количество кол_во
    数量
""")
UNIT_OF_QUANTITY = Words("*mengeneinheit quantity_unit qty_unit unit_of_quantity quantity_uom")
PIECES = Words("units pcs pieces items stuck unidades")
ORDERED = Words("""
    order ordered ord purchased sold requested required demand demanded sales bestellt* bestell*
    auftrag* soll* commande* pedid* solicitad* ordinat* besteld zamowion*
    original orig req reqd bestallt bestilt tilattu objednan* encomendad*
""")
OUTSTANDING = Words("""
    *outstanding* *remain* open unshipped unfulfilled unpicked undelivered fulfillable left balance
    to_ship to_pick to_deliver to_handle to_fulfill to_fulfil to_despatch to_dispatch to_send
    to_be_picked to_be_shipped to_be_delivered not_shipped not_delivered pick_qty pick_quantity
    qty_due quantity_due pending offen* rest restmenge restant* reste reliquat zu_liefern
    a_livrer a_expedier a_preparer pendiente* pendente residu* da_evadere openstaand te_leveren
    pozostal*
    resterande kvar zbyva kalan do_realizacji do_wydania saldo_a_entregar por_entregar da_spedire
    da_consegnare te_picken
""")
DONE_AMOUNT = Words("""
    *shipped* *picked* *delivered* geliefert* ausgeliefert* versendet* kommissioniert* shp
    ausgefuhrt*
    issued supplied sent pakd *despatched* *dispatched* *fulfilled* on_shipments liefermenge_bisher
    gel
""")
NET_OF = Words("net netto less minus after excl")
BASE_UNIT = Words("""
    base basis* stock_uom stock_qty stock_unit stock_units lagereinheit eaches total_units
    total_pieces total_pcs
""")
VAGUE_AMOUNT = Words("amount total")
PER_PACK = Words("""
    per pro je par por pack_qty case_qty carton_qty box_qty pack_quantity case_quantity
""")
NEVER_COUNTS = Words("done closed complete completed finished erledigt abgeschlossen fertig")
PERCENT = Words("percent percentage pct per_delivered per_picked prozent")
PICKING = Words("pick* gepickt kommissioniert")
NOT_THE_LINES = Words("""
    hand onhand available stock min minimum max maximum total parcel* packages pakete* colli
    gesamt* *bestand* verfugbar* break lines
""")
LINE = Words("""
    line lines lineitem item items product article artikel position pos row work of the in de du
    ligne linea produit producto riga
""")
PRODUCT = Words("sku item product article artikel part code no number")
SUBSTITUTE = Words("""
    substitut* subst replacement replace_with ersatz* remplacement sustitut* sostitut* vervang*
""")
REFUND = Words("refund* *erstatt* rembours* reembols* rimbors*")
RETURN = Words("return* retour* devuel* rma")

# Stock.
ON_HAND = Words("""
    on_hand onhand soh qoh in_stock stock physical* actual balance closing current inventory level
    *bestand existencia* giacenza voorraad stan saldo total count
""")
AVAILABLE = Words("""
    avail* free unrestricted sellable *verfugbar* frei* disponib* beschikba* vrij* dostepn*
    atp
""")
NOT_IN_THE_BIN = Words("""
    incoming inbound expected ordered on_order purchase* min minimum max maximum reorder* safety
    opening in_qty out_qty projected forecast* planned capacity counted difference sold
    mindest* melde* bestellt* zulauf
""")
EXPIRY = Words("""
    expir* exp_date best_before use_by bbd sled mhd *haltbar* verfall* peremption dlc dluo caducidad
    scadenza tht validade
""")

# States.
STATUS = Words("""
    *status* stat sts state stage etat statut estado stato situacao situazione stav tila durum
    allapot stare tilstand статус состояние κατασταση *状态* *狀態* ステータス
    durumu
""")
ORDER_PROGRESS = Words("""
    order* sales so document doc line lines lineitem item pick* ship* fulfil* deliver* dispatch
    despatch work task wms warehouse current overall header row code id name text description
    auftrag* bestell* position* liefer* versand* beleg* kommission* commande ligne livraison
    expedition pedido linea envio ordine riga zamowienia de du del della la
    dtl detail flow siparis objednavky encomenda
""")
STOCK_CONDITION = Words("""
    condition disposition quality qc stock_type stock_category zustand bestandsart
    bestandsqualifikation
    inventory_type special_stock sonderbestand*
""")
GO_AHEAD = Words("""
    released approved authorised authorized confirmed ready open requires_shipping shippable
    needs_shipping physical active freigegeben freigabe bestatigt offen valide
""")
USABLE = Words("""
    pickable sellable saleable usable nettable active allow_picking verkaufbar aktiv allow_pick
    can_pick reservable allocatable plockbar
""")
MAY_BE_DONE_OR_APPROVED = Words("confirmed bestatigt quittiert")
PLAIN_ADJECTIVES = Words("open offen ready physical active")
"""Those of `GO_AHEAD` that may describe anything, as in "Open box"."""
OF_THE_GOODS = Words(
    "allow* cancellable cancelable refundable pre_packed vacuum flat_packed gift_packed"
)
"""With one of these, a word for a state says what is possible or how goods are made."""
NOT_GOODS_FLAG = Words("""
    virtual digital downloadable dropship* drop_ship drop_shipment strecke* is_service is_gift_card
""")
MAYBE_OUT = Words(
    "backorder* back_order back_ordered preorder* pre_order sent invoiced paid bezahlt"
)
MAYBE_DONE = Words("""
    tracking* ship_date shipment_date shipping_date dispatch_date despatch_date pick_date
    completion versanddatum sendungsnummer date_d_expedition fecha_de_envio fecha_envio
    goods_issue warenausgang* lieferschein* delivery_note packing_slip waybill awb shipment_no
    shipment_id shipment_number bon_de_livraison albaran ddt pakbon* lieferdatum_ist
    fulfilment_date fulfillment_date actual_delivery data_spedizione data_di_spedizione
    verzenddatum data_wysylki data_de_envio date_expedition pod_date gi_date pgi left_warehouse
    date_out pick_confirmed pick_confirmation picking_confirmed ship_confirmed
    manifest* consignment_no consignment_number consignment_id bill_of_lading bol merged_into
    replaced_by superseded_by
""")
# Over a column of yes and no, these may mark the lines that are not to be picked.
SUSPECT_FLAG = Words("""
    remov* test dummy duplicate exclud* skip* ignor* omit* suppress* inactive disabled obsolete
    lock* stop* block* processed posted sent issued supplied scanned loaded collected service
    invalid valid pick picking pickable ship shipping stocked stock goods inventory free_text
    canc cncl cxl cnl hld shp shpd cmp cmpl compl del dlv dlvd clsd pckd blk
    verarbeitet bearbeitet gebucht traite traitee procesado elaborato verwerkt
    return quote only direct awaiting payment unpaid needs review include ok credit lieferbar
    transit empty leer
    optional option alternative* alternativ* eventual* superseded replaced merged latest old history
    cross_dock crossdock xdock special_order made_to_order
""")
SUSPECT_STOCK_FLAG = Words("""
    written_off write_off writeoff consign* bonded in_bond bin_frozen location_frozen
    count_in_progress counting stocktake allowed
""")
"""Over a column of yes and no in the stock, these too may mark goods that are not to be taken."""
RISK = Words("fraud credit risk bonitat*")
CHECK = Words("check checks result screening *prufung")
# Over a column that says who ships the line.
FULFILLER = Words("""
    fulfilled_by shipped_by fulfillment_type fulfilment_type fulfillment_method fulfilment_method
    fulfillment_channel fulfilment_channel fulfillment_entity fulfillment_service fulfilment_service
    fulfillment_mode fulfilment_mode supply_type supply_source sourcing
""")
FLAG_FILLERS = Words("""
    is has was been flag fully all already by customer credit for of y n yes no goods actual
    actually ist bereits
    flg ind indicator kz kennzeichen mark marked when time timestamp utc
    so_far to_date previously deja ya gia reeds bisher
""")
PLANNED = Words("""
    request* expect* plan* promis* due estimated scheduled latest earliest target required wunsch*
    geplant* prevu* previst* before after
""")
TIME = Words("date time at on am until *datum *zeit fecha data le")
REASON = Words("reason code block *grund *sperre motif motivo")

# Kinds of line.
TYPE = Words("type *typ kind art *art tipo soort rodzaj")
OF_A_LINE = Words("line lineitem row display position* pos zeile* ligne linea riga regel*")
OF_AN_ORDER = Words("""
    order document doc transaction operation movement record auftrag* beleg* vorgang* commande
    pedido documento
    dokument* piece
""")
OF_A_TASK = Words("task activity operation action movement work type kind vorgang* bewegung*")
LINE_NUMBER = Words("line pos position* zeile ligne linea riga regel")
REVISION = Words("revision rev version amendment")
PARENT = Words("parent* bundled_by part_of kit_sku bundle_sku vater*")

# Units.
UNIT = Words("""
    uom uo_m um unit units *einheit me unite unidad unita eenheid jednostka jm enhet j_m enhed
    yksikko birim mj unidade u_m u_of_m
""")
UNIT_FILLERS = Words("of measure code name sales selling order usage de mesure medida di misura")
STOCK_UNIT = Words("stock stocking base inventory basis* lager*")
OF_A_UNIT = Words("uom measure einheit unit")
FACTOR = Words("conversion* factor multiplier umrechnung* faktor facteur num_per_msr")
PACK_SIZE = Words("""
    pack_size packsize case_size case_pack casepack box_size carton_size inner_pack vpe
    packungsgrosse gebindegrosse inhalt colisage pcb
    multipack
""")
WEIGHT = Words("weight* *gewicht* poids peso")
VOLUME = Words("volume* *volumen*")

# Identity.
SITE = Words("""
    warehouse* whse whs wh site plant depot facility branch building dc location locations
    fulfillment_center fulfilment_centre distribution_center lager lagerort lagername lagernummer
    warenlager standort werk niederlassung entrepot almacen bodega magazzino magazijn armazem
    magazyn sklad varasto raktar склад 仓库 ship_from ships_from shipped_from
    hub fc org subinventory gebaude gebouw batiment edificio deposito vestiging depo 倉庫
    fulfilling_store dispatch_store picking_store
""")
AT_A_SITE = Words("""
    task order request job manager staff worker operative picker person type sequence priority
""")
"""After a word for a site, as in "Warehouse task", these name something else."""
SITE_OF_STOCK = Words("store shop outlet company filiale magasin tienda winkel")
OWNER = Words("owner client storer mandant eigentumer proprietaire propietario eigenaar")
ZONE = Words("zone zona area hall floor section storage_type lagerbereich lagerzone bereich halle")
STORAGE = Words("bin storage")
BIN_PARTS = {
    "aisle": Words("aisle gang gasse allee pasillo corsia corredor corridor gangpad alley"),
    "row": Words("row reihe rangee fila rij"),
    "bay": Words(
        "bay rack column stack regal feld saule travee estanteria modulo scaffale stelling"
    ),
    "shelf": Words("shelf etagere estante"),
    "level": Words("level tier ebene niveau nivel livello piano hoogte"),
    "slot": Words("slot position place cell fach platz posicion hueco vak"),
}
SIZE = Words("size grosse groesse taille pointure talla taglia maat tamanho rozmiar storlek")
COLOUR = Words("colour color farbe couleur colore kleur cor kolor farg")
VARIANT = Words("variant variante variation")
LOT = Words("lot batch serial charge chargennummer chargen lote lotto partia partij seriennummer")
NAME = Words("""
    name title description desc *bezeichnung* artikelname produktname beschreibung designation
    libelle nom nombre descripcion descrizione omschrijving descricao nazwa
    benamning dscription nazev nimi наименование
""")
