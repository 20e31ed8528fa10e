"""What a cell says about a line or about stock: open, done, cancelled, blocked and so on."""

import re
from enum import StrEnum

from pickwave._readers.orders.vocabulary.words import Phrase, Words, words_of


class State(StrEnum):
    """What a cell says of its row. The first four do not, by themselves, leave the row out."""

    OPEN = "open"
    PARTLY_DONE = "partly done"
    DOUBTFUL = "doubtful"
    """A known word that means one thing in some warehouses and another in others."""
    UNKNOWN = "unknown"
    DONE = "done"
    CANCELLED = "cancelled"
    REFUNDED = "refunded"
    HELD = "held"
    QUOTED = "only quoted"
    NO_GOODS = "no goods"
    NOT_OUTBOUND = "not picked here"
    BLOCKED = "blocked"

    @property
    def leaves_out(self) -> bool:
        return self not in (State.OPEN, State.PARTLY_DONE, State.DOUBTFUL, State.UNKNOWN)


DONE = Words("""
    done complete completed closed finished fulfilled shipped dispatched despatched delivered
    picked packed collected handled archived in_transit out_for_delivery picked_up
    erledigt abgeschlossen geschlossen versendet versandt verschickt geliefert ausgeliefert
    zugestellt kommissioniert gepickt verpackt gepackt fertig
    expedie expediee expedies expediees livre livree livres livrees termine terminee cloture
    cloturee soldee prepare preparee fait envoye envoyee en_cours_de_livraison
    enviado enviada entregado entregada completado completada cerrado cerrada servido servida
    finalizado despachado hecho spedito spedita consegnato consegnata evaso evasa completato chiuso
    verzonden geleverd afgeleverd afgerond voltooid gesloten afgehandeld gepikt
    entregue concluido expedido wyslane wyslano dostarczone zrealizowane zakonczone
    skickad levererad levert leveret sendt afsendt odeslano doruceno vyrizeno toimitettu lahetetty
""")
CANCELLED = Words("""
    cancel* void voided deleted rejected rejection declined failed expired aborted trash lost
    storn* *storniert abgebrochen abgelehnt geloscht absagegrund annul* anulad* anulow*
    geannuleerd vervallen rechazad* refuse refusee makulerad zrusen* peruttu iptal
""")
REFUNDED = Words("""
    refunded returned chargeback reversed credited *erstattet retourniert rembourse remboursee
    reembolsad* devuelt* rimborsat* terugbetaald zwrocon* aterbetald
""")
HELD = Words("""
    hold held onhold blocked suspended paused stopped fraud parked do_not_ship do_not_pick
    delivery_block credit_block *gesperrt *sperre zuruckgestellt angehalten pausiert
    bloque bloquee suspendu* bloquead* retenid* en_espera bloccat* sospes* in_de_wacht
    geblokkeerd wstrzyman* sparrad
""")
QUOTED = Words("""
    quote quoted quotation estimate draft proposal proforma pro_forma angebot entwurf devis
    brouillon presupuesto borrador cotizacion preventivo bozza offerte concept orcamento oferta
    offert tilbud
""")
BLOCKED_STOCK = Words("""
    blocked block_stock hold held onhold quarant* reject* damage* defect* broken scrap* expired
    recall* inspection qc qa qi quality returns returned rma unavailable unsellable unusable
    restricted locked obsolete faulty lost missing transit nonconforming non_conforming
    virtual_locations partners partner_locations
    *gesperrt sperr* *sperre qs qualitat* defekt* beschadigt ausschuss retoure* abgelaufen
    bloque* rebut endommag* perime* cuarentena danad* caducad* rechazad* bloccat* danneggiat*
    geblokkeerd beschadigd afgekeurd zablokowan* uszkodzon* karantan
""")
_OPEN = Words("""
    open opened new ready released approved confirmed accepted authorised authorized processing
    in_progress in_process pending paid allocated assigned reserved available active entered
    booked placed ordered submitted created printed unshipped unfulfilled unpicked undelivered
    outstanding ok todo to_do not_started normal
    offen neu bereit freigegeben bestatigt bezahlt in_bearbeitung versandbereit lieferbar verfugbar
    ouvert ouverte nouveau nouvelle pret prete valide validee confirme confirmee paye payee
    en_cours paiement_accepte en_cours_de_preparation preparation_en_cours disponible
    abierto abierta nuevo pendiente confirmado pagado listo en_proceso procesando pago_aceptado
    aperto nuovo confermato pagato in_lavorazione nieuw bevestigd betaald vrijgegeven openstaand
    in_behandeling aberto pendente novo nowe otwarte oplacone w_realizacji oppen ny aben avoin
    payment_accepted payment_received
""")
GOOD_STOCK = Words("""
    available ok good free unrestricted released sellable saleable usable active normal approved
    pickable in_stock out_of_stock low_stock discontinued on_hand new passed stock
    frei verfugbar freigegeben verwendbar disponible
    libre disponibile beschikbaar vrij dostepny
""")
RESERVED = Words("""
    on_sales_order on_sales_orders in_auftragen qty_picked picked_qty
    reserved allocated committed assigned reservier* reservee reserve_quantity reservad* riservat*
    impegnat* gereserveerd zarezerwowan*
""")
# With one of these, a word for done or for shipping means that the work is still to come.
NOT_YET = Words("""
    not no un awaiting await waiting pending ready to for be needs yet nicht noch zu zum zur bereit
    wartet auf non pas a en attente de pret por para sin pendiente da te niet nog nie do
""")
_WORK = Words("""
    ship shipment shipping pick picking pack packing dispatch despatch deliver delivery fulfil*
    versand versenden liefern kommissionier* expedier expedition livrer livraison preparer
    enviar envio servir preparar spedire evadere verzenden leveren wyslania
""")
PAYMENT = Words("""
    payment* paid unpaid financial *zahlung* bezahlt unbezahlt paiement reglement pago pagamento
    betaling betaal* platnosc*
""")
_APPROVAL = Words("approval review confirmation freigabe validation")
PARTLY = Words("part partly partial* teil* partiel* parcial* parzial* deels gedeeltelijk czesciowo")
_FILLERS = Words("""
    order orders line item status is fully full all completely by customer buyer the and on wc
    credit manually vollstandig komplett auftrag bestellung commande pedido totalement
""")

