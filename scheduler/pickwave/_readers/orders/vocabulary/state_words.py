"""The words for states, in cells and in headers. `states` puts them together."""

from pickwave._readers.orders.vocabulary.words import Words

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
    levererat levererade skickat plockad plockat plukket sendte utlevert leverte
    zrealizowana zrealizowano wydano wydana wyslana skompletowan* dodano dodane expedovano
    vydano atendido atendida satisfeita expedida separado spedite evasi evase consegnate
    prelevat* verstuurd uitgeleverd kiszallitva teljesitve livrat livrata teslim_edildi
    teslim_edilen gonderildi tamamlandi sevk_edildi keratty отгружен отгружено отгружена
    выполнен выполнено доставлен собран 已发货 已完成 出荷済 出荷済み 発送済み
""")
CANCELLED = Words("""
    cancel* void voided deleted rejected rejection declined failed expired aborted trash lost
    storn* *storniert abgebrochen abgelehnt geloscht absagegrund annul* anulad* anulow*
    geannuleerd vervallen rechazad* refuse refusee makulerad zrusen* peruttu iptal
    deletion geloescht loschkennzeichen loeschkennzeichen loschvormerkung kansell* makuler*
    avbrut* eliminad* supprime* torolve anulat anulata отмен* *取消* キャンセル*
    anulac*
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
    sparrat sperret spaerret zablokowan* blokovan* pozastaven* gestoppt retenu retenue
    заблокирован* 保留
    on_stop credit_stop sperrgrund sperrvermerk sperrkennzeichen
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
    lock lock_code block_code block_movement stock_frozen frozen_stock freeze inactive
    disabled unpickable non_conforme no_conforme mrb suspense unfulfillable spoiled
    do_not_pick do_not_use no_pick sparrad sparrat sperret spaerret blokovan* blokada
    bloqueo bloqueio blocco blocage blokkade avariad* quarentena karantene kwarantann* casse
    bruch брак карантин заблокирован* 冻结
""")
OPEN = Words("""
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
    payment_accepted payment_received passed
    acknowledged em_aberto acik yeni новый ausstehend
""")
GOOD_STOCK = Words("""
    available ok good free unrestricted released sellable saleable usable active normal approved
    pickable in_stock out_of_stock low_stock discontinued on_hand new passed stock
    frei verfugbar freigegeben verwendbar disponible
    libre disponibile beschikbaar vrij dostepny
    tillganglig ledig godkand disponivel volne
""")
DOUBTFUL_STOCK = Words("""
    b_stock b_ware b_grade seconds refurbished used sample samples demo consignment customer_owned
""")
"""Goods that some warehouses sell from and others do not."""
IN_PASSING = Words("""
    receive receiving goods_in inbound ship shipping staging dispatch despatch packing goods_out
    wareneingang warenausgang
""")
"""Places whose goods are not yet put away, or are already picked."""
SOLD_OUT = Words("out_of_stock sold_out no_stock empty ausverkauft leer epuise agotado")
NEGATION = Words("not no non nicht niet nie pas")
RESERVED = Words("""
    on_sales_order on_sales_orders in_auftragen qty_picked picked_qty
    reserved allocated committed assigned reservier* reservee reserve_quantity reservad* riservat*
    impegnat* gereserveerd zarezerwowan*
    rezerwac* rezerv* reserverat reserverad reservert reserveret varattu резерв* promised
    earmarked
""")
# With one of these, a word for done or for shipping means that the work is still to come.
NOT_YET = Words("""
    not no un awaiting await waiting pending ready to for be needs yet nicht noch zu zum zur bereit
    wartet auf non pas a en attente de pret por para sin pendiente da te niet nog nie do
""")
WORK = Words("""
    ship shipment shipping pick picking pack packing dispatch despatch deliver delivery fulfil*
    versand versenden liefern kommissionier* expedier expedition livrer livraison preparer
    enviar envio servir preparar spedire evadere verzenden leveren wyslania
""")
PAYMENT = Words("""
    payment* paid unpaid financial *zahlung* bezahlt unbezahlt paiement reglement pago pagamento
    betaling betaal* platnosc*
    zahlstatus zahlart
""")
APPROVAL = Words("approval review confirmation freigabe validation")
PARTLY = Words("part partly partial* teil* partiel* parcial* parzial* deels gedeeltelijk czesciowo")
FILLERS = Words("""
    order orders line item status is fully full all completely by customer buyer the and on wc
    credit manually vollstandig komplett auftrag bestellung commande pedido totalement
""")

YES = Words("""
    yes y true t x 1 ja j wahr oui o vrai si s sim tak ano kylla waar checked igen evet da
    да はい 是
""")
NO = Words("""
    no n false f 0 nein falsch non faux nee nao nie nej ne ei onwaar unchecked nem hayir nu
    нет いいえ 否
    nei
""")
UNPAID = Words("""
    unpaid not awaiting pending unbezahlt nicht offen ausstehend attente pendiente due overdue
    impaye* unbetaald onbetaald nieoplacon* obetald pendente
""")