YES = Words("yes y true t x 1 ja j wahr oui o vrai si s sim tak ano kylla waar checked")
NO = Words("no n false f 0 nein falsch non faux nee nao nie nej ne ei onwaar unchecked")
_TICKS = frozenset("\u2713\u2714\u2611\u2705")
# What databases write for no date at all.
_NO_VALUE = re.compile(
    r"[-0.,:/ ]*|n/?a|null|none|nan|nat|\\n"
    r"|(0001|1753|1900)-01-01.*|0?1[./]0?1[./](0001|1753|1900).*",
    re.IGNORECASE,
)


def is_yes(cell: str) -> bool:
    return (
        cell in _TICKS or cell == "1.0" or (len(words_of(cell)) == 1 and YES.covers(words_of(cell)))
    )


def is_unset(cell: str) -> bool:
    """Whether a flag or a date says no, or says nothing."""
    words = words_of(cell)
    return bool(_NO_VALUE.fullmatch(cell)) or (len(words) == 1 and NO.covers(words))


def order_state(cell: str) -> State:
    """What a cell of a status column says. A phrase counts only if all its words are known."""
    words = tuple(word for word in words_of(cell) if not word.isdecimal())
    if not cell:
        return State.OPEN
    if words == ("sent",):
        return State.DOUBTFUL  # The goods, or only a quotation or an invoice.
    if _OPEN.covers(words):
        return State.OPEN
    if PARTLY.any_in(words):
        return _partial_state(words)
    for state, listed in _CLOSED.items():
        rest = listed.without(words)
        if rest != words and not _FILLERS.without(rest):
            return state
    if words[:1] in (("cancelled",), ("canceled",), ("storniert",)):
        return State.CANCELLED  # A reason follows.
    if words[:2] == ("on", "hold") or words in (("quotation", "sent"), ("quote", "sent")):
        return State.HELD if "hold" in words else State.QUOTED
    if NOT_YET.any_in(words):
        return _awaited_state(_FILLERS.without(NOT_YET.without(words)))
    return State.OPEN if _OPEN.covers(_FILLERS.without(words)) else State.UNKNOWN


_CLOSED = {
    State.CANCELLED: CANCELLED,
    State.REFUNDED: REFUNDED,
    State.HELD: HELD,
    State.QUOTED: QUOTED,
    State.DONE: DONE,
}


def _partial_state(words: Phrase) -> State:
    if REFUNDED.any_in(words) or CANCELLED.any_in(words):
        return State.DOUBTFUL
    return State.OPEN if _OPEN.covers(PARTLY.without(words)) else State.PARTLY_DONE


def _awaited_state(awaited: Phrase) -> State:
    """The state of a line that is not yet, or is waiting for, what these words say."""
    if PAYMENT.any_in(awaited) or _APPROVAL.any_in(awaited):
        return State.HELD
    if awaited and not _WORK.without(DONE.without(awaited)):
        return State.OPEN
    return State.UNKNOWN


def payment_state(cell: str) -> State:
    """What a payment's status says. Some shops ship before they are paid, and some do not."""
    words = words_of(cell)
    if REFUNDED.any_in(words) and NOT_YET.has(words[0]):
        return State.OPEN
    if REFUNDED.any_in(words):
        return State.DOUBTFUL if PARTLY.any_in(words) else State.REFUNDED
    if CANCELLED.any_in(words):
        return State.CANCELLED
    return State.DOUBTFUL if _UNPAID.any_in(words) or HELD.any_in(words) else State.OPEN


_UNPAID = Words("unpaid not awaiting pending unbezahlt nicht offen ausstehend attente pendiente")


def stock_state(cell: str) -> State:
    """What a cell of the stock's status column says."""
    words = words_of(cell)
    if not cell or GOOD_STOCK.covers(words):
        return State.OPEN
    if not BLOCKED_STOCK.any_in(words):
        negated = words[:1] in (("not",), ("nicht",), ("non",)) and GOOD_STOCK.covers(words[1:])
        return State.BLOCKED if negated else State.UNKNOWN
    # "QC passed" and "not blocked" hold a word for blocked, and are not.
    cleared = GOOD_STOCK.any_in(words) or words[0] in ("not", "no", "nicht", "non")
    return State.UNKNOWN if cleared and "stock" not in words else State.BLOCKED
